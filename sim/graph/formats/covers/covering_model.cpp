#include "sim/graph/formats/covers/covering_model.hpp"

#include <algorithm>
#include <cmath>

#include "sim/support/text.hpp"

namespace congest::formats {

void CoveringModel::refuse(std::size_t offset, const std::string& cause) const {
  source_.fail(
      offset,
      cause + "; only a covering model is read, which minimises over 0/1 variables with each row a sum >= 1");
}

double CoveringModel::number(std::string_view text, std::size_t offset) const {
  const auto value = parse_real(text.substr(text.starts_with('+') ? 1 : 0));
  if (!value || std::isnan(*value)) source_.fail(offset, cat("expected a number, but found ", quote(text)));
  return *value;
}

u32 CoveringModel::variable(std::string_view name, std::size_t offset) {
  const auto [entry, is_new] = index_.try_emplace(name, draft_.graph().vertices());
  if (is_new) {
    draft_.graph().weights[draft_.add_vertex(std::string(name))] = 0;
    variables_.push_back({offset});
  }
  return entry->second;
}

void CoveringModel::set_cost(u32 variable, std::string_view cost, std::size_t offset) {
  const std::string name = quote(draft_.instance.vertex_name(variable));
  if (std::exchange(variables_[variable].has_cost, true))
    source_.fail(offset, "a second cost for the variable " + name);
  if (number(cost, offset) < 0) refuse(offset, cat("the variable ", name, " has a negative cost"));
  draft_.set_weight(variable, cost, source_, offset);
}

// No cover gains from a variable above 1, so a wider upper bound does no harm.
void CoveringModel::bound(u32 variable, Sense sense, double value, std::size_t offset) const {
  if ((sense == Sense::at_least && value == 0) || (sense == Sense::at_most && value >= 1)) return;
  refuse(offset, cat("the bounds of the variable ", quote(draft_.instance.vertex_name(variable)),
                     " are not 0 and 1"));
}

u32 CoveringModel::add_row(std::string name, std::size_t offset) {
  rows_.push_back({name.empty() ? cat(rows_.size() + 1) : std::move(name), offset});
  return static_cast<u32>(rows_.size() - 1);
}

void CoveringModel::add_term(u32 row, u32 variable, double coefficient, std::size_t offset) {
  Constraint& constraint = rows_[row];
  if (coefficient == 0) return;
  if (std::abs(coefficient) != 1 || constraint.coefficient == -coefficient)
    refuse(offset, cat("the row ", quote(constraint.name), " has the coefficient ", coefficient));
  constraint.coefficient = coefficient;
  constraint.variables.push_back(variable);
}

// -x - y <= -1 is the same row as x + y >= 1.
void CoveringModel::check(const Constraint& row) const {
  const std::string name = "the row " + quote(row.name);
  if (row.variables.empty()) source_.fail(row.offset, name + " is empty, so no cover exists");
  if (row.sense != (row.coefficient > 0 ? Sense::at_least : Sense::at_most) || row.limit != row.coefficient)
    refuse(row.offset, cat(name, " is ",
                           row.sense == Sense::equal     ? "= "
                           : row.sense == Sense::at_most ? "<= "
                                                         : ">= ",
                           row.limit, row.coefficient < 0 ? ", with coefficients of -1" : ""));
}

Draft CoveringModel::finish() && {
  for (const Constraint& row : rows_) {
    check(row);
    draft_.graph().add_edge(row.variables);
  }
  if (const auto real = std::ranges::find(variables_, false, &Variable::is_integer); real != variables_.end())
    refuse(real->offset, cat("the variable ",
                             quote(draft_.instance.vertex_name(static_cast<u32>(real - variables_.begin()))),
                             " is continuous"));
  return std::move(draft_);
}

}  // namespace congest::formats
