#include "sim/present/blame.hpp"

#include <nlohmann/json.hpp>

#include "sim/support/json.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

bool is_in_word(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || (letter & 0x80) != 0;
}

/// The places after each use of the word, with its blank.
std::vector<std::size_t> places_after(std::string_view word, std::string_view text) {
  std::vector<std::size_t> places;
  for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1))
    if (at == 0 || !is_in_word(text[at - 1])) places.push_back(at + word.size());
  return places;
}

/// A name may have blanks, so the longest that fits is meant.
void add_named(std::string_view text, std::initializer_list<const char*> words, NodeId first, NodeId end,
               const std::function<std::string(NodeId)>& name_of_node, std::map<std::size_t, NodeId>& found) {
  std::map<std::size_t, std::size_t> longest;
  for (const char* word : words)
    for (const std::size_t at : places_after(word, text)) longest[at] = 0;
  for (NodeId node = first; node < end && !longest.empty(); ++node) {
    const std::string name = name_of_node(node);
    for (auto& [at, length] : longest) {
      const std::string_view rest = text.substr(at);
      if (name.size() <= length || !rest.starts_with(name)) continue;
      if (rest.size() > name.size() && is_in_word(rest[name.size()])) continue;
      length = name.size();
      found[at] = node;
    }
  }
}

}  // namespace

Blame blame_in(const TraceReader& trace) {
  const Json record = parse_json(trace.record());
  if (!record.is_object()) return {trace.last_whole_round()};
  if (!record.contains("error")) return {};
  const std::string whole = plain_text(record["error"]);
  const std::string error = whole.substr(0, whole.find('\n'));
  Blame blame{trace.last_whole_round()};
  if (const auto places = places_after("round ", error); !places.empty())
    if (const Round named = std::strtoull(error.c_str() + places[0], nullptr, 10); named != 0)
      blame.round = named;

  const Instance& instance = trace.instance();
  std::map<std::size_t, NodeId> found;
  add_named(
      error, {"node ", "server ", "vertex "}, 0, instance.vertices(),
      [&](NodeId node) { return printable(instance.vertex_name(node)); }, found);
  add_named(
      error, {"client ", "hyperedge "}, instance.vertices(), instance.nodes(trace.header().network),
      [&](NodeId node) { return cat(node - instance.vertices() + 1); }, found);
  for (const auto& [at, node] : found)
    if (std::ranges::count(blame.nodes, node) == 0) blame.nodes.push_back(node);
  return blame;
}

}  // namespace congest::present
