#pragma once

#include "sim/experiment/scenario/axis.hpp"
#include "sim/experiment/scenario/scenario.hpp"

namespace congest {

/// What the flags change in a scenario.
struct Overrides {
  std::vector<std::pair<std::string, Setting>> settings;  ///< By dotted key.
  std::vector<std::string> protocols;  ///< Each as in "kvy", or "luby,mwhvc:epsilon=0.1,alpha=4".
  std::vector<Setting> params;         ///< Each for all protocols that have its key.
  /// With no protocol named anywhere: all of the default problem, or else only the first of them.
  bool all_by_default = false;
  /// For a search, which makes its own instances. Without a network, the scenario gets a generator to ignore.
  bool network_is_optional = false;
};

/// One combination of the swept values.
struct Point {
  Scenario scenario;
  std::vector<std::pair<std::string, std::string>> values;

  /// Depends on the scenario's seed, the swept values under `network`, and the repetition. So other points
  /// and repetitions change nothing, and points that differ only in protocols, bandwidth, ids or ports share
  /// instances.
  u64 seed(u64 repetition) const;
};

/// One run of an experiment.
struct RunSpec {
  const Point& point;
  const Choice& protocol;
  u64 repetition = 0;

  const Scenario& scenario() const { return point.scenario; }
  u64 seed() const { return point.seed(repetition); }
  bool begins_point() const { return repetition == 0 && &protocol == &scenario().protocols.front(); }
  bool ends_point() const {
    return repetition + 1 == scenario().repeat && &protocol == &scenario().protocols.back();
  }
};

/// A scenario with its sweep and the flags. Points are made on demand, so their number costs no memory.
class Experiment {
 public:
  /// Checks every point.
  Experiment(Setting root, Overrides overrides, const Registry& registry);
  /// From a file, or from the flags alone if the path is empty.
  static Experiment load(const std::string& path, Overrides overrides, const Registry& registry);

  u64 points() const { return points_; }
  u64 runs() const { return runs_; }
  Point point(u64 index) const;
  /// By point, then repetition, then protocol, until `visit` returns false. Returns whether it came to the
  /// end.
  bool for_each_run(const std::function<bool(const RunSpec&)>& visit) const;
  /// Whether the scenario or a flag gives this dotted key a value, be it the default.
  bool sets(std::string_view key) const;
  bool has_network() const { return has_network_; }

 private:
  void apply_flag(const std::string& key, const Setting& value);
  /// Returns the parameters that came with each protocol's name.
  std::vector<ParamValues> choose_protocols(Scenario& scenario) const;
  ParamValues own_params(const Setting& named) const;
  void set_param(Scenario& scenario, const std::string& selector, const Setting& value) const;

  Setting root_;
  Overrides overrides_;
  const Registry& registry_;
  std::vector<Axis> axes_;
  bool has_network_ = true;
  u64 points_ = 1;
  u64 runs_ = 0;
};

}  // namespace congest
