#include "sim/engine/judge.hpp"

#include "sim/engine/survivors.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// Empty if the run kept the bound that its checker states, or there is none.
std::string over_round_bound(const Verdict& verdict, Round rounds) {
  for (const auto& [name, value] : verdict.fields) {
    if (name != "round_bound") continue;
    const auto* whole = std::get_if<u64>(&value);
    const auto* real = std::get_if<double>(&value);
    if ((whole != nullptr && rounds > *whole) || (real != nullptr && static_cast<double>(rounds) > *real))
      return cat("the run took ", counted(rounds, "round"), ", more than its proven bound of ",
                 whole != nullptr ? grouped(*whole) : exact_number(*real));
  }
  return "";
}

}  // namespace

OutputTable named_outputs(const Description& protocol, const Program& program) {
  OutputTable table;
  program.tabulate(table);
  table.name_columns(protocol.outputs, problem_named(protocol.problem).outputs);
  return table;
}

OutputTable outputs_of(const Description& protocol, const Program& program, const Finished& run) {
  OutputTable table = named_outputs(protocol, program);
  table.nodes = run.instance.nodes(protocol.network);
  for (OutputValues& column : table.columns)
    column.interpret(run.instance, column.needs_network() ? &run.network() : nullptr);
  return table;
}

Verdict judge(const Description& protocol, const Program& program, const Finished& run,
              const OutputTable* outputs, bool trusts_own_check) {
  const auto& check = problem_named(protocol.problem).check;
  // The checks of built-in protocols, and all bounds on rounds, hold only without faults.
  const bool has_own = program.has_check() && (trusts_own_check || !run.met_faults);
  Verdict verdict = !check || has_own ? program.check(run)
                    : outputs != nullptr
                        ? check_by_problem(protocol, run, *outputs)
                        : check_by_problem(protocol, run, outputs_of(protocol, program, run));
  if (run.met_faults)
    std::erase_if(verdict.fields, [](const auto& field) { return field.first == "round_bound"; });
  if (verdict.valid()) verdict.fault = over_round_bound(verdict, run.rounds);
  return verdict;
}

}  // namespace congest::detail
