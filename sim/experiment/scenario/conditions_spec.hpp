// The keys `model`, `faults`, `synchroniser`, `measures` and `cut` of a scenario.
#pragma once

#include "sim/engine/kernel/job.hpp"
#include "sim/experiment/scenario/setting.hpp"
#include "sim/support/json.hpp"

namespace congest {

/// Nodes go by the input's names, until there is an instance.
struct ConditionsSpec {
  // `read`, `is_plain` and `write` are for released programs. The library goes by the table of settings.
  static ConditionsSpec read(const Setting& root);

  bool is_plain() const;
  bool has_faults() const { return faults.any() || !crashes.empty(); }
  bool has_cut() const { return cut || !cut_file.empty(); }
  /// A cut's sides are left empty.
  WantedMeasures wanted_measures() const;
  /// All that needs no instance.
  void apply_unnamed(RunOptions& options) const;
  /// Throws InputError for a name that the instance lacks.
  void apply(RunOptions& options, const Instance& instance, NetworkKind network) const;
  /// Adds the keys that are not at their defaults.
  void write(Json& scenario) const;

  NetworkModel model = NetworkModel::congest;
  NetworkFaults faults{};
  std::vector<std::pair<std::string, Round>> crashes{};
  /// Released programs set these two in the place of `measures`.
  bool measures_awake = false;
  bool measures_links = false;
  std::string cut_file{};
  std::optional<std::vector<std::string>> cut{};
  WantedMeasures measures{};
  SynchroniserKind synchroniser = SynchroniserKind::none;
};

}  // namespace congest
