// Ways to make a case simpler, the boldest first. Each leaves it less in some respect, so shrinking ends.
#pragma once

#include <functional>

#include "sim/adversary/case.hpp"

namespace congest::adversary {

using Edit = std::function<void(Case&)>;
using Edits = std::vector<Edit>;

Edits fewer_vertices(const Case& given);
Edits fewer_edges(const Case& given);
/// Cycles and long paths lose their fault when an edge is taken out, but not when it is contracted.
Edits contractions(const Case& given);
Edits fewer_pins(const Case& given);
/// Toward `simplest`, which is 1 where the bounds allow it.
Edits plainer_weights(const Case& given, Weight simplest);
Edits plainer_edge_weights(const Case& given, Weight simplest);
Edits plainer_ids(const Case& given);
Edits plainer_ports(const Case& given);
Edits sorted_edges(const Case& given);
Edits smaller_seeds(const Case& given);

}  // namespace congest::adversary
