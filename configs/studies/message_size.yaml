title: The longest message against the size of the network
network:
  generator: {name: random_hypergraph, rank: 3}   # N is four times the vertices
  weights: {name: uniform, max: 1e6}
protocols:
  - mwhvc
  - mwhvc: {alpha: local}
  - kvy
  - beks19
  - geometric: {start: least}
repeat: 3
sweep:
  network.generator.vertices: {from: 10, to: 1e6, factor: 10}
report:
  layout: wide
  columns: [max_message_bits.most]
