#include <filesystem>

#include "sim/model/problem.hpp"
#include "sim/support/files/files.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {

Experiment Context::experiment() const {
  if (arguments.scenario) return {*arguments.scenario, arguments.overrides, registry};
  return Experiment::load(arguments.path, arguments.overrides, registry);
}

Session Context::session(const Experiment& experiment) const {
  const Scenario first = experiment.point(0).scenario;
  for (const Choice& protocol : first.protocols)
    if (const auto& require = problem_named(registry.at(protocol.name).problem).yardsticks.require;
        first.optimum && require)
      require();
  Session made{.registry = registry, .threads = first.threads};
  if (!arguments.stale.empty()) made.stale = arguments.stale == "keep" ? StaleRuns::keep : StaleRuns::redo;
  return made;
}

void protect_inputs(const std::string& output, const std::vector<std::string>& inputs) {
  if (output == "-") return;
  for (const std::string& input : inputs)
    if (input != "-" && same_file(output, input))
      throw InputError(printable(output) +
                       ": this command uses that file already; name another for the output");
  if (std::error_code missing;
      output.starts_with("/dev/") || !std::filesystem::is_regular_file(output, missing))
    return;
  for (const char* stream : {"/dev/stdout", "/dev/stderr"})
    if (same_file(output, stream))
      throw InputError(printable(output) +
                       ": what this command prints goes to that file; name another for the output");
}

}  // namespace congest::cli
