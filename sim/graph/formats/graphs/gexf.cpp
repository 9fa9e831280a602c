// GEXF, Gephi's format. Nested nodes are flattened, and times are dropped.
#include <array>
#include <set>

#include "sim/graph/formats/readers.hpp"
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
  /// The declared attributes named `weight`, of nodes or of edges.
  struct Weights {
    std::set<std::string> ids;
    std::optional<std::string> fallback;
  };
  struct Item {
    bool is_edge;
    u32 index;
    std::optional<std::string> weight;
    bool has_value = false;
  };

  void open(std::string_view name) override {
    text_.clear();
    if (name == "graph" && ++graphs_ > 1) fail("a second <graph>; a file holds one instance");
    if (name == "attributes") declares_edges_ = attribute("class") == "edge";
    if (name == "attribute") declare();
    if (name == "attvalue" && !items_.empty()) take_value(items_.back());
    if (name == "node") {
      const std::string id = required(name, "id");
      items_.push_back({false, graph_.add_node(id, id, offset()), weights_[0].fallback});
    } else if (name == "edge") {
      const u32 edge = graph_.add_edge(required(name, "source"), required(name, "target"), offset());
      items_.push_back({true, edge, attribute("weight") ? attribute("weight") : weights_[1].fallback});
    }
  }

  void declare() {
    const std::string id = required("attribute", "id");
    declares_weight_ = lowercase(attribute("title").value_or(id)) == "weight";
    if (!declares_weight_) return;
    const Hypergraph& graph = graph_.draft.graph();
    if ((declares_edges_ ? graph.hyperedges() : graph.vertices()) != 0)
      fail("the attribute of the weights is declared after its first use");
    weights_.at(declares_edges_ ? 1 : 0).ids.insert(id);
  }

  void take_value(Item& item) {
    const std::string id = attribute("for").value_or(attribute("id").value_or(""));
    if (id != "weight" && !weights_.at(item.is_edge ? 1 : 0).ids.contains(id)) return;
    if (std::exchange(item.has_value, true) && graph_.draft.warnings.empty())
      graph_.draft.warnings.emplace_back("of a weight that changes with time, the last value is used");
    item.weight = required("attvalue", "value");
  }

  void close(std::string_view name) override {
    if (name == "default" && declares_weight_) weights_.at(declares_edges_ ? 1 : 0).fallback = trim(text_);
    if (name != "node" && name != "edge") return;
    const Item item = std::move(items_.back());
    items_.pop_back();
    if (!item.weight) return;
    item.is_edge ? graph_.draft.add_edge_weight(item.index, trim(*item.weight), source_, offset())
                 : graph_.draft.set_weight(item.index, trim(*item.weight), source_, offset());
  }

  void add_text(std::string_view text) override { text_ += text; }

  ListedGraph graph_;
  std::array<Weights, 2> weights_;
  std::vector<Item> items_;
  std::string text_;
  u32 graphs_ = 0;
  bool declares_edges_ = false;
  bool declares_weight_ = false;
};

}  // namespace

Draft read_gexf(const Source& source) { return Gexf(source).read(); }

}  // namespace congest::formats
