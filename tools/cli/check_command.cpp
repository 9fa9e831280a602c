#include <iostream>

#include "sim/present/table.hpp"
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
  for (u64 index = 0; index < experiment.points(); ++index) {
    const Point point = experiment.point(index);
    // The first repetition's instance stands for the others.
    const Loaded& loaded = cache.get(point.scenario.network, point.seed(0));
    std::vector<std::string> remarks;
    remarks.reserve(point.scenario.protocols.size());
    for (const Choice& choice : point.scenario.protocols)
      remarks.push_back(try_set_up(context.registry.at(choice.name), choice, point.scenario, loaded));
    for (u64 repetition = 0; repetition < point.scenario.repeat; ++repetition)
      for (std::size_t protocol = 0; protocol < remarks.size(); ++protocol)
        table.add({cat(++number), point.scenario.protocols[protocol].name, printable(loaded.instance.name),
                   cat(point.seed(repetition)), point.values.empty() ? "-" : listed(point.values)},
                  remarks[protocol]);
  }
  table.print(std::cout);
  std::cout << "The scenario is valid: " << counted(number, "run") << ".\n";
  return all_well;
}

}  // namespace congest::cli
