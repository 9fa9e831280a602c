// GraphML. Boost's reader knows no hyperedges, and refuses the untyped keys of yEd.
#include <map>
#include <optional>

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
    draft_.is_graph = draft_.plain_edges.size() == draft_.graph().hyperedges();
    if (!says_directions_ && draft_.is_graph) draft_.instance.directions = Directions::unsaid;
    return std::move(graph_).finish();
  }

 private:
  enum class Element : u8 { other, foreign, key, fallback, data, node, edge, hyperedge };
  struct Open {
    Element element = Element::other;
    u32 index = 0;             ///< Of the vertex or the edge.
    bool is_directed = false;  ///< The default of the graph that it is in.
  };
  struct Key {
    std::string name;
    std::string domain;
  };

  static bool has_text(Element element) { return element == Element::data || element == Element::fallback; }

  void open(std::string_view name) override {
    Open opened = open_.empty() ? Open{} : open_.back();
    const bool in_data = opened.element == Element::foreign || has_text(opened.element);
    opened.element = in_data ? Element::foreign : classify(name, opened.element);
    if (const auto fallback = name == "graph" ? attribute("edgedefault") : std::nullopt) {
      opened.is_directed = fallback == "directed";
      says_directions_ = true;
    }
    if (opened.element == Element::node) opened.index = add_node();
    if (opened.element == Element::edge) opened.index = add_edge(opened.is_directed);
    if (opened.element == Element::hyperedge) opened.index = draft_.graph().hyperedges();
    open_.push_back(opened);
    if (!in_data) text_.clear();
  }

  Element classify(std::string_view name, Element parent) {
    if (name == "node") return Element::node;
    if (name == "locator")
      fail("a <locator> stands for another file, which is not read; put its graph in its place");
    if (name == "key") return add_key();
    if (name == "default") return parent == Element::key ? Element::fallback : Element::foreign;
    if (name == "data") return parent >= Element::node ? open_data(parent) : Element::foreign;
    if (name == "graph" && open_.size() == 1 && ++graphs_ > 1)
      fail("a second <graph>; a file holds one instance");
    if (name == "hyperedge") return Element::hyperedge;
    if (name == "endpoint" && parent != Element::hyperedge) fail("an <endpoint> outside a <hyperedge>");
    if (name == "endpoint") endpoints_.emplace_back(required(name, "node"), offset());
    return name == "edge" ? Element::edge : Element::other;
  }

  Element add_key() {
    const std::string id = required("key", "id");
    const std::string name = attribute("attr.name").value_or(id);
    const bool was_used_undeclared = keys_.contains(id) && keys_[id].domain.empty();
    if (was_used_undeclared &&
        !(draft_.vertex_attributes.rename(id, name) && draft_.edge_attributes.rename(id, name)))
      fail(cat("the key of ", quote(name), " comes after its first use"));
    key_ = &(keys_[id] = {name, attribute("for").value_or("all")});
    return Element::key;
  }

  Element open_data(Element parent) {
    const std::string id = parent == Element::node ? required("data", "key") : attribute("key").value_or("");
    auto found = keys_.find(id);
    if (found == keys_.end()) found = keys_.try_emplace(id, Key{id, ""}).first;
    key_ = &found->second;
    return Element::data;
  }

  u32 add_node() {
    const std::string id = required("node", "id");
    return graph_.add_node(id, id, offset());
  }

  u32 add_edge(bool is_directed) {
    const u32 edge = graph_.add_edge(required("edge", "source"), required("edge", "target"), offset());
    draft_.plain_edges.push_back(edge);
    if (const auto own = attribute("directed")) {
      is_directed = own == "true" || own == "1";
      says_directions_ = true;
    }
    if (is_directed) draft_.mark_arc(edge);
    return edge;
  }

  void close(std::string_view /*name*/) override {
    const Open closed = open_.back();
    open_.pop_back();
    if (closed.element == Element::data)
      (open_.back().element == Element::node ? draft_.vertex_attributes : draft_.edge_attributes)
          .add(key_->name, closed.index, trim(text_), offset());
    if (closed.element == Element::fallback) set_fallback();
    if (closed.element != Element::hyperedge) return;
    if (endpoints_.empty() || closed.index != draft_.graph().hyperedges())
      fail(cat("hyperedge ", closed.index + 1,
               endpoints_.empty() ? " is empty, so no cover exists" : " has edges within it"));
    graph_.add_hyperedge(std::exchange(endpoints_, {}));
  }

  void set_fallback() {
    const std::string& domain = key_->domain;
    if (domain == "all" || domain == "node")
      draft_.vertex_attributes.set_fallback(key_->name, trim(text_), offset());
    if (domain == "all" || domain.ends_with("edge"))
      draft_.edge_attributes.set_fallback(key_->name, trim(text_), offset());
  }

  void add_text(std::string_view text) override {
    if (has_text(open_.back().element)) text_ += text;
  }

  std::vector<Open> open_;
  std::string text_;
  std::map<std::string, Key> keys_;  ///< By id. One that is not declared has no domain.
  const Key* key_ = nullptr;         ///< Of the open <key> or <data>.
  std::vector<ListedGraph::End> endpoints_;
  u32 graphs_ = 0;
  bool says_directions_ = false;
  ListedGraph graph_;
  Draft& draft_ = graph_.draft;
};

}  // namespace

Draft read_graphml(const Source& source) { return GraphMl(source).read(); }

}  // namespace congest::formats
