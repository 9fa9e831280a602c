#include <iostream>
#include <nlohmann/json.hpp>

#include "sim/support/process/interrupt.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {
namespace {

void print_report(const Context& context, const Json& report) {
  std::cout << (context.arguments.json ? to_line(report) + '\n' : plain_text(report["text"])) << std::flush;
}

}  // namespace

int stress_command(const Context& context) {
  catch_interrupts();
  bool has_found = false;
  for_each_stress_report(context.arguments, context.registry, [&](const Json& report) {
    has_found |= report["found"].get<bool>();
    print_report(context, report);
  });
  return has_found ? run_failed : interrupted() ? was_interrupted : all_well;
}

int worst_command(const Context& context) {
  catch_interrupts();
  print_report(context, worst_report(context.arguments, context.registry));
  return interrupted() ? was_interrupted : all_well;
}

}  // namespace congest::cli
