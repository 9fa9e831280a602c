#pragma once

#include <string>
#include <vector>

#include "sim/graph/instance.hpp"

namespace congest {

struct Window {
  Round first = 1;
  Round last = never;

  /// "7", "7-20", "7-" or "-20".
  static Window parse(std::string_view text);
  bool has(Round round) const { return round >= first && round <= last; }
  bool is_all() const { return first == 1 && last == never; }
  std::string text() const;
};

/// What a trace is limited to.
struct TraceFilter {
  Window window;
  std::vector<std::string> nodes;  ///< Empty for all. A message is kept if either end is among them.
  bool totals_only = false;
};

/// Takes a vertex's own id or name, alone or after "server" or "node", and "client 4" or "client:4".
NodeId find_node(const Instance& instance, NetworkKind network, std::string_view name);
/// One flag per node; all are set if there are no names.
std::vector<bool> select_nodes(const Instance& instance, NetworkKind network,
                               const std::vector<std::string>& names);

}  // namespace congest
