#include "sim/engine/check/judge.hpp"

#include <cmath>

#include "sim/engine/check/survivors.hpp"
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
    if (whole == nullptr && (real == nullptr || std::isnan(*real)))
      throw ProtocolError("its round_bound must be a number");
    if (whole != nullptr ? rounds > *whole : static_cast<double>(rounds) > *real)
      return cat("the run took ", counted(rounds, "round"), ", more than its proven bound of ",
                 whole != nullptr ? grouped(*whole) : exact_number(*real));
  }
  return "";
}

/// The fields of `own` take the place of the problem's that have their names.
Verdict joined(Verdict of_problem, Verdict own) {
  std::erase_if(of_problem.fields, [&](const auto& field) {
    return std::ranges::count(own.fields, field.first, [](const auto& other) { return other.first; }) != 0;
  });
  own.fields.insert(own.fields.begin(), of_problem.fields.begin(), of_problem.fields.end());
  if (!own.solution) own.solution = std::move(of_problem.solution);
  return own;
}

/// Empty if the problem's checker accepts too.
std::string second_opinion(const Description& protocol, const std::function<Verdict()>& by_problem) {
  std::string objection;
  try {
    objection = by_problem().fault;
  } catch (...) {
    objection = exception_text();
  }
  if (objection.empty()) return "";
  return cat("its own check accepts outputs that the checker of ", protocol.problem, " refuses: ", objection,
             ". In describe(), set .own_check to Description::OwnCheck::adds if both must accept, or else to "
             "Description::OwnCheck::replaces");
}

Verdict by_checkers(const Description& protocol, const ProgramResults& program, const Finished& run,
                    const OutputTable* outputs, bool trusts_own_check) {
  if (!problem_named(protocol.problem).check) return program.check(run);
  const auto by_problem = [&] {
    return outputs != nullptr ? check_by_problem(protocol, run, *outputs)
                              : check_by_problem(protocol, run, outputs_of(protocol, program, run));
  };
  if (protocol.own_check == Description::OwnCheck::ignored) {
    try {
      return by_problem();
    } catch (const ProtocolError& misfit) {
      return Verdict::invalid(cat("the outputs are not those of ", protocol.problem, ": ", misfit.what()));
    }
  }
  // The checks of built-in protocols, and all bounds on rounds, hold only without faults.
  if (!program.has_check() || (run.met_faults && !trusts_own_check)) return by_problem();
  if (protocol.own_check == Description::OwnCheck::adds) {
    Verdict of_problem = by_problem();
    if (!of_problem.valid()) return of_problem;
    Finished accepted = run;
    accepted.of_problem = &of_problem;
    return joined(of_problem, program.check(accepted));
  }
  Verdict verdict = program.check(run);
  if (verdict.valid() && protocol.own_check == Description::OwnCheck::unstated && !run.instance.part)
    verdict.warning = second_opinion(protocol, by_problem);
  return verdict;
}

}  // namespace

OutputTable named_outputs(const Description& protocol, const ProgramResults& program) {
  OutputTable table;
  program.tabulate(table);
  table.name_columns(protocol.outputs, problem_named(protocol.problem).outputs);
  return table;
}

OutputTable outputs_of(const Description& protocol, const ProgramResults& program, const Finished& run) {
  OutputTable table = named_outputs(protocol, program);
  table.nodes = run.instance.nodes(protocol.network);
  for (OutputValues& column : table.columns)
    column.interpret(run.instance, column.needs_network() ? &run.network() : nullptr);
  return table;
}

Verdict judge(const Description& protocol, const ProgramResults& program, const Finished& run,
              const OutputTable* outputs, bool trusts_own_check) {
  Verdict verdict = by_checkers(protocol, program, run, outputs, trusts_own_check);
  // The record has this field too, and it must not contradict the status.
  if (verdict.valid() && verdict.number("valid") == 0.0)
    verdict.fault = "the check says that it is not valid";
  if (run.met_faults)
    std::erase_if(verdict.fields, [](const auto& field) { return field.first == "round_bound"; });
  if (verdict.valid()) verdict.fault = over_round_bound(verdict, run.rounds);
  return verdict;
}

}  // namespace congest::detail
