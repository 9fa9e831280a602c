#include "sim/engine/judge.hpp"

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
              const OutputTable* outputs) {
  const auto& check = problem_named(protocol.problem).check;
  Verdict verdict = !check || program.has_check() ? program.check(run)
                    : outputs != nullptr          ? check(run, *outputs)
                                                  : check(run, outputs_of(protocol, program, run));
  if (verdict.valid()) verdict.fault = over_round_bound(verdict, run.rounds);
  return verdict;
}

}  // namespace congest::detail
