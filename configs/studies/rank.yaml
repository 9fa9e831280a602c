title: Rounds against f, at Δ = 12
network:
  generator: {name: bounded_hypergraph, vertices: 5000, max_degree: 12}
  weights: {name: log_uniform, max: 1000}
protocols: [mwhvc, kvy, beks19, {geometric: {start: least}}]
repeat: 10
sweep:
  network.generator.rank: {from: 2, to: 256, factor: 2}
report:
  layout: wide
  band: ci95
