#include "sim/graph/formats/text/edge_layout.hpp"

#include <algorithm>

#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

constexpr std::string_view counted_vertices = " vertices, numbered from 1";

class TopRows {
 public:
  TopRows(Rows& rows, Draft& draft)
      : rows_(rows), draft_(draft), top_(rows.peek(200)), reach_(std::min<std::size_t>(6, top_.size())) {}

  void read(EdgeLayout& layout) {
    for (std::size_t index = 0; index < reach_ && !is_numeric(top_[index]); ++index)
      if (is_heading(index)) return read_heading(index, layout);
    read_titles(layout);
  }

 private:
  static bool is_numeric(const Row& row) {
    return row.fields.size() >= 2 && is_id(row.fields[0]) && is_id(row.fields[1]);
  }
  std::span<const Row> below(std::size_t index) const { return std::span(top_).subspan(index + 1); }
  bool recurs(std::size_t index, std::string_view name) const {
    return std::ranges::any_of(below(index),
                               [&](const Row& row) { return std::ranges::count(row.fields, name) != 0; });
  }
  static bool has_numbers(std::span<const Row> rows, std::size_t column) {
    return !rows.empty() && std::ranges::all_of(rows, [&](const Row& row) {
      return column < row.fields.size() && parse_real(row.fields[column]);
    });
  }
  static std::optional<std::size_t> named_weights(const std::vector<std::string_view>& heading) {
    return find_column(heading, {"weight", "w", "cost", "length", "distance"});
  }

  bool is_heading(std::size_t index) const {
    const std::vector<std::string_view>& names = top_[index].fields;
    // "u v" is an edge in a list whose vertices are letters.
    if (const auto ends = end_columns(names))
      if (!recurs(index, names[(*ends)[0]]) && !recurs(index, names[(*ends)[1]])) return true;
    if (names.size() < 3 || below(index).empty() || below(index)[0].fields.size() < 3) return false;
    if (names[0].empty()) return true;
    if (names.size() == 3 && named_weights(names) == 2 && parse_real(below(index)[0].fields[2])) return true;
    return below(index)[0].fields.size() == names.size() && !parse_real(names[2]) &&
           !is_spreadsheet_error(names[2]) && has_numbers(below(index), 2) && !recurs(index, names[0]) &&
           !recurs(index, names[1]);
  }

  void skip_row() {
    rows_.next();
    const auto& fields = rows_.fields();
    draft_.notes.push_back(cat("skipped the heading ", quote(fields[fields[0].empty() ? 1 : 0]),
                               fields.size() > 1 ? "..." : ""));
  }

  void read_heading(std::size_t index, EdgeLayout& layout) {
    for (std::size_t row = 0; row <= index; ++row) skip_row();
    const std::vector<std::string_view> heading = rows_.take_heading();
    const std::size_t first = heading[0].empty() ? 1 : 0;
    layout.heading_width = heading.size();
    layout.columns = end_columns(heading).value_or(std::array{first, first + 1});
    layout.weight_column = named_weights(heading);
    const std::size_t third = first + 2;
    if (layout.weight_column || heading.size() != third + 1 || std::ranges::max(layout.columns) >= third ||
        !has_numbers(below(index), third) ||
        find_column({heading[third]},
                    {"time", "timestamp", "ts", "t", "date", "year", "id", "key", "type", "label"}))
      return;
    layout.weight_column = third;
    draft_.notes.push_back(cat("took the column ", quote(heading[third]), " as the edges' weights"));
  }

  void read_titles(EdgeLayout& layout) {
    const auto first_numeric = std::ranges::find_if(top_, is_numeric);
    const bool numbered = first_numeric != top_.end() && std::all_of(first_numeric, top_.end(), is_numeric);
    for (std::size_t index = 0; index + 1 < reach_; ++index) {
      const auto& fields = top_[index].fields;
      const bool is_count = fields.size() == 1 && is_id(fields[0]) && numbered && !layout.edge_count;
      if (is_count) {
        (layout.vertex_count ? layout.edge_count : layout.vertex_count) = whole_id(fields[0]);
        rows_.next();
        continue;
      }
      const auto is_vertex = [&](std::string_view name) { return recurs(index, name); };
      const bool is_edge =
          fields.size() == top_.back().fields.size() && (!numbered || is_vertex(fields.back()));
      if (parse_real(fields[0]) || is_digits(fields[0].substr(0, 1)) || is_edge ||
          is_spreadsheet_error(fields[0]) || (!numbered && std::ranges::any_of(fields, is_vertex)))
        return;
      skip_row();
    }
  }

  Rows& rows_;
  Draft& draft_;
  std::vector<Row> top_;
  std::size_t reach_;  ///< Titles and headings are looked for in this many rows.
};

}  // namespace

std::optional<std::array<std::size_t, 2>> end_columns(const std::vector<std::string_view>& heading) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 22> pairs{
      {{"source", "target"},
       {"source", "destination"},
       {"source", "dest"},
       {"from", "to"},
       {"src", "dst"},
       {"src", "dest"},
       {"src", "tgt"},
       {"src", "trg"},
       {"u", "v"},
       {"i", "j"},
       {"tail", "head"},
       {"head", "tail"},
       {"start", "end"},
       {"node1", "node2"},
       {"nodea", "nodeb"},
       {"vertex1", "vertex2"},
       {"v1", "v2"},
       {"id1", "id2"},
       {"fromnodeid", "tonodeid"},
       {"fromnode", "tonode"},
       {"sourceid", "targetid"},
       {"origin", "destination"}}};
  for (const auto& [from, to] : pairs)
    if (const auto one = find_column(heading, {from}))
      if (const auto other = find_column(heading, {to})) return {{*one, *other}};
  return {};
}

std::string count_comment(u32 vertices) { return cat("# ", vertices, counted_vertices); }

std::optional<u64> count_in_comment(std::string_view line) {
  if (!line.starts_with("# ") || !line.ends_with(counted_vertices) ||
      line.size() < counted_vertices.size() + 3)
    return {};
  return whole_id(line.substr(2, line.size() - 2 - counted_vertices.size()));
}

EdgeLayout read_edge_layout(const Source& source, Rows& rows, Draft& draft) {
  const std::string_view text = trim(source.text);
  const std::string_view first_line = trim(text.substr(0, text.find('\n')));
  const std::string_view banner = first_line.starts_with('%') ? trim(first_line.substr(1)) : "";
  const std::string_view kind = banner.substr(0, banner.find_first_of(" \t"));
  EdgeLayout layout{.is_konect = kind == "bip" || kind == "sym" || kind == "asym",
                    .has_two_sides = kind == "bip"};
  if (!layout.is_konect) TopRows(rows, draft).read(layout);
  if (const auto count = count_in_comment(first_line)) {
    layout.vertex_count = count;
    draft.evidence = Evidence::strong;
  }
  return layout;
}

}  // namespace congest::formats
