title: What a smaller budget costs under split and stretch
network:
  generator: {name: bounded_hypergraph, vertices: 60, rank: 3, max_degree: 5}
  weights: {name: log_uniform, max: 1e6}
protocols:
  - mwhvc: {epsilon: 1}
  - kvy: {epsilon: 1, P: 16}
  - kvy: {epsilon: 1, P: 1}
  - beks19: {epsilon: 1}
  - geometric: {epsilon: 1, start: least}
  - kmw: {epsilon: 1}
  - astrand_suomela_sets
repeat: 10
sweep:
  bandwidth.bits: {from: 1, to: 1024, factor: 2}
  bandwidth.policy: [split, stretch]
report:
  layout: wide
  band: ci95
