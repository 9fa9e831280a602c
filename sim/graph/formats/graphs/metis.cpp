#include <algorithm>
#include <utility>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/random.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

struct MetisHeader {
  u32 vertices = 0;
  u64 edges = 0;
  bool has_sizes = false;
  u64 weights_per_vertex = 0;
  bool has_edge_weights = false;
};

MetisHeader read_header(Scanner& in) {
  MetisHeader header;
  in.seek_token();
  header.vertices = in.count("the number of vertices");
  header.edges = in.count("the number of edges");
  const u64 flags = in.line_done() ? 0 : in.integer("fmt");
  if (flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1)
    in.fail(cat("fmt must be up to three digits 0 or 1, not ", flags));
  const u64 constraints = in.line_done() ? 1 : std::max<u64>(in.integer("ncon"), 1);
  in.end_line();
  header.has_sizes = flags >= 100;
  header.weights_per_vertex = flags / 10 % 10 == 1 ? constraints : 0;
  header.has_edge_weights = flags % 10 == 1;
  return header;
}

/// Checks that each edge is listed at both ends, as the lines come. For a vertex yet to come it keeps a
/// chain of the earlier ones that listed it.
class Symmetry {
 public:
  explicit Symmetry(u32 vertices) : newest_(vertices) {}

  void promise(u32 earlier, u32 later) {
    links_.emplace_back(earlier, newest_[later]);
    newest_[later] = static_cast<u32>(links_.size());
  }

  /// What an edge's first listing adds at its later vertex, its second takes off.
  void weigh(u32 vertex, u32 other, std::string_view weight) {
    balance_.resize(newest_.size());
    const Decimal value = Decimal::parse(weight).value_or(Decimal{});
    const u64 mark = Hash().add(std::min(vertex, other)).add(value.text()).value();
    if (other > vertex) balance_[other] += mark;
    if (other < vertex) balance_[vertex] -= mark;
  }
  bool weights_agree(u32 vertex) const { return balance_.empty() || balance_[vertex] == 0; }

  void check(const Scanner& in, u32 vertex, std::vector<u32>& listed) {
    promised_.clear();
    for (u32 next = newest_[vertex]; next != 0; next = links_[next - 1].second)
      promised_.push_back(links_[next - 1].first);
    std::ranges::sort(listed, std::greater{});
    const auto [here, there] = std::ranges::mismatch(listed, promised_);
    if (here == listed.end() && there == promised_.end()) return;
    const bool only_here = there == promised_.end() || (here != listed.end() && *here > *there);
    const u32 other = only_here ? *here : *there;
    in.fail(cat("vertex ", (only_here ? vertex : other) + 1, " lists ", (only_here ? other : vertex) + 1,
                ", but not the other way round"));
  }

 private:
  std::vector<u32> newest_;
  std::vector<std::pair<u32, u32>> links_;
  std::vector<u32> promised_;
  std::vector<u64> balance_;
};

}  // namespace

Draft read_metis(const Source& source) {
  Scanner in(source);
  const MetisHeader header = read_header(in);
  Draft draft;
  draft.is_graph = true;
  if (header.weights_per_vertex > 1)
    draft.notes.push_back(cat("of ", header.weights_per_vertex, " weights per vertex, the first is used"));
  Symmetry symmetry(header.vertices);
  std::vector<u32> earlier;
  u64 loops = 0;
  bool all_weights_agree = true;
  for (u32 vertex = 0; vertex < header.vertices; ++vertex) {
    // Editors strip the empty lines of last vertices that are isolated; the count of edges still checks.
    const bool may_be_stripped = !header.has_sizes && header.weights_per_vertex == 0 &&
                                 draft.graph().hyperedges() == header.edges && header.edges != 0;
    if (!in.seek_line() && !may_be_stripped) in.fail_short("vertices", vertex, header.vertices);
    draft.graph().weights.push_back(1);
    if (header.has_sizes) in.skip_number("the vertex's size");
    if (header.weights_per_vertex > 0) in.weight(draft, vertex);
    for (u64 extra = 1; extra < header.weights_per_vertex; ++extra) in.skip_number("a weight");
    earlier.clear();
    while (!in.line_done()) {
      const u32 other = in.id("a neighbour", header.vertices);
      if (header.has_edge_weights) {
        const std::string_view weight = in.number("the edge's weight").text;
        if (other >= vertex) draft.add_edge_weight(draft.graph().hyperedges(), weight, source, in.offset());
        symmetry.weigh(vertex, other, weight);
      }
      if (other < vertex) earlier.push_back(other);
      if (other > vertex) symmetry.promise(vertex, other);
      if (other >= vertex) draft.graph().add_edge({vertex, other});
      if (other == vertex) ++loops;
    }
    symmetry.check(in, vertex, earlier);
    if (header.has_edge_weights && !symmetry.weights_agree(vertex) && std::exchange(all_weights_agree, false))
      draft.edge_weights.refuse(cat(source.place(in.offset()), ": an edge of vertex ", vertex + 1,
                                    " has another weight at its other end"));
    in.skip_line();
  }
  in.expect_end("vertices", header.vertices);
  // A loop is listed once by some tools and twice by others.
  if (const u64 found = draft.graph().hyperedges();
      found != header.edges && found - loops / 2 != header.edges)
    in.fail(cat("the header announces ", counted(header.edges, "edge"), ", but there are ", grouped(found)));
  // A symmetric list of neighbours with the right count is no accident.
  if (header.edges != 0) draft.evidence = Evidence::strong;
  return draft;
}

}  // namespace congest::formats
