#include "sim/graph/edge_weight_draft.hpp"

#include <algorithm>

#include "sim/support/text.hpp"

namespace congest::formats {

void EdgeWeightDraft::refuse_token(const std::string& place, std::string_view token) {
  refuse(token.empty() ? place + ": the edge has no weight"
                       : cat(place, ": the edge weight ", quote(token), " is not a number"));
}

EdgeWeightTable EdgeWeightDraft::finish(const Hypergraph& graph, const std::string& name) const {
  if (!fault_.empty() || weights_.empty()) return {.fault = fault_};
  std::vector<bool> is_given(graph.hyperedges());
  int needed = 0;
  for (const auto& [weight, edge] : weights_) {
    is_given[edge] = true;
    needed = std::max(needed, -weight.exponent);
  }
  const Decimal unit{std::ranges::count(is_given, false) == 0 ? 0U : 1U};
  const auto fits = [&](int decimals) {
    const u64 limit = decimals == 0
                          ? heaviest_weight
                          : std::min(heaviest_weight, (u64{1} << 62) / std::max(graph.vertices(), 1U));
    return rounded(unit, decimals) <= limit && std::ranges::all_of(weights_, [&](const Given& given) {
             return rounded(given.weight, decimals) <= limit;
           });
  };
  int decimals = std::min(needed, 18);
  while (decimals >= 0 && !fits(decimals)) --decimals;
  if (decimals < 0) return {.fault = name + ": an edge weight is past the limit of 10^18"};

  EdgeWeightTable table{std::vector<i64>(graph.hyperedges(), static_cast<i64>(rounded(unit, decimals))),
                        static_cast<u32>(decimals)};
  if (decimals < needed)
    table.warning = cat(name, ": the edge weights are rounded to ", counted(table.decimals, "decimal"),
                        ", so that their sums fit 64 bits");
  std::vector<bool> is_set(graph.hyperedges());
  for (const auto& [weight, edge] : weights_) {
    const i64 value = static_cast<i64>(rounded(weight, decimals)) * (weight.negative ? -1 : 1);
    table.values[edge] = is_set[edge] ? std::min(table.values[edge], value) : value;
    is_set[edge] = true;
  }
  return table;
}

}  // namespace congest::formats
