title: Bellman–Ford against the spread of the edge weights
network: {generator: {name: torus, rows: 12, columns: 12}, edge_weights: log_uniform}
protocols: [bellman_ford]
repeat: 5
sweep:
  network.edge_weights.max: {from: 1, to: 1e6, factor: 100}
