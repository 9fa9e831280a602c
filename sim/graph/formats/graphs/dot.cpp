// DOT. Graphviz's own parser renames nodes that start with %, fails on long chains, and expands {...} --
// {...} before any limit can apply. Nodes and edges come in the order that it gives them.
#include <algorithm>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>

#include "sim/graph/formats/graphs/dot_tokens.hpp"
#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class Dot {
 public:
  explicit Dot(const Source& source) : source_(source), in_(source) { draft_.is_graph = true; }

  Draft read() && {
    is_strict_ = in_.accept("strict");
    is_directed_ = in_.accept("digraph");
    if (!is_directed_) in_.expect("graph");
    if (in_.at_id()) in_.take_id();
    read_body(scopes_.emplace_back(), 0);
    if (in_.at("strict") || in_.at("graph") || in_.at("digraph"))
      source_.fail(in_.offset(), "a second graph; a file holds one instance");
    in_.expect("");
    if (is_directed_) draft_.mark_all_arcs();
    if (!in_.run_on().empty())
      draft_.warnings.push_back(
          cat(quote(in_.run_on()), " starts with a number, so DOT parts it in two; put it in quotes"));
    return std::move(draft_);
  }

 private:
  struct Written {
    std::string text;
    std::size_t offset;
  };
  using Attributes = std::map<std::string, Written>;
  /// The graph or a subgraph.
  struct Scope {
    Scope* parent = nullptr;
    Attributes node_defaults{};
    Attributes edge_defaults{};
    std::set<u32> nodes{};
    std::map<std::string, Scope*> subgraphs{};

    /// Those given, and for the rest the nearest default.
    Attributes with(Attributes given, Attributes Scope::*defaults) const {
      for (const Scope* scope = this; scope != nullptr; scope = scope->parent)
        given.insert((scope->*defaults).begin(), (scope->*defaults).end());
      return given;
    }
  };
  /// What stands beside an edge operator.
  struct Operand {
    std::vector<u32> listed;
    const Scope* subgraph = nullptr;

    u64 size() const { return subgraph != nullptr ? subgraph->nodes.size() : listed.size(); }
    std::vector<u32> nodes() const {
      return subgraph != nullptr ? std::vector(subgraph->nodes.begin(), subgraph->nodes.end()) : listed;
    }
  };

  void read_body(Scope& scope, u32 depth) {
    if (depth >= deepest_nesting)
      source_.fail(in_.offset(), cat("subgraphs are nested deeper than the limit of ", deepest_nesting));
    in_.expect("{");
    while (!in_.accept("}")) {
      read_statement(scope, depth);
      in_.accept(";");
    }
  }

  void read_statement(Scope& scope, u32 depth) {
    if (in_.at("graph") || in_.at("node") || in_.at("edge")) return read_defaults(scope);
    std::vector<Operand> chain;
    if (in_.at_id()) {
      std::string id = in_.take_id();
      if (in_.accept("=")) return void(in_.take_id());
      chain.push_back(read_nodes(scope, std::move(id)));
    } else {
      chain.push_back(read_subgraph(scope, depth));
    }
    while (in_.accept(is_directed_ ? "->" : "--"))
      chain.push_back(in_.at_id() ? read_nodes(scope, in_.take_id()) : read_subgraph(scope, depth));
    const Attributes attributes = read_attributes();
    if (chain.size() == 1)
      for (const u32 vertex : chain[0].listed) set(draft_.vertex_attributes, vertex, attributes);
    for (std::size_t link = 1; link < chain.size(); ++link)
      add_edges(scope, chain[link - 1], chain[link], attributes);
  }

  /// An empty value is none.
  void set(AttributeTable& table, u32 item, const Attributes& attributes) {
    // One default can reach any number of nodes and edges.
    source_.allow((values_ += attributes.size()) / 2, "the number of attribute values, in pairs,",
                  in_.offset());
    for (const auto& [name, value] : attributes)
      if (!value.text.empty() && name != "key") table.add(name, item, trim(value.text), value.offset);
  }

  void read_defaults(Scope& scope) {
    const bool of_nodes = in_.accept("node");
    const bool of_edges = !of_nodes && in_.accept("edge");
    if (!of_nodes && !of_edges) in_.expect("graph");
    if (!in_.at("[")) in_.fail_syntax();
    for (auto& [name, value] : read_attributes())
      if (of_nodes || of_edges)
        (of_nodes ? scope.node_defaults : scope.edge_defaults)[name] = std::move(value);
  }

  Attributes read_attributes() {
    Attributes attributes;
    while (in_.accept("[")) {
      while (!in_.accept("]")) {
        const std::string name = in_.take_id();
        in_.expect("=");
        const std::size_t offset = in_.offset();
        attributes[name] = {in_.take_id(), offset};
        if (!in_.accept(",")) in_.accept(";");
      }
    }
    return attributes;
  }

  Operand read_nodes(Scope& scope, std::string id) {
    Operand operand;
    for (;; id = in_.take_id()) {
      operand.listed.push_back(mention(scope, id));
      for (int ports = 0; ports < 2 && in_.accept(":"); ++ports) in_.take_id();
      if (!in_.accept(",")) return operand;
    }
  }

  Operand read_subgraph(Scope& scope, u32 depth) {
    Scope* anonymous = nullptr;
    Scope*& subgraph = in_.accept("subgraph") && in_.at_id() ? scope.subgraphs[in_.take_id()] : anonymous;
    if (subgraph == nullptr) subgraph = &scopes_.emplace_back(Scope{&scope});
    read_body(*subgraph, depth + 1);
    return {{}, subgraph};
  }

  u32 mention(Scope& scope, const std::string& id) {
    const auto [entry, is_new] = index_.try_emplace(id, draft_.graph().vertices());
    if (is_new) set(draft_.vertex_attributes, draft_.add_vertex(id), scope.with({}, &Scope::node_defaults));
    for (Scope* around = &scope; around->parent != nullptr && around->nodes.insert(entry->second).second;
         around = around->parent)
      source_.allow(++memberships_, "the number of nodes in all subgraphs", in_.offset());
    return entry->second;
  }

  void add_edges(const Scope& scope, const Operand& tails, const Operand& heads, const Attributes& given) {
    if (tails.size() == 0 || heads.size() == 0) return;
    source_.allow(pairs_ += tails.size() * heads.size(), "the number of edges", in_.offset());
    const std::vector<u32> all_heads = heads.nodes();
    const Attributes all = scope.with(given, &Scope::edge_defaults);
    for (const u32 tail : tails.nodes()) {
      for (const u32 head : all_heads) {
        const auto earlier = same_edge(tail, head, given);
        set(draft_.edge_attributes, earlier.value_or(draft_.graph().hyperedges()), earlier ? given : all);
        if (!earlier) draft_.graph().add_edge({tail, head});
      }
    }
  }

  /// An edge is the same as an earlier one between its ends if it has that one's key, or if the graph is
  /// strict. Its later attributes then hold.
  std::optional<u32> same_edge(u32 tail, u32 head, const Attributes& given) {
    const auto key = given.find("key");
    if (!is_strict_ && key == given.end()) return {};
    if (!is_directed_ && head < tail) std::swap(tail, head);
    auto& edges = known_edges_[is_strict_ ? "" : key->second.text];
    const auto [entry, is_new] = edges.try_emplace(u64{tail} << 32 | head, draft_.graph().hyperedges());
    return is_new ? std::nullopt : std::optional(entry->second);
  }

  const Source& source_;
  DotTokens in_;
  bool is_strict_ = false;
  bool is_directed_ = false;
  std::list<Scope> scopes_;
  std::unordered_map<std::string, u32> index_;
  std::map<std::string, std::unordered_map<u64, u32>> known_edges_;  ///< By key and ends.
  u64 values_ = 0;
  u64 memberships_ = 0;
  u64 pairs_ = 0;
  Draft draft_;
};

}  // namespace

Draft read_dot(const Source& source) { return Dot(source).read(); }

}  // namespace congest::formats
