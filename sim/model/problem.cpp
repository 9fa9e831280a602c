#include "sim/model/problem.hpp"

#include <algorithm>

namespace congest {
namespace {

std::vector<ProblemEntry>& table() {
  static std::vector<ProblemEntry> problems;
  return problems;
}

}  // namespace

void register_problem(ProblemEntry problem) {
  std::erase_if(table(), [&](const ProblemEntry& earlier) { return earlier.name == problem.name; });
  table().push_back(std::move(problem));
}

const std::vector<ProblemEntry>& registered_problems() { return table(); }

const ProblemEntry& problem_named(std::string_view name) {
  static const ProblemEntry none;
  const auto found = std::ranges::find(table(), name, &ProblemEntry::name);
  return found == table().end() ? none : *found;
}

}  // namespace congest
