// What the readers share: the text with its name, and the instance in the making.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/graph/edge_weight_draft.hpp"
#include "sim/graph/formats/text/attribute_table.hpp"
#include "sim/support/errors.hpp"

namespace congest {

struct ReadOptions {
  std::string format{};  ///< Empty to detect it.
  bool drop_self_loops = false;
  bool dominating_set = false;
  /// Those that are empty are found. A weight may be "none", and a table's column its number from 1.
  ColumnRoles columns{};
  char separator = 0;  ///< Of a table. A blank stands for any run of blanks, and 0 has it found.
  bool directed = false;
};

}  // namespace congest

namespace congest::formats {

/// Deeper nesting in XML, JSON or DOT is refused.
inline constexpr u32 deepest_nesting = 200;
/// A file need not mention its isolated vertices, but a header cannot conjure up more than this many.
inline constexpr u64 most_unmentioned = 10'000'000;

/// A fault in a file. Detection reports the reading that got furthest.
struct ReadError : InputError {
  ReadError(const std::string& text, std::size_t at) : InputError(text), offset(at) {}
  std::size_t offset;
};

struct Source {
  std::string_view text;  ///< Null for what a program gives in memory.
  std::string name;
  bool format_was_named = false;
  std::string member{};  ///< Its path within an archive.
  ReadOptions options{};

  bool is_in_memory() const { return text.data() == nullptr; }
  /// "name:line"
  std::string place(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
  /// Of a piece of the text, or of the first place that reads the same.
  std::size_t offset_of(std::string_view piece) const;
  /// Refuses a count of things that the file announces or implies, if it is past the limits.
  u32 allow(u64 count, const char* what, std::size_t offset) const;
};

/// What the content says for a reading that fits, where others may fit too.
enum class Evidence : u8 {
  against,  ///< It has something that files of this format do not.
  none,     ///< Most files of this shape would fit.
  usual,    ///< Its counts match, or it is a plain list of pairs.
  strong    ///< It names its format, or has a structure that is no accident.
};

/// What a reader found, before the rules for all formats are applied.
struct Draft {
  Instance instance{};
  bool is_graph = false;  ///< If so, repeated edges are merged.
  bool is_dominating_set = false;
  std::vector<std::string> notes{};
  EdgeWeightDraft edge_weights{};
  std::vector<std::string> warnings{};  ///< Where the reading may be wrong.
  Evidence evidence = Evidence::usual;
  /// Release 0.1.0 refused files of this kind, so the reading yields to one that it had.
  bool is_later_addition = false;
  bool has_rounded_weights = false;
  AttributeTable edge_attributes{};
  AttributeTable vertex_attributes{};
  std::string weight_by_position{};  ///< The column of a table that gives the weights if no name says which.
  std::vector<bool> is_arc{};        ///< By edge, up to the last that the file says is directed.
  bool lists_edges_twice = false;    ///< If so, merging them needs no note.
  std::vector<u32> plain_edges{};    ///< In a hypergraph: those that are merged if they repeat.

  Hypergraph& graph() { return instance.graph; }
  /// Parses a decimal weight. If it has more decimals than any before, all weights are rescaled, and where
  /// that would pass the limit they are rounded to the finest scale that does not.
  void set_weight(u32 vertex, std::string_view token, const Source& source, std::size_t offset);
  void add_edge_weight(u32 edge, std::string_view token, const Source& source, std::size_t offset) {
    edge_weights.add(edge, token, [&] { return source.place(offset); });
  }
  void mark_arc(u32 edge) {
    if (edge >= is_arc.size()) is_arc.resize(std::size_t{edge} + 1);
    is_arc[edge] = true;
  }
  void mark_all_arcs() { is_arc.assign(graph().hyperedges(), true); }
  /// What to tell the user, or "" if no weight was rounded.
  std::string rounding() const;
  /// A weight of 1 in the present scale.
  Weight unit() const;
  /// With unit weight.
  u32 add_vertex(std::string name);
};

/// Whether some hyperedge has a vertex twice.
bool has_repeated_pin(const Hypergraph& graph);

/// Applies the rules for all formats, and logs the notes and warnings.
void complete(Draft& draft, const Source& source);

}  // namespace congest::formats
