# Find a maximal independent set, knowing only the number of nodes.
network: {generator: {name: gnp, vertices: 100, degree: 6}, ids: shuffled}
require: independent_set
allow_facts: [nodes]
bandwidth: 32
max_rounds: 40
isolate: true
timeout: 3
