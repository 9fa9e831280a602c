# Four cover protocols on one instance, at one ε. `geometric` runs from two starts.
network:
  generator: {name: random_hypergraph, vertices: 100, hyperedges: 300, rank: 3}
  weights: {name: log_uniform, max: 1000}
protocols:
  - mwhvc: {epsilon: 1, alpha: paper}
  - kmw: {epsilon: 1}
  - geometric: {epsilon: 1}
  - geometric: {epsilon: 1, start: local}
  - kvy: {epsilon: 1}
bandwidth: {bits: auto, policy: enforce}
seed: 1
