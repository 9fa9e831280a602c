#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/graph/instance.hpp"
#include "sim/support/decimal.hpp"

namespace congest::formats {

/// Edge weights as they are written, until all are known and can be scaled to integers.
class EdgeWeightDraft {
 public:
  /// An edge that is given several weights keeps the least, and one that is given none weighs 1.
  /// `place` makes the "file:line" of a weight that is no number.
  template <class Place>
  void add(u32 edge, std::string_view token, const Place& place) {
    if (!fault_.empty()) return;
    if (const auto number = Decimal::nearest_to(token)) return weights_.push_back({*number, edge});
    refuse_token(place(), token);
  }
  void refuse(std::string fault) {
    if (fault_.empty()) fault_ = std::move(fault);
  }

  /// Decimals are rounded where else a path's weight would not fit a machine word.
  EdgeWeightTable finish(const Hypergraph& graph, const std::string& name) const;

 private:
  void refuse_token(const std::string& place, std::string_view token);

  struct Given {
    Decimal weight;
    u32 edge;
  };
  std::vector<Given> weights_;
  std::string fault_;
};

}  // namespace congest::formats
