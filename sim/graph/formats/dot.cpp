// DOT, on Graphviz's own parser.
#include <cgraph.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

using GraphPointer = std::unique_ptr<Agraph_t, int (*)(Agraph_t*)>;

// cgraph keeps its state in globals, and its error callback takes no context.
std::mutex parser_mutex;
std::string complaints;

int feed(void* channel, char* buffer, int size) {
  auto& rest = *static_cast<std::string_view*>(channel);
  const std::size_t count = rest.copy(buffer, static_cast<std::size_t>(size));
  rest.remove_prefix(count);
  return static_cast<int>(count);
}

/// The offset just past the string or comment that starts at `at`, or at + 1 if none does.
std::size_t skip_literal(const Source& source, std::size_t at) {
  const std::string_view text = source.text;
  const std::size_t start = at;
  if (text.substr(at).starts_with("//") || text[at] == '#') return std::min(text.find('\n', at), text.size());
  if (text.substr(at).starts_with("/*")) {
    if (const auto end = text.find("*/", at + 2); end != std::string_view::npos) return end + 2;
  } else if (text[at] == '"') {
    for (++at; at < text.size(); at += text[at] == '\\' ? 2U : 1U)
      if (text[at] == '"') return at + 1;
  } else if (text[at] == '<') {
    for (int depth = 0; at < text.size(); ++at) {
      depth += static_cast<int>(text[at] == '<') - static_cast<int>(text[at] == '>');
      if (depth == 0) return at + 1;
    }
  } else {
    return at + 1;
  }
  source.fail(start, "a string or comment is not closed");
}

/// Refuses what cgraph does not survive: deep nesting, and an open string, which also spoils its next parse.
void check_brackets(const Source& source) {
  u32 depth = 0;
  for (std::size_t at = 0; at < source.text.size(); at = skip_literal(source, at)) {
    if (source.text[at] == '{' && ++depth > deepest_nesting)
      source.fail(at, cat("subgraphs are nested deeper than the limit of ", deepest_nesting));
    if (source.text[at] == '}' && depth-- == 0) source.fail(at, "a } without a {");
  }
  if (depth != 0) source.fail(source.text.size(), "the file ends before the closing }");
}

[[noreturn]] void fail_syntax(const Source& source) {
  std::string_view first = complaints;
  first.remove_prefix(std::min(first.size(), first.find("syntax")));
  first = first.substr(0, first.find('\n'));
  u64 line = 1;
  if (const auto at = first.find("line "); at != std::string_view::npos)
    std::from_chars(first.data() + at + 5, first.data() + first.size(), line);
  const auto near = first.find(" near ");
  throw ReadError(cat(source.name, ':', line, ": bad DOT syntax",
                      near == std::string_view::npos ? "" : printable(first.substr(near, 60))),
                  0);
}

GraphPointer parse(const Source& source) {
  static Agiodisc_t io = AgIoDisc;
  static Agdisc_t discipline = AgDefaultDisc;
  io.afread = feed;
  discipline.io = &io;
  complaints.clear();
  agseterrf([](char* text) {
    complaints += text;
    return 0;
  });
  agreseterrors();
  agreadline(1);
  std::string_view rest = source.text;
  GraphPointer graph(agread(&rest, &discipline), agclose);
  // Reading on to the end also leaves nothing in the lexer for the next file.
  bool has_more = false;
  while (graph && GraphPointer(agread(&rest, &discipline), agclose)) has_more = true;
  if (!graph || complaints.find("syntax") != std::string::npos) fail_syntax(source);
  if (has_more) source.fail(source.text.size(), "a second graph; a file holds one instance");
  return graph;
}

}  // namespace

Draft read_dot(const Source& source) {
  check_brackets(source);
  const std::lock_guard lock(parser_mutex);
  const GraphPointer graph = parse(source);
  Draft draft;
  draft.is_graph = true;
  std::unordered_map<Agnode_t*, u32> index;
  std::vector<Agedge_t*> edges;
  std::string weight_key = "weight";
  for (Agnode_t* node = agfstnode(graph.get()); node != nullptr; node = agnxtnode(graph.get(), node)) {
    const u32 vertex = index[node] = draft.add_vertex(agnameof(node));
    if (const char* weight = agget(node, weight_key.data()); weight != nullptr && *weight != '\0') {
      try {
        draft.set_weight(vertex, trim(weight), source, 0);
      } catch (const ReadError&) {
        // cgraph keeps no lines, so look the text up, which is too slow to do for every node.
        const std::size_t at = source.text.find(weight, source.text.find(weight_key));
        draft.set_weight(vertex, trim(weight), source, at);
        throw;
      }
    }
    for (Agedge_t* edge = agfstout(graph.get(), node); edge != nullptr; edge = agnxtout(graph.get(), edge))
      edges.push_back(edge);
  }
  std::ranges::sort(edges, {}, [](Agedge_t* edge) -> u64 { return AGSEQ(edge); });
  for (Agedge_t* edge : edges) {
    if (const char* weight = agget(edge, weight_key.data()); weight != nullptr && *weight != '\0')
      draft.edge_weights.add(draft.graph().hyperedges(), trim(weight), [&] {
        return source.place(source.text.find(weight, source.text.find(weight_key)));
      });
    draft.graph().add_edge({index[agtail(edge)], index[aghead(edge)]});
  }
  return draft;
}

}  // namespace congest::formats
