#pragma once

#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "sim/graph/instance.hpp"

namespace congest {

/// What a checker sees of a run, besides the outputs. Unlike a node, it sees the whole instance.
struct Finished {
  const Instance& instance;
  const Shape& shape;
  Round rounds;         ///< Logical rounds, whatever the policy charges.
  Round last_step = 0;  ///< The last round in which a node ran: `rounds`, or one more.
};

/// A checker's findings: the record's `result`.
struct Verdict {
  using Value = std::variant<u64, double, std::string>;

  std::string fault{};  ///< Why the outputs are wrong; empty if they are right.
  std::vector<std::pair<std::string, Value>> fields{};
  std::optional<std::vector<u32>> solution{};  ///< The chosen vertices, where the answer is a set.

  static Verdict invalid(std::string reason) { return {.fault = std::move(reason)}; }
  bool valid() const { return fault.empty(); }

  Verdict& add(std::string name, Value value) {
    fields.emplace_back(std::move(name), std::move(value));
    return *this;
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

/// A sum of weights in the user's units: an exact integer where it is one and fits.
inline Verdict::Value weight_value(const Instance& instance, u128 sum) {
  if (instance.decimals == 0 && sum >> 64 == 0) return static_cast<u64>(sum);
  return instance.in_user_units(static_cast<double>(sum));
}

}  // namespace congest
