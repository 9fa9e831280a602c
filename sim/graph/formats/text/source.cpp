#include "sim/graph/formats/text/source.hpp"

#include <algorithm>
#include <charconv>

#include "sim/support/decimal.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {

std::string Source::place(std::size_t offset) const {
  if (is_in_memory()) return name;
  const std::string_view before = text.substr(0, std::min(offset, text.find_last_not_of('\n')));
  return cat(name, ':', 1 + std::ranges::count(before, '\n'));
}

void Source::fail(std::size_t offset, const std::string& cause) const {
  throw ReadError(cat(place(offset), ": ", cause), offset);
}

std::size_t Source::offset_of(std::string_view piece) const {
  const bool is_within =
      std::less_equal()(text.data(), piece.data()) && std::less()(piece.data(), text.data() + text.size());
  return is_within ? static_cast<std::size_t>(piece.data() - text.data())
                   : std::min(text.find(piece), text.size());
}

u32 Source::allow(u64 count, const char* what, std::size_t offset) const {
  if (count > most_vertices)
    fail(offset, cat(what, " is ", grouped(count), ", past the limit of ", grouped(most_vertices)));
  if (count > most_unmentioned + text.size())
    fail(offset, cat(what, " is ", grouped(count), " in a file of ", counted(text.size(), "byte"),
                     "; the limit is ", grouped(most_unmentioned), " more than its bytes"));
  return static_cast<u32>(count);
}

void Draft::set_weight(u32 vertex, std::string_view token, const Source& source, std::size_t offset) {
  std::vector<Weight>& weights = graph().weights;
  const char* const end = token.data() + token.size();
  if (instance.decimals == 0) {
    const auto parsed = std::from_chars(token.data(), end, weights[vertex]);
    if (parsed.ec == std::errc{} && parsed.ptr == end && weights[vertex] <= heaviest_weight) return;
  }
  weights[vertex] = 0;
  const auto number = Decimal::nearest_to(token);
  if (!number) source.fail(offset, cat("the weight ", quote(token), " is not a number"));
  if (number->negative) source.fail(offset, cat("the weight ", quote(token), " is negative"));
  if (rounded(*number, 0) > heaviest_weight)
    source.fail(offset, cat("the weight ", quote(token), " is past the limit of 10^18"));
  const auto decimals = [&] { return static_cast<int>(instance.decimals); };
  while (decimals() < -number->exponent && !has_rounded_weights) {
    has_rounded_weights = decimals() == 18 || std::ranges::max(weights) > heaviest_weight / 10 ||
                          rounded(*number, decimals() + 1) > heaviest_weight;
    if (has_rounded_weights) break;
    for (Weight& weight : weights) weight *= 10;
    ++instance.decimals;
  }
  for (; rounded(*number, decimals()) > heaviest_weight; --instance.decimals) {
    for (Weight& weight : weights) weight = (weight + 5) / 10;
    has_rounded_weights = true;
  }
  weights[vertex] = rounded(*number, decimals());
}

std::string Draft::rounding() const {
  if (!has_rounded_weights) return "";
  return cat("the weights are rounded to ", counted(instance.decimals, "decimal"),
             ", so that as integers they keep the limit of 10^18");
}

Weight Draft::unit() const {
  Weight one = 1;
  for (u32 place = 0; place < instance.decimals; ++place) one *= 10;
  return one;
}

u32 Draft::add_vertex(std::string name) {
  graph().weights.push_back(unit());
  instance.vertex_names.push_back(std::move(name));
  return graph().vertices() - 1;
}

bool has_repeated_pin(const Hypergraph& graph) {
  std::vector<u32> last_edge(graph.vertices());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge))
      if (std::exchange(last_edge[vertex], edge + 1) == edge + 1) return true;
  return false;
}

}  // namespace congest::formats
