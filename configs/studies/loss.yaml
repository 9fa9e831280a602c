title: What loss does
network:
  generator: {name: gnp, vertices: 100, degree: 6}
  weights: {name: uniform, max: 100}
protocols: [mwhvc, luby, flood, reliable_flood]
repeat: 200
sweep:
  faults.loss: [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
report:
  layout: wide
  band: ci95
