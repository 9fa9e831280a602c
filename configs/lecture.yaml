# Small enough for a projector: run it with --trace, and open the page that replay --html writes.
network:
  generator: {name: random_hypergraph, vertices: 14, hyperedges: 16, rank: 3}
  weights: {name: uniform, max: 20}
protocols: [mwhvc]
