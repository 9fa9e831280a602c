title: What pruning gains on set cover, with 1,000 sets and 200 elements
network:
  generator: {name: random_hypergraph, vertices: 1000, hyperedges: 200}
  weights: {name: uniform, max: 100}
protocols: [mwhvc, kvy, jrs]
prune: true
optimum: true
repeat: 5
sweep:
  network.generator.rank: [5, 10, 20, 40]
report:
  layout: wide
  band: ci95
