#include "sim/experiment/run/request.hpp"

#include "sim/model/problem.hpp"

namespace congest::detail {

Experiment Request::experiment(const Registry& registry) const {
  if (scenario) return {*scenario, overrides, registry};
  return Experiment::load(path, overrides, registry);
}

Session Request::session(const Registry& registry, const Experiment& experiment) const {
  const Scenario first = experiment.point(0).scenario;
  for (const Choice& protocol : first.protocols)
    if (const auto& require = problem_named(registry.at(protocol.name).problem).yardsticks.require;
        first.optimum && require)
      require();
  Session made{.registry = registry, .threads = first.threads};
  if (!stale.empty()) made.stale = stale == "keep" ? StaleRuns::keep : StaleRuns::redo;
  return made;
}

std::vector<std::string> Request::files() const {
  std::vector<std::string> all = loads;
  all.push_back(path);
  return all;
}

}  // namespace congest::detail
