title: Rounds of mwhvc against Δ, by the paper's rule for α and at fixed α
network:
  generator: {name: bounded_hypergraph, vertices: 200, rank: 3}
  weights: {name: log_uniform, max: 1000}
protocols:
  - mwhvc: {alpha: paper}
  - mwhvc: {alpha: 1.25}
  - mwhvc: {alpha: 2}
  - mwhvc: {alpha: 4.1}   # What the rule gives at Δ = 10^5.
  - geometric: {start: local}
repeat: 3
sweep:
  network.generator.max_degree: [4, 10, 30, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5]
report:
  layout: wide
  band: ci95
