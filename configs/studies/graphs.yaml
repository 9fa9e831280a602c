title: The algorithms for graphs, at f = 2
network:
  generator: {name: random_regular, vertices: 600}
  weights: {name: log_uniform, max: 1000}
protocols: [mwhvc, kvy, beks19, bcs, beks18, ky]
repeat: 10
sweep:
  network.generator.degree: {from: 4, to: 256, factor: 2}
report:
  layout: wide
  band: ci95
