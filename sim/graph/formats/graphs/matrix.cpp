// A plain matrix, as courses, spreadsheets, R, NumPy and pandas have it. A cell that is 0, infinite or empty
// is no edge.
#include <algorithm>
#include <map>
#include <set>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/edge_columns.hpp"
#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

constexpr std::size_t rows_looked_at = 200;

bool are_different(std::span<const std::string_view> names) {
  return std::set(names.begin(), names.end()).size() == names.size();
}

class Matrix {
 public:
  explicit Matrix(const Source& source)
      : source_(source), rows_(source), top_(rows_.peek(rows_looked_at + 2)) {
    if (top_.size() > 1 && top_[0].fields.size() <= 2 && top_[0].width < top_[1].width &&
        std::ranges::all_of(top_[0].fields, is_id)) {
      counts_ = {whole_id(top_[0].fields.front()).value_or(0), whole_id(top_[0].fields.back()).value_or(0)};
      top_.erase(top_.begin());
    }
    for (const Row& row : top_) width_ = std::max(width_, row.fields.size());
    if (!top_.empty()) find_names();
  }

  bool is_plain() const {
    const std::span<const Row> body = this->body();
    if (body.size() < 2 || columns() < 2 || (counts_ && (*counts_)[1] != columns())) return false;
    if (has_heading_ && (end_columns(top_[0].fields) || std::ranges::any_of(top_[0].fields, [](auto name) {
                           return name.size() > 1 && is_weight_name(name);
                         })))
      return false;
    bool is_binary = true;
    bool has_gap = false;
    for (const Row& row : body) {
      if (row.width != body[0].width || row.width < width_) return false;
      for (std::size_t column = 0; column < columns(); ++column) {
        const std::string entry = entry_at(row, column);
        if (!entry.empty() && !is_numeral(entry)) return false;
        is_binary = is_binary && (entry.empty() || parse_real(entry) == 1.0);
        has_gap = has_gap || entry.empty();
      }
    }
    const bool is_square =
        body.size() == columns() || (top_.size() > rows_looked_at && columns() >= body.size());
    if (!is_square) return is_binary && has_gap && columns() >= 3;
    bool has_empty_diagonal = true;
    bool is_symmetric = true;
    for (std::size_t row = 0; row < body.size(); ++row) {
      has_empty_diagonal = has_empty_diagonal && entry_at(body[row], row).empty();
      for (std::size_t column = 0; column < row; ++column)
        is_symmetric = is_symmetric && entry_at(body[row], column) == entry_at(body[column], row);
    }
    if (columns() == 2) return repeats_names() && has_empty_diagonal;
    return has_empty_diagonal || (is_binary && has_gap) ||
           ((repeats_names() || is_symmetric) && columns() > 3) || (repeats_names() && is_symmetric);
  }

  Draft read(bool by_rows) && {
    if (top_.empty() && !rows_.next()) source_.fail(0, "the file has no data");
    if (counts_) rows_.next();
    if (has_heading_) rows_.next();
    if (has_heading_) read_heading();
    while (rows_.next()) read_row(rows_.row());
    if (counts_ && *counts_ != std::array<u64, 2>{entries_.hyperedges(), columns()})
      source_.fail(0, cat("the top announces ", counted((*counts_)[0], "row"), " of ",
                          counted((*counts_)[1], "number"), ", but there are ", entries_.hyperedges(), " of ",
                          columns()));
    draft_.is_graph = !by_rows && entries_.hyperedges() == columns();
    if (draft_.is_graph && column_names_.empty()) column_names_ = row_names_;
    draft_.graph() = Hypergraph(columns());
    draft_.instance.vertex_names = column_names_;
    if (const std::set<std::string> different(column_names_.begin(), column_names_.end());
        different.size() != column_names_.size() || different.contains(""))
      source_.fail(top_[0].offset, "each vertex of the matrix needs a name of its own");
    draft_.is_graph ? add_edges() : add_hyperedges();
    if (!rows_.doubt().empty()) draft_.warnings.push_back(rows_.doubt());
    return std::move(draft_);
  }

