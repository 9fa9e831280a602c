#include "sim/graph/formats/formats.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/graph/formats/archived.hpp"
#include "sim/graph/formats/attribute_rules.hpp"
#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/writers.hpp"
#include "sim/support/files/decode.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

constexpr std::array packed_extensions{"gz", "xz", "zst", "bz2", "zip", "tgz", "tar"};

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

u64 arcs_of(const Instance& instance) {
  return 2 * u64{instance.graph.hyperedges()} -
         static_cast<u64>(std::ranges::count(instance.is_one_way, true));
}

bool has_only_pairs(const Hypergraph& graph) {
  return std::ranges::adjacent_find(graph.first, [](u32 one, u32 next) { return next - one > 2; }) ==
         graph.first.end();
}

/// Also keeps the directions, or finds out whether dropping them loses anything.
void merge_edges(formats::Draft& draft, bool keeps_directions) {
  Instance& instance = draft.instance;
  if (keeps_directions && instance.directions == Directions::unsaid) draft.mark_all_arcs();
  const bool has_arcs = !draft.is_arc.empty();
  if (keeps_directions && has_only_pairs(instance.graph)) {
    draft.is_arc.resize(instance.graph.hyperedges());
    make_directed(instance, std::move(draft.is_arc));
    const u64 arcs = arcs_of(instance);
    merge_repeated_edges(instance);
    if (arcs != arcs_of(instance))
      draft.notes.push_back(cat("merged ", counted(arcs - arcs_of(instance), "repeated arc")));
    return;
  }
  if (has_arcs) instance.directions = Directions::dropped;
  if (has_arcs && draft.is_graph) make_directed(instance, std::move(draft.is_arc));
  const u32 merged = draft.is_graph              ? merge_repeated_edges(instance)
                     : draft.plain_edges.empty() ? 0
                                                 : merge_repeated_edges(instance, draft.plain_edges);
  drop_directions(instance);
  if (merged != 0 && !(draft.lists_edges_twice && instance.directions == Directions::none))
    draft.notes.push_back(cat("merged ", counted(merged, "repeated edge")));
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
  formats::settle_attributes(draft, source);
  merge_edges(draft, source.options.directed);
}

void require_pairs(const Instance& instance, const char* purpose) {
  if (!has_only_pairs(instance.graph))
    throw InputError(cat(instance.name, ": ", purpose, " needs a graph, but ", why_not_a_graph(instance)));
}

void take_edges_as_arcs(Instance& instance) {
  require_pairs(instance, "--directed");
  if (instance.directions != Directions::none)
    throw InputError(instance.name +
                     ": the instance was read without directions; ask for them where it is read");
  make_directed(instance, std::vector<bool>(instance.graph.hyperedges(), false));
}

std::string shown_name(const std::string& path) { return path == "-" ? "stdin" : printable(path); }

Instance instance_in(const formats::Source& source) {
  ReadOptions options = source.options;
  formats::Draft draft = source.format_was_named ? formats::read_as(format_named(options.format), source)
                                                 : detect_and_read(source);
  draft.instance.name = file_name(source.name);
  formats::complete(draft, source);
  options.dominating_set |= draft.is_dominating_set;
  pose(draft.instance, options);
  return std::move(draft.instance);
}

}  // namespace

