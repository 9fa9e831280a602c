title: What crashes do
network:
  generator: {name: gnp, vertices: 100, degree: 6}
  weights: {name: uniform, max: 100}
protocols:
  - mwhvc
  - luby
  - flood
  - reliable_flood
  - reliable_flood: {attempts: 10}
faults:
  crashes: {fraction: 0, from: 1, to: 6}
max_rounds: 1000
repeat: 200
sweep:
  faults.crashes.fraction: [0, 0.01, 0.02, 0.05, 0.1, 0.2]
report:
  layout: wide
  band: ci95
