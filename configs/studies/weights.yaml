title: Rounds against W
network:
  generator: {name: bounded_hypergraph, vertices: 60, rank: 3, max_degree: 12}
  weights: log_uniform
protocols:
  - mwhvc: {epsilon: 1}
  - kvy: {epsilon: 1}
  - beks19: {epsilon: 1}
  - geometric: {epsilon: 1, start: least}
  - geometric: {epsilon: 1, start: local}
  - kmw: {epsilon: 1}
repeat: 10
sweep:
  network.weights.max: {from: 1, to: 1e12, factor: 10}
report:
  layout: wide
  band: ci95
