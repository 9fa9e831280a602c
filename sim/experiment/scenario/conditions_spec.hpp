// The keys `model`, `faults`, `measures` and `cut` of a scenario.
#pragma once

#include "sim/engine/kernel/job.hpp"
#include "sim/experiment/scenario/setting.hpp"
#include "sim/support/json.hpp"

namespace congest {

/// Nodes go by the input's names, until there is an instance.
struct ConditionsSpec {
  static ConditionsSpec read(const Setting& root);

  bool is_plain() const;
  bool has_faults() const { return faults.any() || !crashes.empty(); }
  /// Throws InputError for a name that the instance lacks.
  void apply(RunOptions& options, const Instance& instance, NetworkKind network) const;
  /// Adds the keys that are not at their defaults.
  void write(Json& scenario) const;

  NetworkModel model = NetworkModel::congest;
  NetworkFaults faults{};
  std::vector<std::pair<std::string, Round>> crashes{};
  bool measures_awake = false;
  bool measures_links = false;
  std::string cut_file{};
  std::optional<std::vector<std::string>> cut{};
};

}  // namespace congest
