#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "sim/graph/port_graph.hpp"
#include "sim/model/output_table.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/params.hpp"

namespace congest {

struct EarlierRun;
class Ranks;
struct Verdict;

/// What a checker sees of a run, besides the outputs. Unlike a node, it sees the whole instance.
struct Finished {
  const Instance& instance;
  const Shape& shape;
  Round rounds;         ///< Logical rounds, whatever a policy or a synchroniser adds.
  Round last_step = 0;  ///< The last round in which a node ran: `rounds`, or one more.
  NetworkKind kind = NetworkKind::graph;
  NetworkNumbering numbering{};
  Params params{};
  mutable std::shared_ptr<const PortGraph> built_network{};
  const EarlierRun* earlier = nullptr;  ///< For a program that follows another protocol.
  Ranks* ranks =
      nullptr;  ///< With Instance::part: all of them check, each with the outputs of its own nodes.
  bool met_faults = false;              ///< The protocol has met a lost or late message, or a crash.
  std::vector<bool> crashed{};          ///< By node; empty if none did.
  const Verdict* of_problem = nullptr;  ///< For a check that adds to its problem's, which has accepted.

  bool has_crashed(NodeId node) const { return !crashed.empty() && crashed[node]; }

  /// Each node's neighbours by port, and its id. It is built at the first call.
  const PortGraph& network() const {
    if (!built_network) built_network = std::make_shared<const PortGraph>(instance, kind, numbering);
    return *built_network;
  }
  /// As errors name it, such as "node 17".
  std::string name(NodeId node) const { return instance.node_name(kind, node); }
};

/// A checker's findings: the record's `result`.
struct Verdict {
  using Value = std::variant<u64, double, std::string>;

  std::string fault{};  ///< Why the outputs are wrong; empty if they are right.
  std::vector<std::pair<std::string, Value>> fields{};
  std::optional<std::vector<u32>> solution{};  ///< The chosen vertices, where the answer is a set.
  bool is_unchecked = false;                   ///< The protocol has no checker.
  std::string warning{};                       ///< A doubt that does not make the run invalid.

  static Verdict invalid(std::string reason) { return {.fault = std::move(reason)}; }
  bool valid() const { return fault.empty(); }

  Verdict& add(std::string name, Value value) {
    fields.emplace_back(std::move(name), std::move(value));
    return *this;
  }
  /// A negative integer is kept as a double.
  template <std::signed_integral T>
  Verdict& add(std::string name, T value) {
    return add(std::move(name),
               value < 0 ? Value(static_cast<double>(value)) : Value(static_cast<u64>(value)));
  }
  /// Empty if there is no such number.
  std::optional<double> number(std::string_view name) const {
    for (const auto& [key, value] : fields) {
      if (key != name) continue;
      if (const auto* whole = std::get_if<u64>(&value)) return static_cast<double>(*whole);
      if (const auto* real = std::get_if<double>(&value)) return *real;
    }
    return {};
  }
};

/// Of a protocol that a program has followed. Its checker has accepted it.
struct EarlierRun {
  OutputTable outputs;
  Verdict verdict;
};

namespace detail {
inline Verdict::Value scaled_value(u128 sum, u32 decimals) {
  if (decimals == 0 && sum >> 64 == 0) return static_cast<u64>(sum);
  return without_decimal_scale(static_cast<double>(sum), decimals);
}
}  // namespace detail

/// A sum of weights in the user's units: an exact integer where it is one and fits.
inline Verdict::Value weight_value(const Instance& instance, u128 sum) {
  return detail::scaled_value(sum, instance.decimals);
}
inline Verdict::Value edge_weight_value(const Instance& instance, u128 sum) {
  return detail::scaled_value(sum, instance.edge_weights.decimals);
}

}  // namespace congest
