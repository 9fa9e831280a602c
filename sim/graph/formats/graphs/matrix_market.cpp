#include <algorithm>
#include <optional>
#include <sstream>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

struct Banner {
  bool weighted;  ///< Mondriaan's extension, with weights of rows or columns after the entries.
  bool dense;
  int values;
  std::string symmetry;
  bool is_missing = false;

  bool mirrored() const { return symmetry != "general"; }
};

Banner read_banner(const Source& source) {
  const std::size_t start = std::min(source.text.size(), source.text.find_first_not_of(" \t\n"));
  const std::string_view line = source.text.substr(start, source.text.find('\n', start) - start);
  if (lowercase(line.substr(0, 16)).find("%matrixmarket") == std::string::npos)
    return {false, false, 0, "general", true};
  std::istringstream words(lowercase(line));
  const auto next = [&](const char* what, const std::vector<std::string>& allowed) {
    std::string word;
    words >> word;
    if (std::ranges::find(allowed, word) == allowed.end())
      source.fail(start, cat("the banner's ", what, " is ", quote(word), ", and not one of ", join(allowed)));
    return word;
  };
  next("first word", {"%%matrixmarket", "%matrixmarket"});
  const bool weighted = next("object", {"matrix", "weightedmatrix"}) != "matrix";
  const bool dense = next("layout", {"coordinate", "array"}) == "array";
  const std::string field = next("field", {"real", "double", "integer", "complex", "pattern"});
  if (dense && field == "pattern") source.fail(start, "an array cannot be a pattern");
  const int values = field == "pattern" ? 0 : 1 + static_cast<int>(field == "complex");
  return {weighted, dense, values, next("symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"})};
}

/// Adds entries as pairs (row, column), and where the matrix is a graph, their values as its edge weights.
struct Entries {
  void add(Scanner& in, u32 row, u32 column, int values, bool unless_zero) {
    const Scanner::Number value = values == 0 ? Scanner::Number{"", false} : in.number("a value");
    const bool has_imaginary_part = values == 2 && in.skip_number("a value");
    if (unless_zero && value.is_zero && !has_imaginary_part) return;
    if (values != 0 && value.text.back() > '9') return void(++without_value);
    pairs.add_edge({row, column});
    if (!draft.is_graph || row == column) return;
    if (values != 0) draft.add_edge_weight(draft.graph().hyperedges(), value.text, source, in.offset());
    if (has_imaginary_part) draft.edge_weights.refuse(source.name + ": a complex number is no edge weight");
    draft.graph().add_edge({row, column});
  }

  const Source& source;
  Draft& draft;
  Hypergraph pairs{};
  u64 without_value = 0;  ///< Those that are inf or NaN.
};

void read_dense(Scanner& in, const Banner& banner, u32 rows, u32 columns, Entries& entries) {
  const u32 gap = banner.symmetry == "skew-symmetric" ? 1 : 0;
  const u64 due = banner.mirrored() ? u64{rows} * (u64{rows} + 1) / 2 - u64{gap} * rows : u64{rows} * columns;
  u64 done = 0;
  for (u32 column = 0; column < columns; ++column) {
    for (u32 row = banner.mirrored() ? column + gap : 0; row < rows; ++row) {
      in.expect("entries", done++, due);
      entries.add(in, row, column, banner.values, true);
    }
  }
  in.expect_end("entries", due);
}

void read_sparse(Scanner& in, const Banner& banner, u32 rows, Entries& entries) {
  Draft& draft = entries.draft;
  const u32 columns = draft.graph().vertices();
  const u64 due = in.integer("the number of entries");
  const u64 weights = banner.weighted ? in.integer("the code of the weights") : 0;
  if (weights > 3) in.fail("the code of the weights must be 0 to 3");
  in.end_line();
  for (u64 done = 0; done < due; ++done) {
    in.expect("entries", done, due);
    const u32 row = in.id("a row", rows);
    const u32 column = in.id("a column", columns);
    // Some collections give values in a file that they call a pattern.
    entries.add(in, row, column, banner.values == 0 && !in.line_done() ? 1 : banner.values, !draft.is_graph);
    in.end_line();
  }
  for (u32 row = 0; weights % 2 == 1 && row < rows; ++row) {
    in.expect("row weights", row, rows);
    in.skip_number("a row's weight");
  }
  for (u32 column = 0; weights >= 2 && column < columns; ++column) {
    in.expect("column weights", column, columns);
    in.weight(draft, column);
  }
  in.expect_end("entries", due);
}

