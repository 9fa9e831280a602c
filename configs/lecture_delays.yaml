# Luby's algorithm counts on synchronous rounds. Under delays two neighbours join the set, and with the
# synchroniser it gives its usual answer. To watch either, add --synchroniser none or alpha, and --html.
network:
  generator: {name: grid, rows: 3, columns: 4}
protocols: [luby]
faults: {delay: 3}
sweep:
  synchroniser: [none, alpha]
