#include "protocols/cover/central/checker.hpp"

#include <algorithm>

#include "protocols/cover/central/dual_bound.hpp"
#include "protocols/cover/central/exact_sum.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Exact duals are not copied, since that would take longer than checking them.
using DualOf = std::reference_wrapper<const Rational>;
template <class Number>
using Duals = std::vector<std::conditional_t<std::is_same_v<Number, Rational>, DualOf, Number>>;

std::vector<Rational> loads(const Hypergraph& graph, const Duals<Rational>& dual) {
  std::vector<cover::ExactSum> sums(graph.vertices());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge)) sums[vertex].add(dual[edge]);
  std::vector<Rational> load;
  load.reserve(sums.size());
  for (const cover::ExactSum& sum : sums) load.push_back(sum.value());
  return load;
}

/// By halves, since a running sum would drag a denominator that keeps growing through every addition.
Rational sum_of(std::span<const DualOf> values) {
  if (values.size() > 32)
    return sum_of(values.first(values.size() / 2)) + sum_of(values.subspan(values.size() / 2));
  cover::ExactSum sum;
  for (const Rational& value : values) sum.add(value);
  return sum.value();
}

struct ExactBound {
  ExactBound(const Hypergraph& graph, const Duals<Rational>& dual, const Team& team)
      : load(loads(graph, dual)) {
    const Kept& edges = team.hyperedges();
    const Rational own = sum_of(std::span(dual).subspan(edges.own_begin(), edges.own_count()));
    for (const Rational& of_rank : team.share(own)) sum += of_rank;
    proven = sum;
  }
  std::vector<Rational> load;
  Rational sum;
  Rational proven;
};

/// A choice for each vertex that the rank keeps, and a dual for each hyperedge.
template <class Number>
struct Answer {
  std::string fault{};
  std::vector<bool> in_cover{};
  Duals<Number> dual{};
  std::vector<Number> kept{};  ///< What exact duals refer to, unless that is the outputs.

  void set_duals(std::vector<Number> values) {
    if constexpr (std::is_same_v<Number, Rational>) {
      kept = std::move(values);
      dual.assign(kept.begin(), kept.end());
    } else {
      dual = std::move(values);
    }
  }
};

template <class Number>
Answer<Number> answer_of(const Team& team, const std::vector<bool>& in_cover,
                         const std::vector<Number>& dual) {
  if (team.most(in_cover.size() != team.vertices().own_count() ||
                dual.size() != team.hyperedges().own_count()))
    return {"the outputs do not match the instance in number"};
  Answer<Number> answer{"", team.with_guests(team.vertices(), in_cover)};
  answer.set_duals(team.with_guests(team.hyperedges(), dual));
  return answer;
}

template <class Number>
std::string first_fault(const Hypergraph& graph, const Team& team, const Answer<Number>& answer) {
  if (!answer.fault.empty()) return answer.fault;
  const Kept& edges = team.hyperedges();
  std::string fault;
  for (u32 edge = edges.own_begin(); edge < edges.own_end() && fault.empty(); ++edge) {
    if (std::ranges::none_of(graph.members(edge), [&](u32 vertex) { return answer.in_cover[vertex]; })) {
      fault = cat("hyperedge ", edges.whole(edge) + 1, " is not covered");
    } else if (const Number& dual = answer.dual[edge]; !(dual >= 0)) {
      fault = cat("hyperedge ", edges.whole(edge) + 1, " has the dual ", to_double(dual));
    }
  }
  return team.first_fault(fault);
}

template <class Number>
std::string first_overload(const Instance& instance, const Kept& vertices, const std::vector<Number>& load,
                           const Number& slack) {
  for (u32 vertex = vertices.own_begin(); vertex < vertices.own_end(); ++vertex)
    if (const Weight weight = instance.graph.weights[vertex];
        !(load[vertex] <= static_cast<Number>(weight) * slack))
      return cat("the dual is infeasible: vertex ", printable(instance.vertex_name(vertices.whole(vertex))),
                 " has the load ", short_number(instance.in_user_units(to_double(load[vertex])), 15),
                 " and the weight ", scaled_text(weight, instance.decimals));
  return "";
}

