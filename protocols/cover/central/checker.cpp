#include "protocols/cover/central/checker.hpp"

#include <algorithm>
#include <numeric>

#include "protocols/cover/central/dual_bound.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

std::vector<Rational> loads(const Hypergraph& graph, const std::vector<Rational>& dual) {
  std::vector<Rational> load(graph.vertices());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge)) load[vertex] += dual[edge];
  return load;
}

struct ExactBound {
  ExactBound(const Hypergraph& graph, const std::vector<Rational>& dual)
      : load(loads(graph, dual)), sum(std::accumulate(dual.begin(), dual.end(), Rational())), proven(sum) {}
  std::vector<Rational> load;
  Rational sum;
  Rational proven;
};

template <class Number>
std::string first_fault(const Hypergraph& graph, const std::vector<bool>& in_cover,
                        const std::vector<Number>& dual) {
  if (in_cover.size() != graph.vertices() || dual.size() != graph.hyperedges())
    return "the outputs do not match the instance in number";
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    if (std::ranges::none_of(graph.members(edge), [&](u32 vertex) { return in_cover[vertex]; }))
      return cat("hyperedge ", edge + 1, " is not covered");
    if (!(dual[edge] >= 0)) return cat("hyperedge ", edge + 1, " has the dual ", to_double(dual[edge]));
  }
  return "";
}

/// `slack` is the factor by which a limit may be passed.
template <class Number>
Verdict check(const Instance& instance, const std::vector<bool>& in_cover, const std::vector<Number>& dual,
              const Number& guarantee, const Number& slack = 1) {
  const Hypergraph& graph = instance.graph;
  Verdict verdict{.fault = first_fault(graph, in_cover, dual)};
  if (!verdict.valid()) return verdict;
  const std::conditional_t<std::is_same_v<Number, double>, cover::DualBound, ExactBound> bound(graph, dual);
  std::vector<u32>& cover = verdict.solution.emplace();
  u128 total = 0;
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    if (!(bound.load[vertex] <= static_cast<Number>(graph.weights[vertex]) * slack))
      return Verdict::invalid(cat("the dual is infeasible: vertex ", printable(instance.vertex_name(vertex)),
                                  " has the load ",
                                  short_number(instance.in_user_units(to_double(bound.load[vertex])), 15),
                                  " and the weight ", scaled_text(graph.weights[vertex], instance.decimals)));
    if (!in_cover[vertex]) continue;
    cover.push_back(vertex);
    total += graph.weights[vertex];
  }
  const Rational weight = to_rational({.digits = total});
  const bool keeps_guarantee =
      std::isinf(to_double(guarantee)) || static_cast<Number>(weight) <= guarantee * bound.sum * slack;
  verdict.add("weight", weight_value(instance, total)).add("size", u64{cover.size()});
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
  std::string fault;
  std::vector<bool> in_cover;
  std::vector<Rational> smaller;
  std::vector<Rational> larger;
};

EdgeViews views_by_edge(const Finished& run, const std::vector<VertexShare>& shares) {
  const Hypergraph& graph = run.instance.graph;
  EdgeViews views;
  const auto size_of = [](const VertexShare& share) { return share.second.size(); };
  if (!std::ranges::equal(shares, graph.degrees(), {}, size_of)) {
    views.fault = "the outputs do not have one dual per port";
    return views;
  }
  for (const VertexShare& share : shares) views.in_cover.push_back(share.first);
  views.smaller.resize(graph.hyperedges());
  views.larger.resize(graph.hyperedges());
  for (NodeId node = 0; node < graph.vertices(); ++node) {
    for (Port port = 0; port < shares[node].second.size(); ++port) {
      if (const PortGraph::Link link = run.network().link(node, port); node < link.neighbour)
        std::tie(views.smaller[link.edge], views.larger[link.edge]) =
            std::minmax(shares[node].second[port], shares[link.neighbour].second[link.back]);
    }
  }
  return views;
}

}  // namespace

Verdict check_cover(const Finished& run, const std::vector<bool>& in_cover, const std::vector<double>& dual,
                    double guarantee, u64 roundings) {
  return check(run.instance, in_cover, dual, guarantee,
               1 + std::max(1e-9, static_cast<double>(roundings) * 0x1p-52));
}

Verdict check_cover(const Finished& run, const std::vector<bool>& in_cover, const std::vector<Rational>& dual,
                    const Rational& guarantee, u64 /*roundings*/) {
  return check(run.instance, in_cover, dual, guarantee);
}

Verdict check_any_cover(const Finished& run, const std::vector<bool>& in_cover,
                        const std::vector<double>& dual) {
  const u32 edges = run.instance.graph.hyperedges();
  const bool has_dual = !dual.empty() || edges == 0;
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
  if (const std::string fault = first_fault(graph, in_cover, prices); !fault.empty())
    return Verdict::invalid(fault);
  const std::vector<double> load = cover::DualBound(graph, prices).load;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    double share = 1;
    for (const u32 vertex : graph.members(edge))
      if (load[vertex] > 0)
        share = std::min(share, static_cast<double>(graph.weights[vertex]) / load[vertex]);
    prices[edge] *= share;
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
  const EdgeViews views = views_by_edge(run, shares);
  if (!views.fault.empty()) return Verdict::invalid(views.fault);
  const auto differs = std::ranges::mismatch(views.smaller, views.larger).in1;
  if (differs != views.smaller.end())
    return Verdict::invalid(
        cat("the ends of edge ", differs - views.smaller.begin() + 1, " disagree on its dual"));
  return check(run.instance, views.in_cover, views.larger, guarantee);
}

Verdict check_cover_scaled(const Finished& run, const std::vector<VertexShare>& shares,
                           const Rational& guarantee) {
  const Hypergraph& graph = run.instance.graph;
  EdgeViews views = views_by_edge(run, shares);
  if (!views.fault.empty()) return Verdict::invalid(views.fault);
  const std::vector<Rational> load = loads(graph, views.larger);
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (const Rational& most = std::max(load[graph.members(edge)[0]], load[graph.members(edge)[1]]); most > 0)
      views.larger[edge] /= most;
  return check(run.instance, views.in_cover, views.larger, guarantee);
}

}  // namespace congest
