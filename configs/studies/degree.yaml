title: Rounds against Δ, at n = 200
network:
  generator: {name: bounded_hypergraph, vertices: 200, rank: 3}
  weights: {name: log_uniform, max: 1000}
protocols: [mwhvc, kvy, beks19, {geometric: {start: least}}, {geometric: {start: local}}]
repeat: 3
sweep:
  network.generator.max_degree: [4, 10, 30, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5]
report:
  layout: wide
  band: ci95
