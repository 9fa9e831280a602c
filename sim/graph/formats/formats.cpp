#include "sim/graph/formats/formats.hpp"

#include <algorithm>
#include <utility>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/writers.hpp"
#include "sim/support/decode.hpp"
#include "sim/support/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Returns how many pins went.
u64 remove_repeated_pins(Hypergraph& graph) {
  constexpr u32 longest_to_scan = 8;
  std::vector<u32> last_edge;
  u32 written = 0;
  for (u32 edge = 0, pin = 0; edge < graph.hyperedges(); ++edge) {
    const u32 begin = written;
    const u32 end = graph.first[edge + 1];
    const bool is_short = end - pin <= longest_to_scan;
    if (!is_short) last_edge.resize(graph.vertices());
    for (; pin < end; ++pin) {
      const u32 vertex = graph.pins[pin];
      const u32* const kept = graph.pins.data();
      const bool repeated = is_short ? std::find(kept + begin, kept + written, vertex) != kept + written
                                     : std::exchange(last_edge[vertex], edge + 1) == edge + 1;
      if (!repeated) graph.pins[written++] = vertex;
    }
    graph.first[edge + 1] = written;
  }
  const u64 removed = graph.pins.size() - written;
  graph.pins.resize(written);
  return removed;
}

std::vector<bool> loops_of(const Hypergraph& graph) {
  std::vector<bool> is_loop(graph.hyperedges());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (graph.members(edge).size() == 1) is_loop[edge] = true;
  return is_loop;
}

void apply_common_rules(formats::Draft& draft, const formats::Source& source) {
  Hypergraph& graph = draft.graph();
  if (graph.pins.size() > most_pins)
    source.fail(0, cat("more than the limit of ", counted(most_pins, "pin")));
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (graph.members(edge).empty())
      throw InputError(cat(source.name, ": hyperedge ", edge + 1, " is empty, so no cover exists"));
  if (const u64 repeats = remove_repeated_pins(graph); repeats != 0 && !draft.is_graph)
    draft.notes.push_back(cat("dropped ", counted(repeats, "repeat"), " of a vertex within a hyperedge"));
  draft.instance.edge_weights = std::exchange(draft.edge_weights, {}).finish(graph, source.name);
  if (!draft.is_graph) return;
  if (const u32 merged = merge_repeated_edges(draft.instance); merged != 0)
    draft.notes.push_back(cat("merged ", counted(merged, "repeated edge")));
}

}  // namespace

const std::vector<Format>& all_formats() {
  using namespace formats;
  static const std::vector<Format> table{
      {"orlib", "OR-Library set cover, row by row", {"txt", "scp"}, read_orlib, nullptr},
      {"rail", "OR-Library set cover, column by column", {"txt"}, read_rail, nullptr},
      {"steiner", "Steiner triples", {}, read_steiner, nullptr},
      {"hmetis", "hMETIS hypergraph", {"hgr", "hmetis"}, read_hmetis, write_hmetis},
      {"pace", "PACE hitting set, dominating set or vertex cover", {"gr", "hgr"}, read_pace, nullptr},
      {"dimacs", "DIMACS graph", {"dimacs", "col", "clq", "mis"}, read_dimacs, write_dimacs},
      {"metis", "METIS graph", {"graph", "mgraph", "metis"}, read_metis, nullptr},
      {"mtx", "Matrix Market; a square matrix is a graph", {"mtx"}, read_mtx, nullptr},
      {"mtx-rows", "Matrix Market, a hyperedge per row", {}, read_mtx_rows, nullptr},
      {"edgelist",
       "two vertices per line: SNAP, CSV",
       {"edgelist", "edges", "el", "csv", "tsv"},
       read_edgelist,
       nullptr},
      {"graphml", "GraphML, with hyperedges", {"graphml", "xml"}, read_graphml, write_graphml},
      {"dot", "Graphviz DOT", {"dot", "gv"}, read_dot, write_dot},
      {"hif", "Hypergraph Interchange Format", {"json", "hif"}, read_hif, write_hif}};
  return table;
}

