#include "protocols/cover/central/dual_bound.hpp"
#include "protocols/cover/central/optimum.hpp"
#include "sim/support/files.hpp"
#include "sim/support/log.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {
namespace {

Verdict find_yardsticks(const Instance& instance, double seconds) {
  log::status(cat("solving for the optimum, for at most ", seconds, " s"));
  const Optimum optimum = find_optimum(instance.graph, seconds);
  log::status("");
  Verdict found;
  found.add("greedy", weight_value(instance, optimum.greedy));
  if (optimum.lp) found.add("lp_bound", cover::bound_in_user_units(instance, Rational(*optimum.lp)));
  if (optimum.proven()) return found.add("optimum", weight_value(instance, optimum.upper));
  return found.add("optimum_at_least", weight_value(instance, optimum.lower))
      .add("optimum_at_most", weight_value(instance, optimum.upper));
}

}  // namespace

Experiment Context::experiment() const {
  return Experiment::load(arguments.path, arguments.overrides, registry);
}

Session Context::session(const Experiment& experiment) const {
  const Scenario first = experiment.point(0).scenario;
  if (first.optimum) require_solver();
  Session made{.registry = registry, .find_yardsticks = find_yardsticks, .threads = first.threads};
  if (!arguments.stale.empty()) made.stale = arguments.stale == "keep" ? Stale::keep : Stale::redo;
  return made;
}

void protect_inputs(const std::string& output, const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs)
    if (output != "-" && same_file(output, input))
      throw InputError(printable(output) +
                       ": this command uses that file already; name another for the output");
}

}  // namespace congest::cli
