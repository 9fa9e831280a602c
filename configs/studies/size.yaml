title: Rounds against n, at Δ = 12
network:
  generator: {name: bounded_hypergraph, rank: 3, max_degree: 12}
  weights: {name: log_uniform, max: 1000}
protocols: [mwhvc, kvy, beks19, {geometric: {start: least}}]
repeat: 5
sweep:
  network.generator.vertices: [30, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6]
report:
  layout: wide
  band: ci95
