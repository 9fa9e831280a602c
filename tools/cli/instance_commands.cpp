#include <iostream>
#include <nlohmann/json.hpp>

#include "sim/present/summary.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {
namespace {

Loaded load_from_flags(const Context& context) {
  const Scenario scenario = context.experiment().point(0).scenario;
  return load(scenario.network, scenario.seed);
}

}  // namespace

int info_command(const Context& context) {
  const Loaded loaded = load_from_flags(context);
  const Json instance = instance_json(loaded.instance, loaded.shape);
  if (context.arguments.json) {
    std::cout << to_line(instance) << '\n';
    return all_well;
  }
  const std::string obstacle = why_not_a_graph(loaded.instance);
  std::cout << printable(loaded.instance.name) << " (" << loaded.instance.format
            << "): " << instance_text(instance) << ", total weight "
            << scaled_text(loaded.shape.total_weight, loaded.instance.decimals) << '\n'
            << (obstacle.empty() ? "It is a simple graph." : cat("It is not a simple graph: ", obstacle, '.'))
            << '\n';
  if (const std::string columns = present::columns_text(instance); !columns.empty())
    std::cout << "Columns: " << columns << ".\n";
  if (loaded.instance.directions == Directions::dropped)
    std::cout << "It is directed and not symmetric; --directed keeps the directions.\n";
  if (const std::string& fault = loaded.instance.edge_weights.fault; !fault.empty())
    std::cout << "Its edge weights cannot be used: " << fault << ".\n";
  return all_well;
}

int generate_command(const Context& context) {
  write_instance(load_from_flags(context).instance, context.arguments.out, context.arguments.format);
  return all_well;
}

}  // namespace congest::cli
