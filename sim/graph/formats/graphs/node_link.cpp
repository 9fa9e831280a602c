// Node-link JSON, as NetworkX and D3 have it.
#include <algorithm>
#include <map>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/json_events.hpp"
#include "sim/graph/formats/text/listed_graph.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class NodeLink final : JsonReader {
 public:
  explicit NodeLink(const Source& source) : JsonReader(source), graph_(source) {}

  Draft read() && {
    parse();
    const auto has = [&](const char* section) { return std::ranges::count(sections_, section) != 0; };
    if (!has("nodes") || has("links") == has("edges"))
      source_.fail(0, "there must be the field 'nodes', and one of 'links' and 'edges'");
    return std::move(graph_).finish();
  }

 private:
  struct Field {
    std::string text;
    bool is_string = false;

    /// The string "1" and the integer 1 are different ids.
    std::string id() const { return is_string ? '"' + text + '"' : text; }
  };

  bool in_list() const {
    return !keys_.empty() && (keys_[0] == "nodes" || keys_[0] == "links" || keys_[0] == "edges");
  }
  bool in_id() const {
    return keys_.size() >= 3 && in_list() &&
           (keys_[2] == "id" || keys_[2] == "source" || keys_[2] == "target");
  }

  void value(Type type, const std::string& text) override {
    if (keys_.empty() || (keys_.size() == 2 && in_list()))
      return demand(type == Type::object, "an object", text);
    if (!in_list()) return;
    if (keys_.size() == 1) return demand(type == Type::array, "an array", text);
    if (keys_.size() == 3) record_[keys_[2]] = {type == Type::array ? "(" : text, type == Type::string};
    if (!in_id() || (keys_[0] == "nodes") != (keys_[2] == "id")) return;
    demand(type != Type::object, "a string, a number or a list of those", text);
    if (keys_.size() == 3) return;
    // A tuple, which is written as Python prints it.
    std::string& tuple = record_[keys_[2]].text;
    tuple += cat(tuple.ends_with('(') ? "" : ", ", type == Type::array    ? "("
                                                   : type == Type::string ? cat('\'', text, '\'')
                                                                          : text);
  }

  void end(Type type) override {
    if (type == Type::array && keys_.size() > 3 && in_id()) record_[keys_[2]].text += ')';
    if (type != Type::object || keys_.size() != 3 || !in_list()) return;
    keys_[0] == "nodes" ? end_node() : end_link();
    record_.clear();
  }

  const Field* first_of(std::initializer_list<const char*> names) const {
    for (const char* name : names)
      if (const auto found = record_.find(name); found != record_.end()) return &found->second;
    return nullptr;
  }

  /// Without ids, links name nodes by their position.
  void end_node() {
    const Field position{cat(graph_.draft.graph().vertices())};
    const Field* const id = first_of({"id"});
    const Field* const name = first_of({"id", "name"});
    const u32 vertex = graph_.add_node((id != nullptr ? *id : position).id(),
                                       (name != nullptr ? *name : position).text, offset());
    if (const Field* weight = first_of({"weight"}))
      graph_.draft.set_weight(vertex, weight->text, source_, offset());
  }

  void end_link() {
    const Field* const one = first_of({"source"});
    const Field* const other = first_of({"target"});
    if (one == nullptr || other == nullptr)
      fail(cat("a record in '", keys_[0], "' lacks 'source' or 'target'"));
    const u32 edge = graph_.add_edge(one->id(), other->id(), offset());
    if (const Field* weight = first_of({"weight", "value"}))
      graph_.draft.add_edge_weight(edge, weight->text, source_, offset());
  }

  ListedGraph graph_;
  std::map<std::string, Field, std::less<>> record_;
};

}  // namespace

Draft read_node_link(const Source& source) { return NodeLink(source).read(); }

}  // namespace congest::formats