void formats::complete(Draft& draft, const Source& source) {
  apply_common_rules(draft, source);
  if (draft.has_rounded_weights) draft.warnings.push_back(draft.rounding());
  for (const std::string& note : draft.notes) log::note(cat(source.name, ": ", note));
  for (const std::string& doubt : draft.warnings) log::warning(cat(source.name, ": ", doubt));
}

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
      {"matrix", "rows of numbers, perhaps with names; a square matrix is a graph", {}, read_matrix, nullptr},
      {"matrix-rows", "the same, a hyperedge per row", {}, read_matrix_rows, nullptr},
      {"edgelist",
       "two vertices per line, and perhaps a weight: SNAP, KONECT, NetworkX, CSV",
       {"edgelist", "edges", "el", "csv", "tsv"},
       read_edgelist,
       write_edgelist},
      {"graphml", "GraphML, with hyperedges", {"graphml", "xml"}, read_graphml, write_graphml},
      {"dot", "Graphviz DOT", {"dot", "gv"}, read_dot, write_dot},
      {"hif", "Hypergraph Interchange Format", {"json", "hif"}, read_hif, write_hif},
      {"hyperedges", "a hyperedge per line, with no header", {"dat"}, read_hyperedges, nullptr},
      {"sets", "a line per set, with its cost and its elements from 0", {}, read_sets, nullptr},
      {"incidence", "a vertex and a hyperedge per line", {}, read_incidence, nullptr},
      {"mps", "a covering model in MPS", {"mps"}, read_mps, nullptr},
      {"lp", "a covering model in the LP format of CPLEX", {"lp"}, read_lp, nullptr},
      {"stp", "SteinLib and PACE 2018", {"stp"}, read_stp, nullptr},
      {"gml", "GML", {"gml"}, read_gml, write_gml},
      {"gexf", "Gephi's GEXF", {"gexf"}, read_gexf, nullptr},
      {"pajek", "Pajek", {"net", "pajek"}, read_pajek, nullptr},
      {"node-link", "node-link JSON of NetworkX and D3", {"json"}, read_node_link, nullptr},
      {"adjlist", "a vertex and its neighbours per line", {"adjlist"}, read_adjlist, nullptr},
      {"graph6", "nauty's graph6 and sparse6", {"g6", "s6", "graph6"}, read_graph6, write_graph6}};
  return table;
}

const Format& format_named(std::string_view name) {
  const auto found = std::ranges::find(all_formats(), name, &Format::name);
  if (found == all_formats().end()) throw InputError(unknown("format", name, names_of(all_formats())));
  return *found;
}

std::vector<const Format*> formats_for_path(std::string_view path) {
  std::vector<std::string> parts = split(lowercase(path), '.');
  for (const char* wrapper : packed_extensions)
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
  return instance_in({text.empty() ? "" : text, shown_name(path), !options.format.empty(), "", options});
}

Instance read_instance(const std::string& path, const ReadOptions& options) {
  const std::string name = shown_name(path);
  const auto [member, text] = formats::instance_text(read_bytes(path, largest_file), name, options.format);
  return instance_in({text, name, !options.format.empty(), member, options});
}

void pose(Instance& instance, const ReadOptions& options) {
  Hypergraph& graph = instance.graph;
  if (options.dominating_set && (options.directed || instance.is_directed()))
    throw InputError(instance.name + ": a dominating set is posed on an undirected graph");
  if (options.directed && !instance.is_directed()) take_edges_as_arcs(instance);
  if (options.dominating_set) {
    require_pairs(instance, "a dominating set");
    graph = closed_neighbourhoods(graph);
    instance.edge_weights = {};
    instance.edge_inputs.clear();
    instance.columns.used.weight.clear();
    instance.directions = Directions::none;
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
  const auto is_packed = [&](const char* extension) { return path.ends_with(cat('.', extension)); };
  if (chosen.empty() || chosen[0]->write == nullptr || std::ranges::any_of(packed_extensions, is_packed))
    throw InputError(cat(printable(path), ": cannot write that format; use --format with one of ",
                         join(writable), ", uncompressed"));
  for (const std::string& caveat : {instance.edge_weights.fault, instance.edge_weights.warning})
    if (!caveat.empty()) log::warning(caveat);
  AtomicFile file(path);
  const bool is_table = chosen[0]->name == "edgelist" && (path.ends_with(".csv") || path.ends_with(".tsv"));
  is_table ? formats::write_edge_table(file.out(), instance, path.ends_with(".csv") ? ',' : '\t')
           : chosen[0]->write(file.out(), instance);
  file.commit();
}

}  // namespace congest
