// nauty's graph6 and sparse6: six bits to a letter, the highest first, from '?' on.
#include <algorithm>

#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

bool is_sextet(char letter) { return letter >= '?' && letter <= '~'; }

class Sextets {
 public:
  explicit Sextets(std::string_view letters) : letters_(letters) {}

  u64 left() const { return 6 * letters_.size() - taken_; }
  u64 take(u32 bits) {
    u64 value = 0;
    for (u32 bit = 0; bit < bits; ++bit, ++taken_)
      value = value << 1 | (static_cast<u64>(letters_[taken_ / 6] - '?') >> (5 - taken_ % 6) & 1);
    return value;
  }
  /// The number of vertices, which comes first.
  std::optional<u64> take_order() {
    const u32 marks = letters_.starts_with("~~") ? 2 : letters_.starts_with('~') ? 1 : 0;
    const u32 bits = marks == 0 ? 6 : 18 * marks;
    if (left() < 6 * marks + bits) return {};
    take(6 * marks);
    return take(bits);
  }
  bool holds_all_pairs(u64 order) const {
    return order <= most_vertices && left() / 6 == ceil_div(order * (order - 1) / 2, 6);
  }

 private:
  std::string_view letters_;
  u64 taken_ = 0;
};

void read_sparse6(Sextets& in, Hypergraph& graph) {
  const u32 bits = std::max(1U, ceil_log2(graph.vertices()));
  for (u64 high = 0; in.left() > bits;) {
    high += in.take(1);
    const u64 low = in.take(bits);
    if (low >= graph.vertices() || high >= graph.vertices()) return;
    low > high ? void(high = low) : graph.add_edge({static_cast<u32>(low), static_cast<u32>(high)});
  }
}

}  // namespace

bool is_graph6_line(std::string_view line) {
  if (line.starts_with(">>graph6<<") || line.starts_with(">>sparse6<<")) return true;
  const bool is_sparse = line.starts_with(':');
  if (!std::ranges::all_of(line.substr(is_sparse ? 1 : 0), is_sextet)) return false;
  Sextets in(line.substr(is_sparse ? 1 : 0));
  const auto order = in.take_order();
  return order && (is_sparse || in.holds_all_pairs(*order));
}

Draft read_graph6(const Source& source) {
  std::string_view line = trim(source.text);
  if (const std::size_t end = line.find('\n'); end != std::string_view::npos)
    source.fail(source.offset_of(line) + end + 1, "a second graph; a file holds one instance");
  for (const std::string_view banner : {">>graph6<<", ">>sparse6<<"})
    if (line.starts_with(banner)) line.remove_prefix(banner.size());
  const bool is_sparse = line.starts_with(':');
  line.remove_prefix(is_sparse ? 1 : 0);
  if (const auto* odd = std::ranges::find_if_not(line, is_sextet); odd != line.end())
    source.fail(0, cat("letter ", odd - line.begin() + 1, " is not one of graph6's, which are ? to ~"));
  Sextets in(line);
  const auto order = in.take_order();
  if (!order) source.fail(0, "the line ends within the number of vertices");
  if (!is_sparse && !in.holds_all_pairs(*order))
    source.fail(0, cat("the line has the wrong length for ", counted(*order, "vertex", "vertices")));
  Draft draft;
  draft.is_graph = true;
  for (u32 vertex = 0, count = source.allow(*order, "the number of vertices", 0); vertex < count; ++vertex)
    draft.add_vertex(std::to_string(vertex));
  Hypergraph& graph = draft.graph();
  if (is_sparse) read_sparse6(in, graph);
  for (u32 high = 1; high < graph.vertices() && !is_sparse; ++high) {
    for (u32 low = 0; low < high; ++low)
      if (in.take(1) != 0) graph.add_edge({low, high});
    if (graph.hyperedges() > most_hyperedges)
      source.fail(0, cat("more than the limit of ", counted(most_hyperedges, "edge")));
  }
  return draft;
}

}  // namespace congest::formats
