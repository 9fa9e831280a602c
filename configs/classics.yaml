# What a course starts with, on a small graph.
network:
  generator: {name: unit_disk, vertices: 60, degree: 7}
protocols: [flood, bfs, leader, luby, ghaffari]
