title: What pruning gains on regular, unweighted graphs
network:
  generator: {name: random_regular, vertices: 600}
protocols: [mwhvc, bcs, ky, jrs]
prune: true
repeat: 5
sweep:
  network.generator.degree: [3, 4, 8, 16, 32]
report:
  layout: wide
  band: ci95