/// `slack` is the factor by which a limit may be passed.
template <class Number>
Verdict check(const Instance& instance, const Team& team, const Answer<Number>& answer,
              const Number& guarantee, const Number& slack = 1) {
  const Hypergraph& graph = instance.graph;
  const Kept& vertices = team.vertices();
  Verdict verdict{.fault = first_fault(graph, team, answer)};
  if (!verdict.valid()) return verdict;
  const std::conditional_t<std::is_same_v<Number, double>, cover::DualBound, ExactBound> bound(
      graph, answer.dual, team);
  verdict.fault = team.first_fault(first_overload(instance, vertices, bound.load, slack));
  if (!verdict.valid()) return verdict;
  std::vector<u32> cover;
  u128 total = 0;
  for (u32 vertex = vertices.own_begin(); vertex < vertices.own_end(); ++vertex) {
    if (!answer.in_cover[vertex]) continue;
    cover.push_back(vertices.whole(vertex));
    total += graph.weights[vertex];
  }
  total = team.sum(total);
  const auto size = static_cast<u64>(team.sum(cover.size()));
  verdict.solution = team.gather(std::move(cover));
  const Rational weight = to_rational({.digits = total});
  const bool keeps_guarantee =
      std::isinf(to_double(guarantee)) || static_cast<Number>(weight) <= guarantee * bound.sum * slack;
  verdict.add("weight", weight_value(instance, total)).add("size", size);
  verdict.add("lower_bound", cover::bound_in_user_units(instance, bound.proven));
  if (total == 0 || bound.proven > 0) {
    const double ratio = total == 0 ? 1.0 : to_double_up(weight / bound.proven);
    // Where the guarantee is met with equality, rounding alone would carry the ratio past it.
    verdict.add("ratio", keeps_guarantee && total != 0 ? std::min(ratio, to_double(guarantee)) : ratio);
  }
  verdict.add("guarantee", to_double(guarantee));
  if (!keeps_guarantee)
    verdict.fault =
        cat("the weight ", instance.in_user_units(to_double(weight)), " is more than ", to_double(guarantee),
            " times the dual's sum, ", instance.in_user_units(to_double(bound.sum)));
  return verdict;
}

struct EdgeViews {
  Answer<Rational> larger;
  u32 first_disputed = 0;  ///< The first edge whose ends differ, or one past the last.
};

/// Fills in the ends at other ranks' vertices. All ends then refer to the result.
std::vector<Rational> with_foreign_ends(const Team& team, std::array<Duals<Rational>, 2>& at_end) {
  std::vector<Rational> kept;
  kept.reserve(2 * at_end[0].size());
  for (Duals<Rational>& duals : at_end) {
    std::vector<Rational> values;
    values.reserve(duals.size());
    for (const Rational& dual : duals) values.push_back(dual);
    team.add_up(team.hyperedges(), values);
    for (std::size_t edge = 0; edge < values.size(); ++edge)
      duals[edge] = kept.emplace_back(std::move(values[edge]));
  }
  return kept;
}

EdgeViews views_by_edge(const Finished& run, const Team& team, const std::vector<VertexShare>& shares) {
  const Hypergraph& graph = run.instance.graph;
  const Kept& vertices = team.vertices();
  const Hypergraph edges_at = transpose(graph);
  bool fits = shares.size() == vertices.own_count();
  for (u32 own = 0; own < shares.size() && fits; ++own)
    fits = shares[own].second.size() == edges_at.members(vertices.own_begin() + own).size();
  if (!team.least(fits)) return {{"the outputs do not have one dual per port"}};

  std::vector<bool> in_cover(shares.size());
  static const Rational zero;
  std::array<Duals<Rational>, 2> at_end;
  at_end.fill(Duals<Rational>(graph.hyperedges(), zero));
  std::vector<Port> order;
  for (u32 own = 0; own < shares.size(); ++own) {
    const u32 vertex = vertices.own_begin() + own;
    const auto edges = edges_at.members(vertex);
    run.numbering.order_ports(vertices.whole(vertex), static_cast<u32>(edges.size()), order);
    in_cover[own] = shares[own].first;
    for (Port port = 0; port < edges.size(); ++port) {
      const u32 edge = edges[order[port]];
      at_end.at(graph.members(edge)[0] == vertex ? 0 : 1)[edge] = shares[own].second[port];
    }
  }
  EdgeViews views{{"", team.with_guests(vertices, in_cover)}, graph.hyperedges()};
  if (run.ranks != nullptr) views.larger.kept = with_foreign_ends(team, at_end);
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    const Rational& one = at_end[0][edge];
    const Rational& other = at_end[1][edge];
    if (mpq_equal(one.backend().data(), other.backend().data()) != 0) continue;
    views.first_disputed = std::min(views.first_disputed, edge);
    at_end[0][edge] = std::max(one, other);
  }
  views.larger.dual = std::move(at_end[0]);
  return views;
}

}  // namespace

Verdict check_cover(const Finished& run, const std::vector<bool>& in_cover, const std::vector<double>& dual,
                    double guarantee, u64 roundings) {
  const Team team(run.instance, run.ranks);
  return check(run.instance, team, answer_of(team, in_cover, dual), guarantee,
               1 + std::max(1e-9, static_cast<double>(roundings) * 0x1p-52));
}

Verdict check_cover(const Finished& run, const std::vector<bool>& in_cover, const std::vector<Rational>& dual,
                    const Rational& guarantee, u64 /*roundings*/) {
  const Team team(run.instance, run.ranks);
  return check(run.instance, team, answer_of(team, in_cover, dual), guarantee);
}

