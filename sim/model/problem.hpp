// What the protocols for one task have in common.
#pragma once

#include <functional>

#include "sim/model/output_table.hpp"
#include "sim/model/verdict.hpp"

namespace congest {

struct ProtocolEntry;

/// A field of the record's `result`.
struct ResultField {
  enum class Use : u8 { record, table, plot };  ///< Each includes those before it.

  std::string key;
  Use use = Use::plot;
  std::string heading{};  ///< By default the key, with blanks.
  std::string limit{};    ///< The key of the field that bounds it.
};

/// What `optimum: true` works out centrally, to hold protocols against.
struct CentralYardsticks {
  struct Row {
    std::string key;
    std::string label;
    bool is_a_solution = false;  ///< If so, it has a true ratio.
  };

  /// The field that they compare with. Over their `optimum` it gives `true_ratio`.
  std::string objective{};
  std::vector<Row> rows{};
  /// Within a time limit in seconds. Empty if the problem has none.
  std::function<Verdict(const Instance&, double)> find{};
  /// Throws InputError if this build cannot find them.
  std::function<void()> require{};
  /// The `optimum` alone, in microseconds, for searches. Empty if the instance is too large for that.
  std::function<std::optional<double>(const Instance&)> small_optimum{};
};

struct ProblemEntry {
  std::string name{};
  std::string summary{};
  std::vector<OutputColumn> outputs{};
  /// Fields that are not listed are a protocol's own, and are shown everywhere.
  std::vector<ResultField> fields{};
  /// For the protocols that have no `check` of their own.
  std::function<Verdict(const Finished&, const OutputTable&)> check{};
  CentralYardsticks yardsticks{};
  /// The program that `prune: true` puts after a protocol on that network. Empty if the problem has none.
  std::function<ProtocolEntry(NetworkKind)> pruning{};
  /// Takes the place of `check` once a message is lost or a node has crashed. Without it, `check` gets the
  /// graph of the survivors, or on the incidence network the whole.
  std::function<Verdict(const Finished&, const OutputTable&)> check_survivors{};
  std::vector<std::string> built_in_protocols{};
  /// Whether directions change the answer. If so, there is a warning where an input's are dropped.
  bool follows_paths = false;
};

/// Before any run. It takes the place of a problem of the same name.
void register_problem(ProblemEntry problem);
const std::vector<ProblemEntry>& registered_problems();
/// One without a name, checker or columns if there is none.
const ProblemEntry& problem_named(std::string_view name);

}  // namespace congest
