title: What the synchroniser costs
network:
  generator: {name: gnp, vertices: 100, degree: 6}
  weights: {name: uniform, max: 100}
protocols: [mwhvc, luby]
synchroniser: alpha
repeat: 20
sweep:
  faults.delay: [1, 2, 4, 8, 16]
  faults.loss: [0, 0.01, 0.1, 0.3]
report:
  layout: wide
  band: ci95
