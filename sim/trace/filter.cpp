#include "sim/trace/filter.hpp"

#include <algorithm>
#include <optional>

#include "sim/support/decimal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

u64 whole_or_zero(std::string_view text) {
  return Decimal::parse(trim(text)).value_or(Decimal{}).whole().value_or(0);
}

std::optional<NodeId> find_vertex(const Instance& instance, std::string_view name) {
  const auto& names = instance.vertex_names;
  const u64 index = names.empty() ? whole_or_zero(name) - 1
                                  : static_cast<u64>(std::ranges::find(names, name) - names.begin());
  if (index >= instance.graph.vertices()) return {};
  return static_cast<NodeId>(index);
}

}  // namespace

Window Window::parse(std::string_view text) {
  const std::vector<std::string> ends = split(text, text.find(':') == std::string_view::npos ? '-' : ':');
  const Window window{ends.front().empty() ? 1 : whole_or_zero(ends.front()),
                      ends.back().empty() ? never : whole_or_zero(ends.back())};
  if (ends.size() > 2 || window.first == 0 || window.first > window.last)
    throw InputError(cat("rounds must be like 7, 7-20 or 7-, counting from 1, not ", quote(text)));
  return window;
}

std::string Window::text() const { return last == never ? cat(first, '-') : cat(first, '-', last); }

NodeId find_node(const Instance& instance, NetworkKind network, std::string_view name) {
  if (const auto vertex = find_vertex(instance, name)) return *vertex;
  const std::size_t gap = std::min(name.find_first_of(" :"), name.size());
  const std::string_view role = name.substr(0, gap);
  const std::string_view rest = name.substr(std::min(gap + 1, name.size()));
  if (role == "server" || role == "node" || role == "vertex")
    if (const auto vertex = find_vertex(instance, rest)) return *vertex;
  if (const u64 edge = whole_or_zero(rest) - 1;
      role == "client" && network == NetworkKind::incidence && edge < instance.graph.hyperedges())
    return instance.graph.vertices() + static_cast<NodeId>(edge);
  throw InputError(
      cat(printable(instance.name), " has no node ", quote(name), "; name a vertex by its id in the input",
          network == NetworkKind::incidence ? ", and a hyperedge as client:1, client:2, ..." : ""));
}

std::vector<bool> select_nodes(const Instance& instance, NetworkKind network,
                               const std::vector<std::string>& names) {
  std::vector<bool> selected(instance.nodes(network), names.empty());
  for (const std::string& name : names) selected[find_node(instance, network, name)] = true;
  return selected;
}

}  // namespace congest
