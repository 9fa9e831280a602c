// Node-link JSON, as NetworkX and D3 have it.
#include <algorithm>
#include <array>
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
    if (is_directed_ == true) graph_.draft.mark_all_arcs();
    if (!is_directed_) graph_.draft.instance.directions = Directions::unsaid;
    if (!chosen_ends().source.empty()) graph_.draft.instance.columns.used = {ends_[0], ends_[1]};
    return std::move(graph_).finish();
  }

 private:
  struct Field {
    std::string text;
    bool is_string = false;
    bool is_null = false;

    /// The string "1" and the integer 1 are different ids.
    std::string id() const { return is_string ? '"' + text + '"' : text; }
  };

  const ColumnRoles& chosen_ends() const { return source_.options.columns; }
  bool in_list() const {
    const std::string_view section = keys_.empty() ? std::string_view() : keys_[0];
    return section == "nodes" || section == "links" || section == "edges";
  }
  bool in_id() const {
    return keys_.size() >= 3 && in_list() &&
           (keys_[2] == "id" || keys_[2] == ends_[0] || keys_[2] == ends_[1]);
  }

  void value(Type type, const std::string& text) override {
    if (keys_.empty() || (keys_.size() == 2 && in_list()))
      return demand(type == Type::object, "an object", text);
    if (keys_.size() == 1 && keys_[0] == "directed") is_directed_ = text == "true";
    if (!in_list()) return;
    if (keys_.size() == 1) return demand(type == Type::array, "an array", text);
    const Field field{type == Type::array ? "(" : text, type == Type::string,
                      type == Type::other && text == "null"};
    // Some programs keep the attributes in an object of their own.
    const bool is_nested =
        keys_.size() >= 3 && (keys_[2] == "data" || keys_[2] == "attrs" || keys_[2] == "attributes");
    if (keys_.size() == 3 && !(is_nested && type == Type::object)) record_[keys_[2]] = field;
    if (keys_.size() == 4 && is_nested && !keys_[3].empty()) nested_[keys_[3]] = field;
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
    nested_.clear();
  }

  /// Takes it out of the record.
  std::optional<Field> take(std::string_view name) {
    const auto found = record_.find(name);
    return found == record_.end() ? std::nullopt : std::optional(std::move(record_.extract(found).mapped()));
  }

  void add_the_rest(AttributeTable& table, u32 item) {
    record_.merge(nested_);
    for (const auto& [name, field] : record_)
      if (!field.is_null) table.add(name, item, field.text, offset());
  }

  /// Without ids, links name nodes by their position or their name.
  void end_node() {
    const Field position{cat(graph_.draft.graph().vertices())};
    const std::optional<Field> id = take("id");
    const std::optional<Field> name = id ? id : take("name");
    const u32 vertex = graph_.add_node(id.value_or(position).id(), name.value_or(position).text, offset());
    if (!id && name) graph_.add_alias(name->id(), vertex);
    add_the_rest(graph_.draft.vertex_attributes, vertex);
  }

  void end_link() {
    const std::optional<Field> one = take(ends_[0]);
    const std::optional<Field> other = take(ends_[1]);
    if (!one || !other)
      fail(cat("a record in '", keys_[0], "' lacks ", quote(ends_[0]), " or ", quote(ends_[1]),
               " (--columns can name other fields as the source and target)"));
    for (const char* identifier : {"id", "key"}) take(identifier);
    add_the_rest(graph_.draft.edge_attributes, graph_.add_edge(one->id(), other->id(), offset()));
  }

  ListedGraph graph_;
  std::array<std::string, 2> ends_{chosen_ends().source.empty() ? "source" : chosen_ends().source,
                                   chosen_ends().source.empty() ? "target" : chosen_ends().target};
  std::map<std::string, Field, std::less<>> record_, nested_;
  std::optional<bool> is_directed_;
};

}  // namespace

Draft read_node_link(const Source& source) { return NodeLink(source).read(); }

}  // namespace congest::formats
