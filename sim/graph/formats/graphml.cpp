// GraphML, on Expat: Boost's reader knows no hyperedges, and refuses the untyped keys of yEd.
#include <expat.h>

#include <algorithm>
#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <unordered_map>

#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class GraphMl {
 public:
  explicit GraphMl(const Source& source)
      : source_(source), parser_(XML_ParserCreateNS("UTF-8", ' '), XML_ParserFree) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), handler<&GraphMl::open, const char*, const char**>,
                          handler<&GraphMl::close, const char*>);
    XML_SetCharacterDataHandler(parser_.get(), handler<&GraphMl::add_text, const char*, int>);
  }

  Draft read() && {
    start_ = std::min(source_.text.size(), source_.text.find_first_not_of(" \t\n"));
    std::string_view rest = source_.text.substr(start_);
    do {
      const std::string_view piece = rest.substr(0, 1 << 24);
      rest.remove_prefix(piece.size());
      const auto status =
          XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), rest.empty() ? 1 : 0);
      if (error_) std::rethrow_exception(error_);
      if (status != XML_STATUS_OK) fail(cat("bad XML: ", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    } while (!rest.empty());
    if (graphs_ == 0) source_.fail(0, "there is no <graph> element");
    for (const auto& [name, offset] : ends_) {
      const auto found = index_.find(name);
      if (found == index_.end()) source_.fail(offset, cat("no <node> has the id ", quote(name)));
      draft_.graph().pins.push_back(found->second);
    }
    draft_.is_graph = !has_hyperedges_;
    return std::move(draft_);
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

  /// An exception must not pass through Expat, which is C.
  template <auto method, class... Arguments>
  static void handler(void* data, Arguments... arguments) {
    auto& self = *static_cast<GraphMl*>(data);
    try {
      if (!self.error_) (self.*method)(arguments...);
    } catch (...) {
      self.error_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  std::size_t offset() const {
    return start_ + static_cast<std::size_t>(std::max<XML_Index>(0, XML_GetCurrentByteIndex(parser_.get())));
  }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }

  std::optional<std::string> attribute(std::string_view name) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2)
      if (name == pair[0]) return pair[1];
    return {};
  }

  std::string required(std::string_view element, std::string_view name) const {
    if (auto value = attribute(name)) return std::move(*value);
    fail(cat('<', element, "> lacks the attribute ", name));
  }

  void open(const char* qualified, const char** attributes) {
    if (open_.size() == deepest_nesting)
      fail(cat("elements are nested deeper than the limit of ", deepest_nesting));
    attributes_ = attributes;
    const std::string_view full = qualified;
    const std::string_view name = full.substr(full.rfind(' ') + 1);
    if (open_.empty() && name != "graphml")
      fail(cat("the root element is ", quote(name), " and not graphml"));
    const Open parent = open_.empty() ? Open{Element::other, 0} : open_.back();
    const bool in_data = parent.element == Element::foreign || has_text(parent.element);
    open_.push_back({in_data ? Element::foreign : classify(name, parent.element), parent.index});
    if (open_.back().element == Element::node) open_.back().index = add_node();
    if (open_.back().element == Element::edge) open_.back().index = add_edge();
    if (!in_data) text_.clear();
  }

  Element classify(std::string_view name, Element parent) {
    if (name == "node") return Element::node;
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
    if (node_keys_.takes_next_fallback && !index_.empty()) fail(cat(too_late, "node"));
    if (!ends_.empty()) draft_.edge_weights.refuse(cat(source_.place(offset()), ": ", too_late, "edge"));
    return Element::weight_key;
  }

  u32 add_node() {
    const std::string id = required("node", "id");
    if (!index_.try_emplace(id, draft_.graph().vertices()).second)
      fail(cat("a second node has the id ", quote(id)));
    const u32 vertex = draft_.add_vertex(id);
    if (node_keys_.fallback)
      draft_.set_weight(vertex, *node_keys_.fallback, source_, node_keys_.fallback_offset);
    return vertex;
  }

  /// Edges are merged here, since in a file with hyperedges only they are.
  u32 add_edge() {
    const std::string one = required("edge", "source");
    const std::string other = required("edge", "target");
    const auto [entry, is_new] = pairs_.try_emplace(std::minmax(one, other), draft_.graph().hyperedges());
    if (!is_new) {
      draft_.notes = {cat("merged ", counted(++merged_, "repeated edge"))};
      return entry->second;
    }
    ends_.emplace_back(one, offset());
    ends_.emplace_back(other, offset());
    draft_.graph().first.push_back(static_cast<u32>(ends_.size()));
    return entry->second;
  }

  void close(const char* /*name*/) {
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
    ends_.insert(ends_.end(), endpoints_.begin(), endpoints_.end());
    endpoints_.clear();
    draft_.graph().first.push_back(static_cast<u32>(ends_.size()));
  }

  void add_text(const char* text, int length) {
    if (has_text(open_.back().element)) text_.append(text, static_cast<std::size_t>(length));
  }

  const Source& source_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::size_t start_ = 0;
  std::exception_ptr error_;
  const char** attributes_ = nullptr;
  std::vector<Open> open_;
  std::string text_;
  WeightKeys node_keys_, edge_keys_, hyperedge_keys_;
  std::unordered_map<std::string, u32> index_;
  std::map<std::pair<std::string, std::string>, u32> pairs_;
  /// By name, with the place in the file: an edge may come before its nodes.
  std::vector<std::pair<std::string, std::size_t>> ends_, endpoints_;
  u32 graphs_ = 0;
  u64 merged_ = 0;
  bool has_hyperedges_ = false;
  Draft draft_;
};

}  // namespace

Draft read_graphml(const Source& source) { return GraphMl(source).read(); }

}  // namespace congest::formats
