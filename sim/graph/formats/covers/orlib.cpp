// The set-cover layouts of OR-Library, and Steiner triples.
#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

struct Size {
  u32 rows;
  u32 columns;
};

Size read_size(Scanner& in) {
  in.seek_token();
  const u32 rows = in.count("the number of rows");
  in.seek_token();
  const u32 columns = in.count("the number of columns");
  return {rows, columns};
}

/// A count, and then that many ids, as one more hyperedge.
void read_list(Scanner& in, Hypergraph& lists, u32 due, const char* things, const char* item) {
  in.expect(things, lists.hyperedges(), due);
  for (u64 left = in.integer("a count"); left > 0; --left) {
    in.expect(things, lists.hyperedges(), due);
    lists.pins.push_back(in.id(item, lists.vertices()));
  }
  lists.end_edge();
}

/// Whether each pair of vertices is in exactly one triple.
bool is_triple_system(const Hypergraph& triples) {
  const u64 n = triples.vertices();
  if (n * (n - 1) != u64{6} * triples.hyperedges()) return false;
  std::vector<bool> seen(n * n);
  for (u32 triple = 0; triple < triples.hyperedges(); ++triple) {
    for (const u32 one : triples.members(triple)) {
      for (const u32 other : triples.members(triple)) {
        if (one != other && seen[one * n + other]) return false;
        seen[one * n + other] = true;
      }
    }
  }
  return true;
}

}  // namespace

Draft read_orlib(const Source& source) {
  Scanner in(source);
  const auto [rows, columns] = read_size(in);
  Draft draft;

  for (u32 column = 0; column < columns; ++column) {
    in.expect("costs", column, columns);
    draft.graph().weights.emplace_back();
    in.weight(draft, column);
  }
  for (u32 row = 0; row < rows; ++row) {
    read_list(in, draft.graph(), rows, "rows", "a column");
    if (draft.graph().members(row).empty())
      in.fail(cat("hyperedge ", row + 1, " is empty, so no cover exists"));
  }
  in.expect_end("rows", rows);
  return draft;
}

Draft read_rail(const Source& source) {
  Scanner in(source);
  const auto [rows, columns] = read_size(in);
  Draft draft;

  Hypergraph by_column(rows);
  for (u32 column = 0; column < columns; ++column) {
    in.expect("columns", column, columns);
    draft.graph().weights.emplace_back();
    in.weight(draft, column);
    read_list(in, by_column, columns, "columns", "a row");
  }
  in.expect_end("columns", columns);
  Hypergraph by_row = transpose(by_column);
  by_row.weights = std::move(draft.graph().weights);
  draft.graph() = std::move(by_row);
  return draft;
}

Draft read_steiner(const Source& source) {
  Scanner in(source);
  in.seek_token();
  const u32 variables = in.count("the number of variables");
  const u32 triples = in.count("the number of triples");
  in.end_line();
  Draft draft;
  for (u32 triple = 0; triple < triples; ++triple) {
    in.expect("triples", triple, triples);
    draft.graph().add_edge(
        {in.id("a variable", variables), in.id("a variable", variables), in.id("a variable", variables)});
    in.end_line();
  }
  in.expect_end("triples", triples);
  draft.graph().weights.assign(variables, 1);
  if (has_repeated_pin(draft.graph())) {
    draft.evidence = Evidence::against;
  } else if (is_triple_system(draft.graph())) {
    draft.evidence = Evidence::strong;
  }
  return draft;
}

}  // namespace congest::formats
