title: Regular, unweighted graphs, where every vertex joins
network:
  generator: {name: random_regular, vertices: 600}
protocols: [mwhvc, kvy, beks19, {geometric: {start: least}}, egm, bcs, ky, kmw16]
repeat: 5
sweep:
  network.generator.degree: [3, 4, 8, 16, 32]
report:
  layout: wide
  band: ci95
