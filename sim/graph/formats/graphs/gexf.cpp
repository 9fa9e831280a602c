// GEXF, Gephi's format. Nested nodes are flattened, and times are dropped.
#include <array>
#include <map>
#include <set>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/edge_columns.hpp"
#include "sim/graph/formats/text/listed_graph.hpp"
#include "sim/graph/formats/text/xml.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class Gexf final : XmlReader {
 public:
  explicit Gexf(const Source& source) : XmlReader(source, "gexf"), graph_(source) {}

  Draft read() && {
    parse();
    if (graphs_ == 0) source_.fail(0, "there is no <graph> element");
    return std::move(graph_).finish();
  }

 private:
  struct Item {
    bool is_edge;
    u32 index;
    std::set<std::string> given{};
  };

  AttributeTable& table(bool of_edges) {
    return of_edges ? graph_.draft.edge_attributes : graph_.draft.vertex_attributes;
  }

  void open(std::string_view name) override {
    text_.clear();
    if (name == "graph" && ++graphs_ > 1) fail("a second <graph>; a file holds one instance");
    if (name == "graph") default_type_ = attribute("defaultedgetype").value_or("undirected");
    if (name == "attributes") declares_edges_ = attribute("class") == "edge";
    if (name == "attribute") declare();
    if (name == "attvalue" && !items_.empty()) take_value(items_.back());
    if (name == "node") {
      const std::string id = required(name, "id");
      items_.push_back({false, graph_.add_node(id, id, offset())});
    } else if (name == "edge") {
      const u32 edge = graph_.add_edge(required(name, "source"), required(name, "target"), offset());
      items_.push_back({true, edge});
      if (const auto weight = attribute("weight")) table(true).add("weight", edge, trim(*weight), offset());
      if (attribute("type").value_or(default_type_) == "directed") graph_.draft.mark_arc(edge);
    }
  }

  void declare() {
    const std::string id = required("attribute", "id");
    const std::string title = attribute("title").value_or(id);
    declared_ = lowercase(title) == "weight" ? "weight" : title;
    if (table(declares_edges_).find(id) != nullptr && id != declared_ &&
        !titles_.at(declares_edges_ ? 1 : 0).contains(id) && is_weight_name(title))
      fail("the attribute of the weights is declared after its first use");
    titles_.at(declares_edges_ ? 1 : 0)[id] = declared_;
  }

  void take_value(Item& item) {
    const std::string id = attribute("for").value_or(attribute("id").value_or(""));
    const auto& titles = titles_.at(item.is_edge ? 1 : 0);
    const std::string& title = titles.contains(id) ? titles.at(id) : id;
    if (title == "networkx_key") return;
    if (is_weight_name(title) && !item.given.insert(title).second && graph_.draft.warnings.empty())
      graph_.draft.warnings.emplace_back("of a weight that changes with time, the last value is used");
    table(item.is_edge).add(title, item.index, trim(attribute("value").value_or("")), offset());
  }

  void close(std::string_view name) override {
    if (name == "default" && !declared_.empty())
      table(declares_edges_).set_fallback(declared_, trim(text_), offset());
    if (name == "node" || name == "edge") items_.pop_back();
  }

  void add_text(std::string_view text) override { text_ += text; }

  ListedGraph graph_;
  std::array<std::map<std::string, std::string>, 2>
      titles_;  ///< By id: of the nodes' attributes, and of the edges'.
  std::vector<Item> items_;
  std::string text_;
  std::string default_type_;
  std::string declared_;  ///< The title of the latest attribute.
  u32 graphs_ = 0;
  bool declares_edges_ = false;
};

}  // namespace

Draft read_gexf(const Source& source) { return Gexf(source).read(); }

}  // namespace congest::formats