 private:
  std::size_t first_column() const { return has_row_names_ ? 1 : 0; }
  std::size_t columns() const { return width_ - first_column(); }
  std::span<const Row> body() const { return std::span(top_).subspan(has_heading_ ? 1 : 0); }

  /// With a decimal point, or "" if it is no edge.
  std::string entry_of(std::string_view cell) const {
    if (cell == "0" || is_gap(cell) || is_infinite(cell)) return "";
    std::string entry(cell);
    if (rows_.separator() == ';' && cell.find('.') == std::string_view::npos)
      std::ranges::replace(entry, ',', '.');
    if (cell.size() >= 4 && cell[0] > '9')
      entry = lowercase(cell) == "true" ? "1" : lowercase(cell) == "false" ? "0" : entry;
    const bool is_zero = is_numeral(entry) && entry.find_first_of("123456789") >= entry.find_first_of("eE");
    return is_zero ? "" : entry;
  }
  std::string entry_at(const Row& row, std::size_t column) const {
    return column + first_column() < row.fields.size() ? entry_of(row.fields[column + first_column()]) : "";
  }
  bool is_name(std::string_view cell) const {
    const std::string entry = entry_of(cell);
    return !entry.empty() && !is_numeral(entry);
  }

  /// Whether the first column reads as the end of the first row does.
  bool first_column_repeats_first_row() const {
    const auto names = std::span(top_[0].fields).last(std::min(top_[0].fields.size(), width_ - 1));
    for (std::size_t row = 1; row < top_.size(); ++row)
      if (row > names.size() || top_[row].fields[0] != names[row - 1]) return false;
    return top_.size() > 1 && are_different(names);
  }
  bool repeats_names() const { return has_heading_ && has_row_names_ && first_column_repeats_first_row(); }

  /// Names that are numbers show by a row too many, by an empty corner, or by a short first row.
  void find_names() {
    const std::vector<std::string_view>& first = top_[0].fields;
    const auto rest = std::span(first).subspan(1);
    const auto is_text = [&](std::string_view cell) { return is_name(cell); };
    const auto starts_with_text = [&](const Row& row) { return is_name(row.fields[0]); };
    const bool is_short = top_.size() > 1 && top_[0].width + 1 == top_[1].width && first.size() + 1 == width_;
    const bool rest_is_ids = are_different(rest) && std::ranges::all_of(rest, is_id);
    const bool is_corner =
        is_name(first[0])
            ? first_column_repeats_first_row() || (rest_is_ids && !starts_with_text(top_.back()))
            : first[0].empty() && first.size() == width_ && are_different(first);
    has_row_names_ = is_short || is_corner ||
                     std::ranges::any_of(std::span(top_).subspan(1), starts_with_text) ||
                     (counts_ && (*counts_)[1] + 1 == width_);
    has_heading_ = is_short || is_corner || std::ranges::any_of(rest, is_text) ||
                   (rest_is_ids && (has_row_names_ || are_different(first)) && count_up(rest) &&
                    row_count() == columns() + 1);
    if (has_heading_ || has_row_names_ || !rest_is_ids || !count_up(rest) ||
        !first_column_repeats_first_row())
      return;
    draft_.warnings.emplace_back(
        "took the first row and column as entries; if they are names, leave the corner empty");
  }

  static bool count_up(std::span<const std::string_view> ids) {
    return ids.size() >= 2 && std::ranges::is_sorted(ids, {}, whole_id);
  }
  std::size_t row_count() const {
    if (top_.size() <= rows_looked_at || width_ < rows_looked_at) return top_.size();
    std::size_t count = 0;
    for (Rows all(source_, rows_.separator()); all.next();) ++count;
    return count - (counts_ ? 1 : 0);
  }

  void read_heading() {
    const std::vector<std::string_view>& names = rows_.fields();
    if (names.size() < columns())
      source_.fail(rows_.offset(),
                   cat("there are ", counted(names.size(), "name"), " for ", counted(columns(), "column")));
    column_names_.assign(names.end() - static_cast<std::ptrdiff_t>(columns()), names.end());
    // Below names, a line that starts with # is a row.
    if (has_row_names_) rows_.end_comments();
  }

