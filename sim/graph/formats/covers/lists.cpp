// The layouts with a list on each line: hyperedges, sets, neighbours, or one vertex and one hyperedge.
#include <algorithm>
#include <unordered_set>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/edge_layout.hpp"
#include "sim/graph/formats/text/rows.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// A hyperedge for each row.
Draft read_rows_as_lists(const Source& source, Rows& rows) {
  Draft draft{.evidence = Evidence::none, .is_later_addition = true};
  std::vector<std::string_view> mentions;
  while (rows.next()) {
    if (std::ranges::count(rows.fields(), "") != 0) source.fail(rows.offset(), "a vertex's name is empty");
    mentions.insert(mentions.end(), rows.fields().begin(), rows.fields().end());
    draft.graph().first.push_back(static_cast<u32>(mentions.size()));
  }
  add_mentioned(draft, source, mentions);
  const auto numbers =
      std::ranges::count_if(mentions, [](std::string_view name) { return parse_real(name).has_value(); });
  const auto is_whole = [](std::string_view name) { return whole_id(name).has_value(); };
  if (numbers != 0 && !std::ranges::all_of(mentions, is_whole)) draft.evidence = Evidence::against;
  if (!rows.doubt().empty()) draft.warnings.push_back(rows.doubt());
  return draft;
}

std::optional<std::array<std::size_t, 2>> incidence_columns(const std::vector<std::string_view>& heading) {
  const auto vertex = find_column(heading, {"node", "vertex", "nodeid", "vertexid", "nodes", "set"});
  const auto edge = find_column(heading, {"edge", "hyperedge", "edgeid", "hyperedgeid", "edges", "element"});
  return vertex && edge ? std::optional(std::array{*vertex, *edge}) : std::nullopt;
}

}  // namespace

Draft read_hyperedges(const Source& source) {
  Rows rows(source);
  Draft draft = read_rows_as_lists(source, rows);
  if (has_repeated_pin(draft.graph())) draft.evidence = Evidence::against;
  return draft;
}

bool has_adjlist_banner(const Source& source) {
  return source.text.substr(0, 1000).find("\n# GMT ") != std::string_view::npos;
}

Draft read_adjlist(const Source& source) {
  const bool names_itself = has_adjlist_banner(source);
  Rows rows(source, !names_itself);
  const bool is_guessed = !source.format_was_named && !names_itself && !has_extension_of(source, "adjlist");
  std::unordered_set<std::string_view> heads;
  for (const Row& row : rows.peek(is_guessed ? 200 : 0))
    if (!heads.insert(row.fields[0]).second || rows.separator() == ',')
      source.fail(row.offset, cat("a second line for the vertex ", quote(row.fields[0])));
  Draft draft = read_rows_as_lists(source, rows);
  if (std::ranges::any_of(draft.instance.vertex_names,
                          [](const std::string& name) { return name.starts_with('{'); }))
    source.fail(
        0, "this is NetworkX's multiline adjacency list, which is not read; write an edge list or GraphML");
  const Hypergraph lists = draft.graph();
  draft.graph() = Hypergraph(lists.vertices());
  std::vector<bool> has_line(lists.vertices());
  for (u32 line = 0; line < lists.hyperedges(); ++line) {
    const auto members = lists.members(line);
    has_line[members[0]] = true;
    for (const u32 neighbour : members.subspan(1)) draft.graph().add_edge({members[0], neighbour});
  }
  if (is_guessed && (lists.hyperedges() != lists.vertices() || std::ranges::count(has_line, false) != 0))
    source.fail(0, "not every vertex has one line of its own");
  // One name on each line is a list of anything.
  if (is_guessed && draft.graph().hyperedges() == 0) source.fail(0, "no vertex has a neighbour");
  draft.is_graph = true;
  draft.instance.directions = Directions::unsaid;
  draft.evidence = names_itself ? Evidence::strong : Evidence::none;
  return draft;
}

Draft read_sets(const Source& source) {
  Scanner in(source);
  in.seek_token();
  const u32 elements = in.count("the number of elements");
  const u32 sets = in.count("the number of sets");
  in.end_line();
  Draft draft{.is_later_addition = true};
  Hypergraph by_set(elements);
  for (u32 set = 0; set < sets; ++set) {
    in.expect("sets", set, sets);
    draft.graph().weights.emplace_back();
    in.weight(draft, set);
    while (!in.line_done()) {
      const u64 element = in.integer("an element");
      if (element >= elements)
        in.fail(cat("expected an element below ", elements, ", but found ", element,
                    "; this format counts from 0"));
      by_set.pins.push_back(static_cast<u32>(element));
    }
    by_set.end_edge();
  }
  in.expect_end("sets", sets);
  const std::vector<u32> covers = by_set.degrees();
  if (const auto bare = std::ranges::find(covers, 0); bare != covers.end())
    in.fail(cat("element ", bare - covers.begin(), " is in no set, so no cover exists"));
  if (has_repeated_pin(by_set)) draft.evidence = Evidence::against;
  Hypergraph by_element = transpose(by_set);
  by_element.weights = std::move(draft.graph().weights);
  draft.graph() = std::move(by_element);
  for (u32 set = 0; set < sets; ++set) draft.instance.vertex_names.push_back(std::to_string(set));
  return draft;
}

bool has_incidence_heading(const Source& source) {
  Rows rows(source);
  const std::vector<Row> top = rows.peek(1);
  return !top.empty() && top[0].fields.size() <= 4 && incidence_columns(top[0].fields) &&
         !end_columns(top[0].fields);
}

Draft read_incidence(const Source& source) {
  Rows rows(source);
  std::array<std::size_t, 2> columns{0, 1};
  const std::vector<Row> top = rows.peek(2);
  const bool has_heading = !top.empty() && (incidence_columns(top[0].fields) ||
                                            (top.size() == 2 && std::ranges::none_of(top[0].fields, is_id) &&
                                             std::ranges::all_of(top[1].fields, is_id)));
  Draft draft;
  if (has_heading) {
    rows.next();
    const std::vector<std::string_view> heading = rows.take_heading();
    columns = incidence_columns(heading).value_or(columns);
    for (std::size_t column = 0; column < heading.size(); ++column)
      if (std::ranges::count(columns, column) == 0 && !heading[column].empty())
        draft.notes.push_back(cat("dropped the column ", quote(heading[column])));
    draft.notes.emplace_back("took each line below the heading as a vertex and a hyperedge that it is in");
  }
  std::array<std::vector<std::string_view>, 2> mentions;
  while (rows.next()) {
    const auto& fields = rows.fields();
    if (fields.size() <= std::ranges::max(columns) || fields[columns[0]].empty() ||
        fields[columns[1]].empty() || (!has_heading && fields.size() > 3))
      source.fail(rows.offset(), "the line must hold a vertex and a hyperedge");
    for (std::size_t side = 0; side < 2; ++side) mentions.at(side).push_back(fields[columns.at(side)]);
  }
  Draft edges;
  add_mentioned(edges, source, mentions[1]);
  add_mentioned(draft, source, mentions[0]);
  for (u32 line = 1; line <= mentions[1].size(); ++line) edges.graph().first.push_back(line);
  Hypergraph lines_of = transpose(edges.graph());
  for (u32& pin : lines_of.pins) pin = draft.graph().pins[pin];
  draft.graph().first = std::move(lines_of.first);
  draft.graph().pins = std::move(lines_of.pins);
  if (!rows.doubt().empty()) draft.warnings.push_back(rows.doubt());
  return draft;
}

}  // namespace congest::formats
