title: Rounds against ε
network:
  generator: {name: bounded_hypergraph, vertices: 2000, rank: 3, max_degree: 12}
  weights: {name: log_uniform, max: 1000}
protocols: [mwhvc, kvy, beks19, {geometric: {start: least}}, {geometric: {start: local}}]
repeat: 10
sweep:
  protocols.*.epsilon: [1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001]
report:
  layout: wide
  band: ci95
