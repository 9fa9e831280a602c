#include <iostream>

#include "sim/present/tables/table.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {
namespace {

template <class Pairs>
std::string listed(const Pairs& pairs) {
  std::vector<std::string> parts;
  parts.reserve(pairs.size());
  for (const auto& [key, value] : pairs) parts.push_back(printable(cat(key, '=', value)));
  return join(parts, " ");
}

/// The parameters that the protocol would settle on, or why it cannot run.
std::string try_set_up(const ProtocolEntry& protocol, const Choice& choice, const Scenario& scenario,
                       const Loaded& loaded) {
  try {
    RunOptions options = options_for(scenario, choice, protocol, loaded.instance);
    return listed(Run(protocol, loaded.instance, loaded.shape, std::move(options)).plan().params);
  } catch (const Unfit& reason) {
    return cat("unfit: ", reason.what());
  }
}

}  // namespace

int check_command(const Context& context) {
  const Experiment experiment = context.experiment();
  InstanceCache cache;
  Table table("rllrl");
  table.add({"run", "protocol", "instance", "seed", "point"}, "parameters");
  u64 number = 0;
  std::map<const Choice*, std::string> remarks;
  experiment.for_each_run([&](const RunSpec& spec) {
    // The first repetition's instance stands for the others.
    const Loaded& loaded = cache.get(spec.scenario().network, spec.point.seed(0));
    if (spec.repetition == 0)
      remarks[&spec.protocol] =
          try_set_up(context.registry.at(spec.protocol.name), spec.protocol, spec.scenario(), loaded);
    table.add({cat(++number), spec.protocol.name, printable(loaded.instance.name), cat(spec.seed()),
               spec.point.values.empty() ? "-" : listed(spec.point.values)},
              remarks[&spec.protocol]);
    return true;
  });
  table.print(std::cout);
  std::cout << "The scenario is valid: " << counted(number, "run") << ".\n";
  return all_well;
}

}  // namespace congest::cli