Verdict check_any_cover(const Finished& run, const std::vector<bool>& in_cover,
                        const std::vector<double>& dual) {
  const Team team(run.instance, run.ranks);
  const u32 edges = team.hyperedges().own_count();
  const bool has_dual = team.least(!dual.empty() || edges == 0);
  Verdict verdict = check_cover(run, in_cover, has_dual ? dual : std::vector<double>(edges), HUGE_VAL);
  std::erase_if(verdict.fields, [&](const auto& field) {
    return field.first == "guarantee" ||
           (!has_dual && (field.first == "lower_bound" || field.first == "ratio"));
  });
  return verdict;
}

Verdict check_cover_by_prices(const Finished& run, const std::vector<bool>& in_cover,
                              std::vector<double> prices) {
  const Hypergraph& graph = run.instance.graph;
  const Team team(run.instance, run.ranks);
  const Answer<double> answer = answer_of(team, in_cover, prices);
  if (const std::string fault = first_fault(graph, team, answer); !fault.empty())
    return Verdict::invalid(fault);
  std::vector<double> load = cover::DualBound(graph, answer.dual, team).load;
  team.refresh_guests(team.vertices(), load);
  for (u32 own = 0; own < prices.size(); ++own) {
    double share = 1;
    for (const u32 vertex : graph.members(team.hyperedges().own_begin() + own))
      if (load[vertex] > 0)
        share = std::min(share, static_cast<double>(graph.weights[vertex]) / load[vertex]);
    prices[own] *= share;
  }
  return check_any_cover(run, in_cover, prices);
}

Verdict check_pruned_cover(const Finished& run, const std::vector<bool>& in_cover) {
  Verdict pruned = check_any_cover(run, in_cover, {});
  if (!pruned.valid() || run.earlier == nullptr) return pruned;
  const Hypergraph& graph = run.instance.graph;
  std::vector<bool> is_needed(graph.vertices());
  const auto is_in = [&](u32 vertex) -> bool { return in_cover[vertex]; };
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (const auto members = graph.members(edge); std::ranges::count_if(members, is_in) == 1)
      is_needed[*std::ranges::find_if(members, is_in)] = true;
  const OutputValues& before = run.earlier->outputs.at("in_cover");
  u128 weight = 0;
  u128 weight_before = 0;
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    const bool was_in = before[vertex].number() != 0;
    if (in_cover[vertex] && (!was_in || !is_needed[vertex]))
      return Verdict::invalid(run.name(vertex) +
                              (was_in ? " could still be pruned" : " was not in the cover before"));
    weight += in_cover[vertex] ? graph.weights[vertex] : 0;
    weight_before += was_in ? graph.weights[vertex] : 0;
  }
  pruned.fields.resize(2);  // The weight and the size.
  pruned.add("weight_before", weight_value(run.instance, weight_before));
  for (const auto& [name, value] : run.earlier->verdict.fields) {
    if (const auto* ratio = std::get_if<double>(&value); name == "ratio" && ratio != nullptr && weight != 0) {
      pruned.add(name, to_double_up(Rational(*ratio) * to_rational({.digits = weight}) /
                                    to_rational({.digits = weight_before})));
    } else if (name != "round_bound" && !pruned.number(name)) {
      pruned.add(name, value);
    }
  }
  return pruned;
}

Verdict check_cover(const Finished& run, const std::vector<VertexShare>& shares, const Rational& guarantee) {
  const Team team(run.instance, run.ranks);
  const auto [larger, edge] = views_by_edge(run, team, shares);
  if (!larger.fault.empty()) return Verdict::invalid(larger.fault);
  if (const u64 first = team.least(edge < larger.dual.size() ? u64{team.hyperedges().whole(edge)} : never);
      first != never)
    return Verdict::invalid(cat("the ends of edge ", first + 1, " disagree on its dual"));
  return check(run.instance, team, larger, guarantee);
}

Verdict check_cover_scaled(const Finished& run, const std::vector<VertexShare>& shares,
                           const Rational& guarantee) {
  const Hypergraph& graph = run.instance.graph;
  const Team team(run.instance, run.ranks);
  Answer<Rational> answer = views_by_edge(run, team, shares).larger;
  if (!answer.fault.empty()) return Verdict::invalid(answer.fault);
  std::vector<Rational> load = loads(graph, answer.dual);
  team.refresh_guests(team.vertices(), load);
  std::vector<Rational> scaled;
  scaled.reserve(graph.hyperedges());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    const Rational& dual = answer.dual[edge];
    const Rational& most = std::max(load[graph.members(edge)[0]], load[graph.members(edge)[1]]);
    scaled.push_back(most > 0 ? dual / most : dual);
  }
  answer.set_duals(std::move(scaled));
  return check(run.instance, team, answer, guarantee);
}

}  // namespace congest
