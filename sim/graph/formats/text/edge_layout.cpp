#include "sim/graph/formats/text/edge_layout.hpp"

#include <algorithm>

#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

constexpr std::string_view counted_vertices = " vertices, numbered from 1";

class TopRows {
 public:
  TopRows(const Source& source, Rows& rows, Draft& draft)
      : source_(source),
        rows_(rows),
        draft_(draft),
        top_(rows.peek(200)),
        reach_(std::min<std::size_t>(6, top_.size())) {}

  void read(EdgeLayout& layout) {
    for (std::size_t index = 0; index < reach_ && !is_numeric(top_[index]); ++index) {
      if (!is_heading(index)) continue;
      for (std::size_t row = 0; row <= index; ++row) skip_row();
      for (const std::string_view name : rows_.take_heading()) layout.heading.emplace_back(name);
      return;
    }
    read_titles(layout);
    if (!top_.empty()) read_heading_in_comment(layout);
  }

 private:
  static bool is_numeric(const Row& row) {
    return row.fields.size() >= 2 && is_id(row.fields[0]) && is_id(row.fields[1]);
  }
  static bool has_numeral(const Row& row) { return std::ranges::any_of(row.fields, is_numeral); }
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
  bool has_users_columns(const std::vector<std::string_view>& names) const {
    const ColumnRoles& wanted = source_.options.columns;
    return std::ranges::any_of(
        std::array{wanted.source, wanted.target, wanted.weight}, [&](const std::string& name) {
          return !name.empty() && !is_id(name) && std::ranges::count(names, lowercase(name), lowercase) != 0;
        });
  }

  bool is_heading(std::size_t index) const {
    const std::vector<std::string_view>& names = top_[index].fields;
    if (has_users_columns(names)) return true;
    // "u v" is an edge in a list whose vertices are letters.
    if (const auto ends = end_columns(names))
      if (!recurs(index, names[(*ends)[0]]) && !recurs(index, names[(*ends)[1]])) return true;
    if (names.size() < 3 || below(index).empty() || below(index)[0].fields.size() < 3) return false;
    if (names[0].empty()) return true;
    if (names.size() == 3 && is_weight_name(names[2]) && parse_real(below(index)[0].fields[2])) return true;
    if (below(index)[0].width != top_[index].width || recurs(index, names[0]) || recurs(index, names[1]))
      return false;
    const auto heads_numbers = [&](std::size_t column) {
      return !parse_real(names[column]) && !is_spreadsheet_error(names[column]) &&
             has_numbers(below(index), column);
    };
    if (heads_numbers(2)) return true;
    if (std::ranges::any_of(names, is_numeral)) return false;
    for (std::size_t column = 0; column < names.size(); ++column)
      if (heads_numbers(column)) return true;
    return false;
  }

  /// Such as "# source, target, weight". Any remark may have as many words as a row has fields, so words
  /// that only blanks part must include a usual name.
  void read_heading_in_comment(EdgeLayout& layout) const {
    const std::size_t width = top_[0].width;
    if (width != top_.back().width) return;
    for (const std::string& comment : split(source_.text.substr(0, top_[0].offset), '\n')) {
      std::string_view line = comment;
      line.remove_prefix(std::min(line.size(), line.find_first_not_of("#% \t")));
      line.remove_prefix(line.find(": ") == std::string_view::npos ? 0 : line.find(": ") + 2);
      const std::vector<std::string> words = rows_.fields_in(line);
      const std::vector<std::string_view> names(words.begin(), words.end());
      if (names.size() != width || std::ranges::any_of(names, is_numeral) ||
          std::ranges::any_of(names, [&](auto name) { return recurs(0, name); }))
        continue;
      const bool has_usual_name = end_columns(names) || std::ranges::any_of(names, is_weight_name);
      const bool matters = width > 2 || source_.options.directed;
      if (has_users_columns(names) ||
          (matters && (has_usual_name || (rows_.separator() != ' ' && width > 3))))
        layout.heading = words;
    }
  }

  void skip_row() {
    rows_.next();
    const auto& fields = rows_.fields();
    draft_.notes.push_back(cat("skipped the heading ", quote(fields[fields[0].empty() ? 1 : 0]),
                               fields.size() > 1 ? "..." : ""));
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
      if (index != 0 && !source_.format_was_named &&
          std::ranges::any_of(std::span(top_).first(index + 1), has_numeral))
        draft_.warnings = {
            "the lines that were skipped at the top may be data, or the header of another format; if this is "
            "an edge list, say --format edgelist"};
    }
  }

  const Source& source_;
  Rows& rows_;
  Draft& draft_;
  std::vector<Row> top_;
  std::size_t reach_;  ///< Titles and headings are looked for in this many rows.
};

}  // namespace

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
  const std::string_view top = text.substr(0, 200);
  if (layout.is_konect || top.find(directed_comment) != std::string_view::npos ||
      top.starts_with("# Undirected graph"))
    layout.is_directed = layout.is_konect ? kind == "asym" : !top.starts_with("# Undirected");
  if (!layout.is_konect) TopRows(source, rows, draft).read(layout);
  // A line of counts is shorter than the rows below it.
  std::vector<Row> sample = rows.peek(2);
  if (!sample.empty() && sample.back().fields.size() > 2) sample = rows.sample();
  if (sample.size() > 1 && sample[0].fields.size() == 2 && layout.heading.empty())
    sample.erase(sample.begin());
  layout.columns = choose_edge_columns(layout.names(), sample, source);
  if (layout.is_konect || count_in_comment(first_line)) layout.columns.doubt.clear();
  if (const auto count = count_in_comment(first_line)) {
    layout.vertex_count = count;
    draft.evidence = Evidence::strong;
  }
  return layout;
}

}  // namespace congest::formats