  void read_row(const Row& row) {
    if (row.width < width_ || row.fields.size() > width_)
      source_.fail(row.offset, cat("the row has ",
                                   counted(std::min(row.width, std::max(row.fields.size(), width_)), "field"),
                                   ", and others have ", width_));
    if (has_row_names_) row_names_.emplace_back(row.fields[0]);
    row_offsets_.push_back(row.offset);
    for (u32 column = 0; column < columns(); ++column) {
      std::string entry = entry_at(row, column);
      if (entry.empty()) continue;
      if (!is_numeral(entry)) source_.fail(row.offset, cat("expected a number, but found ", quote(entry)));
      entries_.pins.push_back(column);
      values_.push_back(std::move(entry));
    }
    entries_.end_edge();
  }

  /// Rows go by their names if those are the columns', and else by position.
  std::vector<u32> vertices_of_rows() {
    std::map<std::string_view, u32> by_name;
    for (u32 column = 0; column < column_names_.size(); ++column) by_name[column_names_[column]] = column;
    const bool has_same_names =
        !row_names_.empty() && std::set<std::string>(row_names_.begin(), row_names_.end()) ==
                                   std::set<std::string>(column_names_.begin(), column_names_.end());
    if (!row_names_.empty() && !has_same_names && !source_.format_was_named)
      draft_.warnings.emplace_back(
          "the rows have other names than the columns, but are taken as the same vertices; --format "
          "matrix-rows makes each row a hyperedge");
    std::vector<u32> vertices(entries_.hyperedges());
    for (u32 row = 0; row < vertices.size(); ++row)
      vertices[row] = has_same_names ? by_name[row_names_[row]] : row;
    return vertices;
  }

  void add_edges() {
    const std::vector<u32> vertex_of = vertices_of_rows();
    Hypergraph& graph = draft_.graph();
    const bool is_weighted =
        std::ranges::any_of(values_, [](const std::string& value) { return value != "1"; });
    for (u32 row = 0; row < entries_.hyperedges(); ++row) {
      for (u32 pin = entries_.first[row]; pin < entries_.first[row + 1]; ++pin) {
        if (entries_.pins[pin] == vertex_of[row]) continue;
        if (is_weighted) draft_.add_edge_weight(graph.hyperedges(), values_[pin], source_, row_offsets_[row]);
        graph.add_edge({vertex_of[row], entries_.pins[pin]});
      }
    }
    draft_.mark_all_arcs();
    draft_.lists_edges_twice = true;
    if (const std::size_t diagonal = values_.size() - graph.hyperedges(); diagonal != 0)
      draft_.notes.push_back(cat("dropped ", counted(diagonal, "diagonal entry", "diagonal entries")));
  }

  void add_hyperedges() {
    for (u32 row = 0; row < entries_.hyperedges(); ++row) {
      if (entries_.members(row).empty())
        source_.fail(row_offsets_[row], "the row is all 0, so no cover exists");
      draft_.graph().add_edge(entries_.members(row));
    }
    if (entries_.hyperedges() != columns())
      draft_.notes.emplace_back("the matrix is not square, so each row is a hyperedge");
  }

  const Source& source_;
  Rows rows_;
  std::vector<Row> top_;  ///< Without the line of counts.
  std::optional<std::array<u64, 2>> counts_;
  std::size_t width_ = 0;
  bool has_heading_ = false;
  bool has_row_names_ = false;
  std::vector<std::string> column_names_, row_names_;
  Hypergraph entries_;  ///< Each row's columns that are edges.
  std::vector<std::string> values_;
  std::vector<std::size_t> row_offsets_;
  Draft draft_;
};

}  // namespace

bool is_plainly_a_matrix(const Source& source) { return Matrix(source).is_plain(); }
Draft read_matrix(const Source& source) { return Matrix(source).read(false); }
Draft read_matrix_rows(const Source& source) { return Matrix(source).read(true); }

}  // namespace congest::formats