const Format& format_named(std::string_view name) {
  const auto found = std::ranges::find(all_formats(), name, &Format::name);
  if (found == all_formats().end()) throw InputError(unknown("format", name, names_of(all_formats())));
  return *found;
}

std::vector<const Format*> formats_for_path(std::string_view path) {
  std::vector<std::string> parts = split(lowercase(path), '.');
  for (const char* wrapper : {"gz", "xz", "zst", "tar"})
    if (parts.size() > 1 && parts.back() == wrapper) parts.pop_back();
  std::vector<const Format*> found;
  if (parts.size() < 2) return found;
  const std::string extension = parts.back();
  for (const Format& format : all_formats())
    if (std::ranges::count(format.extensions, extension) != 0 ||
        (format.name == "steiner" && !extension.empty() &&
         extension.find_first_not_of("0123456789") == std::string::npos))
      found.push_back(&format);
  return found;
}

Instance parse_instance(std::string_view text, const std::string& path, const ReadOptions& options) {
  const formats::Source source{text, path == "-" ? "stdin" : printable(path), !options.format.empty()};
  formats::Draft draft = source.format_was_named ? formats::read_as(format_named(options.format), source)
                                                 : detect_and_read(source);
  apply_common_rules(draft, source);
  for (const std::string& note : draft.notes) log::note(cat(source.name, ": ", note));
  draft.instance.name = file_name(source.name);
  pose(draft.instance, {"", options.drop_self_loops, options.dominating_set || draft.is_dominating_set});
  return std::move(draft.instance);
}

Instance read_instance(const std::string& path, const ReadOptions& options) {
  return parse_instance(read_text(path), path, options);
}

void pose(Instance& instance, const ReadOptions& options) {
  Hypergraph& graph = instance.graph;
  if (options.dominating_set) {
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
      if (graph.members(edge).size() > 2)
        throw InputError(
            cat(instance.name, ": a dominating set needs a graph, but ", why_not_a_graph(instance)));
    graph = closed_neighbourhoods(graph);
    instance.edge_weights = {};
    return;
  }
  const std::vector<bool> is_loop = loops_of(graph);
  const auto loops = static_cast<u64>(std::count(is_loop.begin(), is_loop.end(), true));
  if (options.drop_self_loops && loops != 0) remove_edges(instance, is_loop);
  note_loops(instance.name, loops, options);
}

void note_loops(const std::string& name, u64 loops, const ReadOptions& options) {
  if (loops == 0) return;
  const std::string what =
      counted(loops, "self-loop (one-vertex hyperedge)", "self-loops (one-vertex hyperedges)");
  log::note(
      options.drop_self_loops
          ? cat(name, ": dropped ", what)
          : cat(name, ": kept ", what, "; such a vertex is forced into the cover, unless --self-loops drop"));
}

void write_instance(const Instance& instance, const std::string& path, const std::string& format) {
  std::vector<std::string> writable;
  for (const Format& candidate : all_formats())
    if (candidate.write != nullptr) writable.push_back(candidate.name);
  std::vector<const Format*> chosen = formats_for_path(path);
  if (!format.empty() || path == "-") chosen = {&format_named(format.empty() ? "hmetis" : format)};
  if (chosen.empty() || chosen[0]->write == nullptr || path.ends_with(".gz") || path.ends_with(".xz") ||
      path.ends_with(".zst"))
    throw InputError(cat(printable(path), ": cannot write that format; use --format with one of ",
                         join(writable), ", uncompressed"));
  for (const std::string& caveat : {instance.edge_weights.fault, instance.edge_weights.warning})
    if (!caveat.empty()) log::warning(caveat);
  AtomicFile file(path);
  chosen[0]->write(file.out(), instance);
  file.commit();
}

}  // namespace congest
