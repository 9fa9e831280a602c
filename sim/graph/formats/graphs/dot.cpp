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
    for (u32 vertex = 0; vertex < vertex_weights_.size(); ++vertex)
      if (const Written* weight = vertex_weights_[vertex]; weight != nullptr && !weight->text.empty())
        draft_.set_weight(vertex, trim(weight->text), source_, weight->offset);
    for (u32 edge = 0; edge < edge_weights_.size(); ++edge)
      if (const Written* weight = edge_weights_[edge]; weight != nullptr && !weight->text.empty())
        draft_.add_edge_weight(edge, trim(weight->text), source_, weight->offset);
    if (!in_.run_on().empty())
      draft_.warnings.push_back(
          cat(quote(in_.run_on()), " starts with a number, so DOT parts it in two; put it in quotes"));
    return std::move(draft_);
  }

 private:
  /// A value of the attribute `weight`.
  struct Written {
    std::string text;
    std::size_t offset;
  };
  /// The graph or a subgraph.
  struct Scope {
    Scope* parent = nullptr;
    const Written* node_default = nullptr;
    const Written* edge_default = nullptr;
    std::set<u32> nodes{};
    std::map<std::string, Scope*> subgraphs{};

    const Written* inherited(const Written* Scope::*fallback) const {
      const Scope* scope = this;
      while (scope->*fallback == nullptr && scope->parent != nullptr) scope = scope->parent;
      return scope->*fallback;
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
    const Written* const weight = read_attributes();
    if (chain.size() == 1 && weight != nullptr)
      for (const u32 vertex : chain[0].listed) vertex_weights_[vertex] = weight;
    for (std::size_t link = 1; link < chain.size(); ++link)
      add_edges(scope, chain[link - 1], chain[link], weight);
  }

  void read_defaults(Scope& scope) {
    const bool of_nodes = in_.accept("node");
    const bool of_edges = !of_nodes && in_.accept("edge");
    if (!of_nodes && !of_edges) in_.expect("graph");
    if (!in_.at("[")) in_.fail_syntax();
    if (const Written* weight = read_attributes(); weight != nullptr && (of_nodes || of_edges))
      (of_nodes ? scope.node_default : scope.edge_default) = weight;
  }

  /// Returns the weight among them, or null.
  const Written* read_attributes() {
    const Written* weight = nullptr;
    while (in_.accept("[")) {
      while (!in_.accept("]")) {
        const std::string key = in_.take_id();
        in_.expect("=");
        const std::size_t offset = in_.offset();
        std::string value = in_.take_id();
        if (key == "weight") weight = &written_.emplace_back(Written{std::move(value), offset});
        if (!in_.accept(",")) in_.accept(";");
      }
    }
    return weight;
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
    if (is_new) {
      draft_.add_vertex(id);
      vertex_weights_.push_back(scope.inherited(&Scope::node_default));
    }
    for (Scope* around = &scope; around->parent != nullptr && around->nodes.insert(entry->second).second;
         around = around->parent)
      source_.allow(++memberships_, "the number of nodes in all subgraphs", in_.offset());
    return entry->second;
  }

  void add_edges(const Scope& scope, const Operand& tails, const Operand& heads, const Written* weight) {
    if (tails.size() == 0 || heads.size() == 0) return;
    source_.allow(pairs_ += tails.size() * heads.size(), "the number of edges", in_.offset());
    const std::vector<u32> all_heads = heads.nodes();
    const Written* const first_weight = weight != nullptr ? weight : scope.inherited(&Scope::edge_default);
    for (const u32 tail : tails.nodes()) {
      for (const u32 head : all_heads) {
        if (const auto earlier = same_strict_edge(tail, head)) {
          if (weight != nullptr) edge_weights_[*earlier] = weight;
          continue;
        }
        draft_.graph().add_edge({tail, head});
        edge_weights_.push_back(first_weight);
      }
    }
  }

  /// In a strict graph a repeated edge is the same one, and its later weight holds.
  std::optional<u32> same_strict_edge(u32 tail, u32 head) {
    if (!is_strict_) return {};
    if (!is_directed_ && head < tail) std::swap(tail, head);
    const auto [entry, is_new] =
        strict_edges_.try_emplace(u64{tail} << 32 | head, draft_.graph().hyperedges());
    return is_new ? std::nullopt : std::optional(entry->second);
  }

  const Source& source_;
  DotTokens in_;
  bool is_strict_ = false;
  bool is_directed_ = false;
  std::list<Scope> scopes_;
  std::list<Written> written_;
  std::unordered_map<std::string, u32> index_;
  std::unordered_map<u64, u32> strict_edges_;
  std::vector<const Written*> vertex_weights_, edge_weights_;
  u64 memberships_ = 0;
  u64 pairs_ = 0;
  Draft draft_;
};

}  // namespace

Draft read_dot(const Source& source) { return Dot(source).read(); }

}  // namespace congest::formats
