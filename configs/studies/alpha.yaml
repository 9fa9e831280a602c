title: Rounds against α, at Δ = 1000, where the paper's rule gives 3.0
network:
  generator: {name: bounded_hypergraph, vertices: 500, rank: 3, max_degree: 1000}
  weights: {name: log_uniform, max: 1000}
protocols: [mwhvc]
repeat: 10
sweep:
  protocols.mwhvc.alpha: [1.05, 1.1, 1.25, 1.5, 2, 3, 4, 6, 8, 16, 32, 64]
report:
  layout: wide
  band: ci95
