// GraphML. Boost's reader knows no hyperedges, and refuses the untyped keys of yEd.
#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/listed_graph.hpp"
#include "sim/graph/formats/text/xml.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class GraphMl final : XmlReader {
 public:
  explicit GraphMl(const Source& source) : XmlReader(source, "graphml"), graph_(source) {}

  Draft read() && {
    parse();
    if (graphs_ == 0) source_.fail(0, "there is no <graph> element");
    draft_.is_graph = !has_hyperedges_;
    return std::move(graph_).finish();
  }

 private:
  enum class Element : u8 {
    other,
    foreign,
    weight_key,
    weight_default,
    node,
    weight,
    edge,
    hyperedge,
    edge_weight
  };
  struct Open {
    Element element;
    u32 index;  ///< Of the vertex or the edge.
    std::optional<std::string> edge_weight{};
  };
  /// The keys named `weight` of nodes, of edges or of hyperedges.
  struct WeightKeys {
    std::set<std::string> ids;
    std::optional<std::string> fallback;
    std::size_t fallback_offset = 0;
    bool takes_next_fallback = false;
  };

  static bool has_text(Element element) {
    return element == Element::weight || element == Element::edge_weight ||
           element == Element::weight_default;
  }

  void open(std::string_view name) override {
    const Open parent = open_.empty() ? Open{Element::other, 0} : open_.back();
    const bool in_data = parent.element == Element::foreign || has_text(parent.element);
    open_.push_back({in_data ? Element::foreign : classify(name, parent.element), parent.index});
    if (open_.back().element == Element::node) open_.back().index = add_node();
    if (open_.back().element == Element::edge) open_.back().index = add_edge();
    if (!in_data) text_.clear();
  }

  Element classify(std::string_view name, Element parent) {
    if (name == "node") return Element::node;
    if (name == "locator")
      fail("a <locator> stands for another file, which is not read; put its graph in its place");
    if (name == "key") return add_key();
    if (name == "default") return parent == Element::weight_key ? Element::weight_default : Element::foreign;
    if (name == "data") {
      if (parent == Element::node)
        return node_keys_.ids.contains(required(name, "key")) ? Element::weight : Element::foreign;
      const bool in_edge = parent == Element::edge || parent == Element::hyperedge;
      return in_edge && edge_keys(parent).ids.contains(attribute("key").value_or("")) ? Element::edge_weight
                                                                                      : Element::foreign;
    }
    if (name == "graph" && open_.size() == 1 && ++graphs_ > 1)
      fail("a second <graph>; a file holds one instance");
    if (name == "hyperedge") {
      has_hyperedges_ = true;
      return Element::hyperedge;
    }
    if (name == "endpoint" && parent != Element::hyperedge) fail("an <endpoint> outside a <hyperedge>");
    if (name == "endpoint") endpoints_.emplace_back(required(name, "node"), offset());
    return name == "edge" ? Element::edge : Element::other;
  }

  WeightKeys& edge_keys(Element element) { return element == Element::edge ? edge_keys_ : hyperedge_keys_; }

  Element add_key() {
    const std::string domain = attribute("for").value_or("all");
    const std::string id = required("key", "id");
    if (lowercase(attribute("attr.name").value_or(id)) != "weight") return Element::other;
    for (auto [name, keys] :
         {std::pair{"node", &node_keys_}, {"edge", &edge_keys_}, {"hyperedge", &hyperedge_keys_}}) {
      keys->takes_next_fallback = domain == name || domain == "all";
      if (keys->takes_next_fallback) keys->ids.insert(id);
    }
    constexpr const char* too_late = "the key of the weights comes after the first ";
    if (node_keys_.takes_next_fallback && draft_.graph().vertices() != 0) fail(cat(too_late, "node"));
    if (draft_.graph().hyperedges() != 0)
      draft_.edge_weights.refuse(cat(source_.place(offset()), ": ", too_late, "edge"));
    return Element::weight_key;
  }

  u32 add_node() {
    const std::string id = required("node", "id");
    const u32 vertex = graph_.add_node(id, id, offset());
    if (node_keys_.fallback)
      draft_.set_weight(vertex, *node_keys_.fallback, source_, node_keys_.fallback_offset);
    return vertex;
  }

  /// Edges are merged here, since in a file with hyperedges only they are.
  u32 add_edge() {
    const std::string one = required("edge", "source");
    const std::string other = required("edge", "target");
    const auto [entry, is_new] = pairs_.try_emplace(std::minmax(one, other), draft_.graph().hyperedges());
    if (is_new) return graph_.add_edge(one, other, offset());
    draft_.notes = {cat("merged ", counted(++merged_, "repeated edge"))};
    return entry->second;
  }

  void close(std::string_view /*name*/) override {
    const auto [element, index, edge_weight] = std::move(open_.back());
    open_.pop_back();
    if (element == Element::weight) draft_.set_weight(index, trim(text_), source_, offset());
    if (element == Element::edge_weight) open_.back().edge_weight = trim(text_);
    for (WeightKeys* keys : {&node_keys_, &edge_keys_, &hyperedge_keys_}) {
      if (element != Element::weight_default || !keys->takes_next_fallback) continue;
      keys->fallback = trim(text_);
      keys->fallback_offset = offset();
    }
    if ((element == Element::edge || element == Element::hyperedge) && !edge_keys(element).ids.empty())
      draft_.add_edge_weight(element == Element::edge ? index : draft_.graph().hyperedges(),
                             edge_weight.value_or(edge_keys(element).fallback.value_or("1")), source_,
                             offset());
    if (element != Element::hyperedge) return;
    if (endpoints_.empty())
      fail(cat("hyperedge ", draft_.graph().first.size(), " is empty, so no cover exists"));
    graph_.add_hyperedge(std::exchange(endpoints_, {}));
  }

  void add_text(std::string_view text) override {
    if (has_text(open_.back().element)) text_ += text;
  }

  std::vector<Open> open_;
  std::string text_;
  WeightKeys node_keys_, edge_keys_, hyperedge_keys_;
  std::map<std::pair<std::string, std::string>, u32> pairs_;
  std::vector<ListedGraph::End> endpoints_;
  u32 graphs_ = 0;
  u64 merged_ = 0;
  bool has_hyperedges_ = false;
  ListedGraph graph_;
  Draft& draft_ = graph_.draft;
};

}  // namespace

Draft read_graphml(const Source& source) { return GraphMl(source).read(); }

}  // namespace congest::formats