void group_by_row(const Hypergraph& entries, u32 rows, bool mirrored, Hypergraph& graph) {
  Hypergraph row_of(rows);
  std::vector<u32> column_of;
  for (std::size_t pin = 0; pin < entries.pins.size(); pin += mirrored ? 1 : 2) {
    if (pin % 2 == 1 && entries.pins[pin] == entries.pins[pin - 1]) continue;
    row_of.add_edge({entries.pins[pin]});
    column_of.push_back(entries.pins[pin ^ 1]);
  }
  Hypergraph by_row = transpose(row_of);
  for (u32& pin : by_row.pins) pin = column_of[pin];
  graph.first = std::move(by_row.first);
  graph.pins = std::move(by_row.pins);
}

/// Where a line of three numbers starts, if it is the last of the comments at the top.
std::optional<std::size_t> commented_size_line(const Source& source) {
  Scanner in(source);
  in.seek_token();
  const std::string_view comments = trim(source.text.substr(0, in.offset()));
  std::string_view line = comments.substr(comments.rfind('\n') + 1);
  line = trim(line.substr(std::min(line.size(), line.find_first_not_of('%'))));
  const bool has_numbers = !line.empty() && line.find_first_not_of("0123456789 \t") == std::string_view::npos;
  return has_numbers ? std::optional(source.offset_of(line)) : std::nullopt;
}

Draft read_matrix_at(const Source& source, std::size_t start, bool by_rows) {
  const Banner banner = read_banner(source);
  Scanner in(source);
  in.move_to(start);
  in.seek_token();
  const u32 rows = in.count("the number of rows");
  const u32 columns = in.count("the number of columns");
  if (banner.mirrored() && rows != columns) in.fail(cat("a ", banner.symmetry, " matrix must be square"));
  Draft draft{.is_later_addition = banner.is_missing};
  if (banner.is_missing && rows != columns) draft.evidence = Evidence::none;
  draft.graph() = Hypergraph(columns);
  if (banner.dense) in.end_line();
  draft.is_graph = !by_rows && rows == columns;
  Entries entries{source, draft};
  banner.dense ? read_dense(in, banner, rows, columns, entries) : read_sparse(in, banner, rows, entries);
  if (entries.without_value != 0)
    draft.notes.push_back(
        cat("dropped ", counted(entries.without_value, "entry", "entries"), " of inf or NaN"));
  if (!draft.is_graph) {
    draft.instance.format = "mtx-rows";
    group_by_row(entries.pairs, rows, banner.mirrored(), draft.graph());
    return draft;
  }
  if (const u32 diagonal = entries.pairs.hyperedges() - draft.graph().hyperedges(); diagonal != 0)
    draft.notes.push_back(cat("dropped ", counted(diagonal, "diagonal entry", "diagonal entries")));
  if (!banner.mirrored()) draft.mark_all_arcs();
  if (!banner.mirrored() && !source.format_was_named)
    draft.notes.emplace_back(
        "a square matrix is read as a graph; --format mtx-rows makes each row a hyperedge");
  return draft;
}

Draft read_market(const Source& source, bool by_rows) {
  try {
    return read_matrix_at(source, 0, by_rows);
  } catch (const ReadError& error) {
    const auto start = commented_size_line(source);
    try {
      if (start) return read_matrix_at(source, *start, by_rows);
    } catch (const ReadError& other) {
      if (other.offset > error.offset) throw;
    }
    throw;
  }
}

}  // namespace

Draft read_mtx(const Source& source) { return read_market(source, false); }
Draft read_mtx_rows(const Source& source) { return read_market(source, true); }

}  // namespace congest::formats
