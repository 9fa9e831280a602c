#include "sim/engine/run/requirements.hpp"

#include "sim/model/problem.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

std::unique_ptr<const ProtocolEntry> held_to(const ProtocolEntry& protocol, const std::string& problem) {
  if (problem.empty()) return nullptr;
  const ProblemEntry& wanted = problem_named(problem);
  if (!wanted.check) throw InputError(unknown("problem", problem, names_of(registered_problems())));
  if (protocol.problem == problem &&
      (protocol.is_built_in || protocol.own_check == Description::OwnCheck::ignored))
    return nullptr;
  auto held = std::make_unique<ProtocolEntry>(protocol);
  held->problem = problem;
  held->own_check = Description::OwnCheck::ignored;
  held->runs_on_parts = false;
  // Outputs keep their names if some are the problem's, and else take its names in order.
  bool shares_a_name = false;
  for (OutputColumn& column : held->outputs) {
    const auto found = std::ranges::find(wanted.outputs, column.name, &OutputColumn::name);
    if (found != wanted.outputs.end()) column = *found;
    shares_a_name = shares_a_name || found != wanted.outputs.end();
  }
  if (!shares_a_name) held->outputs.clear();
  return held;
}

void require_allowed_facts(const Description& protocol, const Plan& plan, const RunOptions& options) {
  if (!options.allowed_facts) return;
  std::set<std::string> wanted = plan.derived_facts_used;
  for (const DerivedFact& fact : protocol.derived_facts) wanted.insert(fact.name);
  for (const Fact fact : protocol.facts) wanted.insert(name_of(fact));
  for (const Fact fact : plan.facts_used) wanted.insert(name_of(fact));
  const std::vector<std::string>& allowed = *options.allowed_facts;
  for (const std::string& name : allowed) wanted.erase(name);
  if (std::ranges::count(allowed, name_of(Fact::nodes)) != 0) wanted.erase(name_of(Fact::id_bits));
  if (!wanted.empty())
    throw Unfit(cat("relies on knowing ", printable(join({wanted.begin(), wanted.end()})),
                    ", but allow_facts has ", allowed.empty() ? "none" : "only " + printable(join(allowed)),
                    plan.calls.empty() ? "" : "; what its subroutines and their routing need counts too"));
}

}  // namespace congest::detail
