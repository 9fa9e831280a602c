// The Hypergraph Interchange Format.
#include <algorithm>
#include <optional>
#include <unordered_map>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/json_events.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class Hif final : JsonReader {
 public:
  explicit Hif(const Source& source) : JsonReader(source) {}

  Draft read() && {
    parse();
    if (std::ranges::count(sections_, "incidences") == 0)
      source_.fail(0, "the field 'incidences' is missing");
    for (Edge& edge : edges_) {
      if (edge.members.empty())
        source_.fail(edge.offset, cat("hyperedge ", quote(edge.name), " is empty, so no cover exists"));
      if (edge.members.size() == 2 && edge.head && edge.has_tail) {
        // The order of the members is the file's, unless it has a meaning.
        if (source_.options.directed && edge.members[0] == edge.head)
          std::swap(edge.members[0], edge.members[1]);
        draft_.mark_arc(draft_.graph().hyperedges());
      }
      draft_.graph().add_edge(edge.members);
    }
    return std::move(draft_);
  }

 private:
  /// The string "1" and the integer 1 are different ids, so the first letter keeps the type.
  using Id = std::string;
  struct Edge {
    std::string name;
    std::size_t offset;
    std::vector<u32> members;
    std::optional<u32> head{};
    bool has_tail = false;
  };

  bool in_list() const { return is_list(keys_[0]); }
  static bool is_list(std::string_view key) {
    return key == "incidences" || key == "nodes" || key == "edges";
  }

  void end(Type type) override {
    if (type == Type::object && keys_.size() == 3 && in_list()) end_record();
  }

  void value(Type type, const std::string& text) override {
    if (keys_.empty() || (keys_.size() == 2 && in_list())) {
      demand(type == Type::object, "an object", text);
    } else if (keys_.size() == 1) {
      section(type, text);
    } else if (keys_.size() == 3 && in_list()) {
      field(type, text);
    } else if (keys_.size() == 4 && (keys_[0] == "nodes" || keys_[0] == "edges") && text != "null") {
      if (keys_[3] != "weight") attributes_.emplace_back(keys_[3], text);
      if (keys_[3] == "weight" && !weight_) weight_ = text;
    }
  }

  void section(Type type, const std::string& text) const {
    if (in_list()) return demand(type == Type::array, "an array", text);
    if (keys_[0] == "metadata") return demand(type == Type::object, "an object", text);
    if (keys_[0] != "network-type")
      fail(unknown("field", keys_[0], {"incidences", "nodes", "edges", "metadata", "network-type"}));
    demand(text == "undirected" || text == "directed" || text == "asc", "undirected, directed or asc", text);
  }

  void field(Type type, const std::string& text) {
    const std::string_view list = keys_[0];
    const std::string_view name = keys_[2];
    if ((name == "node" && list != "edges") || (name == "edge" && list != "nodes")) {
      demand(type == Type::string || type == Type::integer, "a string or an integer", text);
      (name == "node" ? node_ : edge_) = (type == Type::string ? 's' : 'i') + text;
    } else if (name == "weight") {
      demand(type == Type::integer || type == Type::real, "a number", text);
      if (list != "incidences") weight_ = text;
    } else if (name == "attrs") {
      demand(type == Type::object, "an object", text);
    } else if (name == "direction" && list == "incidences") {
      demand(text == "head" || text == "tail", "head or tail", text);
      direction_ = text;
    } else {
      fail(cat("a record in '", list, "' has no field ", quote(name)));
    }
  }

  u32 vertex_of(const Id& id) {
    if (id.empty()) fail(cat("a record in '", keys_[0], "' lacks the field 'node'"));
    const auto [entry, is_new] = vertex_index_.try_emplace(id, draft_.graph().vertices());
    if (is_new) draft_.add_vertex(id.substr(1));
    if (is_new && vertex_index_.contains((id[0] == 's' ? 'i' : 's') + id.substr(1)))
      draft_.notes = {cat("the string and the integer ", quote(id.substr(1)), " are taken as two vertices")};
    return entry->second;
  }

  Edge& edge_of(const Id& id) {
    if (id.empty()) fail(cat("a record in '", keys_[0], "' lacks the field 'edge'"));
    const auto [entry, is_new] = edge_index_.try_emplace(id, edges_.size());
    if (is_new) edges_.push_back({id.substr(1), offset(), {}});
    return edges_[entry->second];
  }

  void add_attributes(AttributeTable& table, u32 item) {
    for (const auto& [name, text] : attributes_) table.add(name, item, text, offset());
    if (weight_) table.add("weight", item, *weight_, offset());
  }

  void end_record() {
    if (keys_[0] == "incidences") {
      const u32 vertex = vertex_of(node_);
      Edge& edge = edge_of(edge_);
      edge.members.push_back(vertex);
      if (direction_ == "head") edge.head = vertex;
      if (direction_ == "tail") edge.has_tail = true;
    } else if (keys_[0] == "edges") {
      edge_of(edge_);
      add_attributes(draft_.edge_attributes, static_cast<u32>(edge_index_[edge_]));
    } else {
      const u32 vertex = vertex_of(node_);
      if (weight_ && weight_texts_.try_emplace(vertex, *weight_).first->second != *weight_)
        fail(cat("node ", quote(node_.substr(1)), " has two different weights"));
      add_attributes(draft_.vertex_attributes, vertex);
    }
    for (std::string* field : {&node_, &edge_, &direction_}) field->clear();
    weight_.reset();
    attributes_.clear();
  }

  Id node_, edge_;
  std::string direction_;
  std::optional<std::string> weight_;
  std::vector<std::pair<std::string, std::string>> attributes_;
  std::unordered_map<Id, u32> vertex_index_;
  std::unordered_map<Id, std::size_t> edge_index_;
  std::unordered_map<u32, std::string> weight_texts_;
  std::vector<Edge> edges_;
  Draft draft_;
};

}  // namespace

Draft read_hif(const Source& source) { return Hif(source).read(); }

}  // namespace congest::formats
