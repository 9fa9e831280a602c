title: Spanning trees on the highway, where fragments grow long
network:
  generator: {name: highway}
protocols: [boruvka, kutten_peleg]
sweep:
  network.generator.length: [16, 64, 256, 1024, 4096]
  network.generator.paths: [2, 16]
report:
  layout: wide
