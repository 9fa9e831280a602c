#include "sim/engine/check/output_rules.hpp"

#include <cmath>

#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// Holds the values of one column to what the problem declares.
class ColumnRule {
 public:
  ColumnRule(const OutputColumn& declared, const OutputValues& column, const Finished& run)
      : declared_(declared), column_(column), run_(run) {}

  std::string first_misfit() const {
    const u32 vertices = run_.instance.graph.vertices();
    const bool is_at_clients = declared_.checked_for == Subject::hyperedges && !column_.is_list();
    const u32 end =
        declared_.checked_for == Subject::nodes || is_at_clients ? run_.instance.nodes(run_.kind) : vertices;
    for (NodeId node = is_at_clients ? vertices : 0; node < end; ++node) {
      if (run_.has_crashed(node) || !column_.has(node)) continue;
      if (const std::string misfit = misfit_at(node); !misfit.empty())
        return cat("the output ", quote(declared_.name), " of ", run_.name(node), " must ", misfit);
    }
    return "";
  }

 private:
  using Item = OutputValues::Item;
  using Subject = OutputColumn::Subject;
  using Type = OutputValues::Type;
  using Unit = OutputColumn::Unit;

  std::string misfit_at(NodeId node) const {
    std::string misfit;
    u64 items = 0;
    column_.for_each_item(node, [&](const Item& item) {
      ++items;
      if (misfit.empty() && !fits(item, node)) misfit = cat("be ", wanted(node), ", not ", given(item));
    });
    if (declared_.is_by_port && column_.is_list() && items != 0 && items != run_.network().degree(node))
      return cat("have an item for each of its ", counted(run_.network().degree(node), "port"), ", not ",
                 items);
    return misfit;
  }

  bool fits(const Item& item, NodeId node) const {
    if (column_.type() == Type::text) return false;
    const std::optional<u64> whole = item.whole_if_any();
    // "Am I the leader?" and "am I matched?" must not pass for the id or the port 1.
    const bool can_name_a_node = whole && column_.type() != Type::flag;
    switch (declared_.unit) {
      case Unit::plain: return whole && *whole <= declared_.most;
      case Unit::amount: return item.number() >= 0 && std::isfinite(item.number());
      case Unit::length:
      case Unit::hops: return whole || item.is_none();
      case Unit::port:
        return item.is_none() || whole == no_port ||
               (can_name_a_node && *whole < run_.network().degree(node));
      case Unit::id: return can_name_a_node && run_.network().node_with_id(*whole);
    }
    return false;
  }

  std::string wanted(NodeId node) const {
    switch (declared_.unit) {
      case Unit::plain:
        if (declared_.most == 1) return "true or false (1 or 0)";
        if (declared_.most != never) return "a whole number from 0 to " + grouped(declared_.most);
        return "a whole number of 0 or more";
      case Unit::amount: return "a finite number of 0 or more";
      case Unit::length:
      case Unit::hops: return "a whole number of 0 or more, or infinite";
      case Unit::port: return cat("none, or a port below its degree of ", run_.network().degree(node));
      case Unit::id: return "the id of a node";
    }
    return "";
  }

  std::string given(const Item& item) const {
    if (column_.type() == Type::text) return "the text " + quote(item.text());
    if (column_.type() == Type::flag) return item.number() != 0 ? "true" : "false";
    if (item.is_none()) return "none";
    return std::isnan(item.number()) ? "None or NaN" : item.text();
  }

  const OutputColumn& declared_;
  const OutputValues& column_;
  const Finished& run_;
};

}  // namespace

std::string first_misfit(const std::vector<OutputColumn>& declared, const Finished& run,
                         const OutputTable& outputs) {
  for (const OutputColumn& wanted : declared) {
    const OutputValues* const column = outputs.find(wanted.name);
    if (column == nullptr || !wanted.checked_for) continue;
    if (std::string misfit = ColumnRule(wanted, *column, run).first_misfit(); !misfit.empty()) return misfit;
  }
  return "";
}

}  // namespace congest::detail
