// GML: keys with numbers, strings or [lists].
#include <algorithm>
#include <charconv>
#include <map>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/listed_graph.hpp"
#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// What stands between & and ; as a letter, or "".
std::string entity_text(std::string_view name) {
  static const std::map<std::string_view, const char*> named{
      {"quot", "\""}, {"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"apos", "'"}};
  if (const auto found = named.find(name); found != named.end()) return found->second;
  // The letters of Latin-1 from 160 on, as HTML names them.
  static const std::vector<std::string_view> latin = words_of(
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 "
      "sup3 "
      "acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde "
      "Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute "
      "Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde "
      "auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute "
      "ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml");
  if (const auto found = std::ranges::find(latin, name); found != latin.end())
    return utf8_of(160 + static_cast<u32>(found - latin.begin()));
  if (!name.starts_with('#')) return "";
  const bool is_hex = name.starts_with("#x");
  name.remove_prefix(is_hex ? 2 : 1);
  u32 code = 0;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), code, is_hex ? 16 : 10);
  return parsed.ptr == name.data() + name.size() ? utf8_of(code) : "";
}

std::string without_entities(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at, 12).find(';') : std::string_view::npos;
    const std::string letter =
        length != std::string_view::npos ? entity_text(text.substr(at + 1, length - 1)) : "";
    letter.empty() ? plain += text[at] : plain += letter;
    if (!letter.empty()) at += length;
  }
  return plain;
}

class Gml {
 public:
  explicit Gml(const Source& source) : source_(source), text_(source.text), graph_(source) {}

  Draft read() && {
    u32 graphs = 0;
    read_list(0, [&](std::string_view key, std::string_view value) {
      if (key != "graph" || value != "[") return false;
      if (++graphs > 1) fail("a second graph; a file holds one instance");
      read_graph();
      return true;
    });
    if (graphs == 0) source_.fail(0, "there is no 'graph ['");
    if (is_directed_) graph_.draft.mark_all_arcs();
    name_by_labels(graph_.draft, std::move(labels_));
    return std::move(graph_).finish();
  }

 private:
  using Attributes = std::map<std::string, std::string, std::less<>>;

  [[noreturn]] void fail(const std::string& cause) const { source_.fail(at_, cause); }

  /// Empty at the end of the text. A string keeps its quotes.
  std::string_view token() {
    for (;;) {
      at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
      if (at_ == text_.size()) return "";
      if (text_[at_] != '#') break;
      at_ = std::min(text_.find('\n', at_), text_.size());
    }
    std::size_t end = at_ + 1;
    if (text_[at_] == '"') {
      end = text_.find('"', end);
      if (end++ == std::string_view::npos) fail("a string is not closed");
    } else if (text_[at_] != '[' && text_[at_] != ']') {
      end = std::min(text_.find_first_of(" \t\n[]\"", at_), text_.size());
    }
    const std::size_t start = std::exchange(at_, end);
    return text_.substr(start, end - start);
  }

  /// Calls take(key, value), which returns whether it has read the list that a value of [ opens.
  void read_list(u32 depth, const std::function<bool(std::string_view, std::string_view)>& take) {
    if (depth > deepest_nesting) fail(cat("lists are nested deeper than the limit of ", deepest_nesting));
    for (std::string_view key = token(); key != (depth == 0 ? "" : "]"); key = token()) {
      if (key.empty()) fail("the file ends before a closing ]");
      if (std::isalpha(static_cast<u8>(key[0])) == 0 && key[0] != '_')
        fail(cat("expected a key, but found ", quote(key)));
      const std::string_view value = token();
      if (value.empty() || value == "]") fail(cat("the key ", quote(key), " has no value"));
      if (!take(key, value) && value == "[")
        read_list(depth + 1, [](auto /*key*/, auto /*value*/) { return false; });
    }
  }

  void read_graph() {
    read_list(1, [&](std::string_view key, std::string_view value) {
      if (key == "directed") is_directed_ = value == "1";
      if ((key != "node" && key != "edge") || value != "[") return false;
      const std::size_t start = at_;
      Attributes attributes;
      read_list(2, [&](std::string_view name, std::string_view text) {
        if (text != "[")
          attributes.try_emplace(std::string(name), text[0] == '"'
                                                        ? without_entities(text.substr(1, text.size() - 2))
                                                        : std::string(text));
        return false;
      });
      key == "node" ? add_node(attributes, start) : add_edge(attributes, start);
      return true;
    });
  }

  void add_node(Attributes& node, std::size_t offset) {
    if (!node.contains("id")) source_.fail(offset, "a node has no id");
    const u32 vertex = graph_.add_node(node["id"], node["id"], offset);
    const char* const label = node.contains("label") ? "label" : "name";
    labels_.push_back(node[label]);
    for (const auto& [name, text] : node)
      if (name != "id" && name != label) graph_.draft.vertex_attributes.add(name, vertex, text, offset);
  }

  void add_edge(Attributes& edge, std::size_t offset) {
    if (!edge.contains("source") || !edge.contains("target"))
      source_.fail(offset, "an edge lacks its source or target");
    const u32 index = graph_.add_edge(edge["source"], edge["target"], offset);
    for (const auto& [name, text] : edge)
      if (name != "source" && name != "target" && name != "id" && name != "key")
        graph_.draft.edge_attributes.add(name, index, text, offset);
  }

  const Source& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  ListedGraph graph_;
  std::vector<std::string> labels_;
  bool is_directed_ = false;
};

}  // namespace

Draft read_gml(const Source& source) { return Gml(source).read(); }

}  // namespace congest::formats
