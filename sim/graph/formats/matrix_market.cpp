#include <algorithm>
#include <sstream>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

struct Banner {
  bool weighted;  ///< Mondriaan's extension, with weights of rows or columns after the entries.
  bool dense;
  int values;
  std::string symmetry;

  bool mirrored() const { return symmetry != "general"; }
};

Banner read_banner(const Source& source) {
  const std::size_t start = std::min(source.text.size(), source.text.find_first_not_of(" \t\n"));
  const std::string_view line = source.text.substr(start, source.text.find('\n', start) - start);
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

/// Returns whether any is other than 0.
bool read_values(Scanner& in, int count) {
  bool nonzero = false;
  for (int i = 0; i < count; ++i) nonzero = in.skip_number("a value") || nonzero;
  return nonzero;
}

/// The entries, each as the pair (row, column).
Hypergraph read_dense(Scanner& in, const Banner& banner, u32 rows, u32 columns) {
  const u32 gap = banner.symmetry == "skew-symmetric" ? 1 : 0;
  const u64 due = banner.mirrored() ? u64{rows} * (u64{rows} + 1) / 2 - u64{gap} * rows : u64{rows} * columns;
  Hypergraph entries;
  u64 done = 0;
  for (u32 column = 0; column < columns; ++column) {
    for (u32 row = banner.mirrored() ? column + gap : 0; row < rows; ++row) {
      in.expect("entries", done++, due);
      if (read_values(in, banner.values)) entries.add_edge({row, column});
    }
  }
  in.expect_end("entries", due);
  return entries;
}

Hypergraph read_sparse(Scanner& in, const Banner& banner, u32 rows, Draft& draft) {
  const u32 columns = draft.graph().vertices();
  const u64 due = in.integer("the number of entries");
  const u64 weights = banner.weighted ? in.integer("the code of the weights") : 0;
  if (weights > 3) in.fail("the code of the weights must be 0 to 3");
  in.end_line();
  Hypergraph entries;
  for (u64 done = 0; done < due; ++done) {
    in.expect("entries", done, due);
    entries.add_edge({in.id("a row", rows), in.id("a column", columns)});
    // Some collections give values in a file that they call a pattern.
    read_values(in, banner.values == 0 && !in.line_done() ? 1 : banner.values);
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
  return entries;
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

Draft read_matrix(const Source& source, bool by_rows) {
  const Banner banner = read_banner(source);
  Scanner in(source);
  in.seek_token();
  const u32 rows = in.count("the number of rows");
  const u32 columns = in.count("the number of columns");
  if (banner.mirrored() && rows != columns) in.fail(cat("a ", banner.symmetry, " matrix must be square"));
  Draft draft;
  draft.graph() = Hypergraph(columns);
  if (banner.dense) in.end_line();
  const Hypergraph entries =
      banner.dense ? read_dense(in, banner, rows, columns) : read_sparse(in, banner, rows, draft);
  if (by_rows || rows != columns) {
    draft.instance.format = "mtx-rows";
    group_by_row(entries, rows, banner.mirrored(), draft.graph());
    return draft;
  }
  draft.is_graph = true;
  for (u32 entry = 0; entry < entries.hyperedges(); ++entry)
    if (const auto ends = entries.members(entry); ends[0] != ends[1]) draft.graph().add_edge(ends);
  if (const u32 diagonal = entries.hyperedges() - draft.graph().hyperedges(); diagonal != 0)
    draft.notes.push_back(cat("dropped ", counted(diagonal, "diagonal entry", "diagonal entries")));
  if (!banner.mirrored() && !source.format_was_named)
    draft.notes.emplace_back(
        "a square matrix is read as a graph; --format mtx-rows makes each row a hyperedge");
  return draft;
}

}  // namespace

Draft read_mtx(const Source& source) { return read_matrix(source, false); }
Draft read_mtx_rows(const Source& source) { return read_matrix(source, true); }

}  // namespace congest::formats
