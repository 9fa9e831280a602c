#pragma once

#include <array>
#include <string>
#include <vector>

#include "sim/graph/instance.hpp"
#include "sim/support/params.hpp"

namespace congest {

/// What a protocol needs of an instance. NetworkKind::graph itself needs a simple graph without loops.
enum class Need : u8 { unit_weights, ring_or_forest };

/// Global knowledge. A protocol can read only the facts that it declares.
enum class Fact : u8 {
  nodes,
  links,
  rank,
  max_degree,
  max_weight,
  any_zero_weight,
  weight_spread,
  least_weight
};

inline const char* name_of(Need need) {
  return need == Need::unit_weights ? "unit weights" : "a ring or forest";
}
inline const char* name_of(Fact fact) {
  constexpr std::array names{"nodes",      "links",           "rank",          "max_degree",
                             "max_weight", "any_zero_weight", "weight_spread", "least_weight"};
  return names.at(static_cast<std::size_t>(fact));
}

struct Description {
  std::string name{};
  std::string summary{};
  /// Protocols of the problem "cover" are those that `compare` runs when none is named.
  std::string problem{};
  NetworkKind network = NetworkKind::graph;
  std::vector<Need> needs{};
  std::vector<Fact> facts{};
  std::vector<Param> params{};
};

}  // namespace congest
