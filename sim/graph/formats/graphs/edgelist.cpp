// Edge lists, as SNAP, KONECT, NetworkX, pandas, R and people write them.
#include <algorithm>
#include <utility>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/edge_doubts.hpp"
#include "sim/graph/formats/text/edge_layout.hpp"
#include "sim/graph/formats/text/python_dictionary.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class EdgeList {
 public:
  explicit EdgeList(const Source& source)
      : source_(source), rows_(source), layout_(read_edge_layout(source, rows_, draft_)) {}

  Draft read() && {
    try {
      read_edges();
    } catch (const ReadError& error) {
      if (layout_.columns.doubt.empty()) throw;
      throw ReadError(cat(error.what(), "; ", layout_.columns.doubt), error.offset);
    }
    read_attributes();
    read_directions();
    report();
    return std::move(draft_);
  }

 private:
  /// A column besides the ends.
  struct Further {
    std::size_t column;
    std::vector<std::string_view> cells{};  ///< By row.
  };

  void read_edges() {
    draft_.is_graph = true;
    if (layout_.is_konect) draft_.evidence = Evidence::strong;
    if (!has_heading()) read_line_of_counts();
    while (rows_.next()) read_edge(rows_.row());
    if (ends_.empty() && !has_heading() && !layout_.vertex_count && !source_.format_was_named)
      source_.fail(0, "the file has no data");
    check_edge_count();
    layout_.has_two_sides ? add_two_sides() : add_vertices();
    for (std::size_t pin = 2; pin <= draft_.graph().pins.size(); pin += 2)
      draft_.graph().first.push_back(static_cast<u32>(pin));
  }

  bool has_heading() const { return !layout_.heading.empty(); }
  /// Nothing but its shape speaks for the reading.
  bool is_guessed() const {
    return !source_.format_was_named && !has_heading() && !layout_.is_konect && !layout_.columns.is_certain;
  }

  /// Two numbers above lines of another kind. Above pairs of numbers they are told apart later.
  void read_line_of_counts() {
    const std::vector<Row> top = rows_.peek(2);
    if (top.size() < 2 || layout_.is_konect || top[0].fields.size() != 2 ||
        !std::ranges::all_of(top[0].fields, is_id))
      return;
    const u64 edges = whole_id(top[0].fields[1]).value_or(0);
    if (top[1].fields.size() <= 2 || top[0].width > 2) return;
    u64 lines = 0;
    Scanner in(source_);
    in.move_to(top[1].offset);
    for (; in.seek_token(); in.skip_line()) ++lines;
    if (edges != lines && source_.format_was_named) return;
    if (edges != lines) fail_edge_count(edges, lines, top[0].offset);
    rows_.next();
    layout_.vertex_count = whole_id(top[0].fields[0]);
    layout_.edge_count = edges;
  }

  [[noreturn]] void fail_edge_count(u64 due, u64 found, std::size_t offset) const {
    source_.fail(offset, cat("the top announces ", counted(due, "edge"), ", but there are ", grouped(found)));
  }

  void check_edge_count() {
    if (!layout_.edge_count) return;
    const u64 lines = ends_.size() / 2;
    if (lines != *layout_.edge_count) fail_edge_count(*layout_.edge_count, lines, source_.text.size());
    note_counts(layout_.vertex_count.value_or(0), lines);
    draft_.is_later_addition = true;
  }
  void note_counts(u64 vertices, u64 edges) {
    draft_.notes.push_back(cat("took the top as the counts of ", counted(vertices, "vertex", "vertices"),
                               " and ", counted(edges, "edge")));
  }

  void read_edge(const Row& row) {
    const auto& fields = row.fields;
    if (fields.size() <= std::ranges::max(layout_.columns.ends))
      source_.fail(row.offset,
                   cat("an edge needs two vertices, but the line has ", counted(fields.size(), "field")));
    if (ends_.empty()) read_first_edge(row);
    if (fields.size() != first_.fields.size() && row.width != first_.width && !has_heading() &&
        !layout_.is_konect)
      note_other_width(row);
    for (const std::size_t column : layout_.columns.ends) {
      if (fields[column].empty()) source_.fail(row.offset, "a vertex's name is empty");
      if (is_dictionary(fields[column]))
        source_.fail(row.offset, "attributes stand in the place of a vertex");
      ends_.push_back(fields[column]);
    }
    for (Further& further : further_)
      further.cells.push_back(further.column < fields.size() ? fields[further.column]
                                                             : fields.back().substr(fields.back().size()));
    widest_ = std::max(widest_, fields.size());
    // As when a decimal comma cuts a weight in two.
    if (layout_.columns.weight && has_heading() && fields.size() > layout_.heading.size() &&
        std::exchange(all_rows_fit_, false))
      draft_.edge_weights.refuse(source_.place(row.offset) + ": the line has more fields than the heading");
  }

  void read_first_edge(const Row& row) {
    constexpr std::size_t most_columns = 1000;
    first_ = row;
    for (std::size_t column = 0; column < (has_heading() ? layout_.heading.size() : row.fields.size());
         ++column)
      if (std::ranges::count(layout_.columns.ends, column) == 0 && column < most_columns &&
          (column != 0 || !has_heading() || !layout_.heading[0].empty()))
        further_.push_back({column});
    source_.allow(
        further_.size() * static_cast<u64>(further_.size() > 8 ? std::ranges::count(source_.text, '\n') : 0),
        "the number of cells", row.offset);
    std::optional<std::size_t>& weight = layout_.columns.weight;
    if (has_heading() || !weight || *weight >= row.fields.size()) return;
    std::vector<std::string> third{std::string(row.fields[*weight])};
    if (rows_.separator() == ';') read_decimal_commas(third);
    const bool ends_in_attributes = is_dictionary(row.fields.back());
    if ((!parse_real(third[0]) || ends_in_attributes) && !is_spreadsheet_error(third[0])) {
      weight.reset();
      if (is_guessed() && !is_dictionary(third[0]))
        source_.fail(row.offset, cat("an edge has two vertices and perhaps a weight, but the third field is ",
                                     quote(third[0])));
    }
    if (!is_guessed()) return;
    for (const std::string_view end : std::span(row.fields).first(2))
      if (parse_real(end) && !whole_id(end) && !ends_in_attributes)
        source_.fail(row.offset, cat(quote(end), " is no vertex"));
    draft_.is_later_addition = true;
    if (!layout_.vertex_count && !ends_in_attributes) draft_.evidence = Evidence::none;
  }

  void note_other_width(const Row& row) {
    if (!std::exchange(all_rows_fit_, false)) return;
    const std::string fault = cat("the line has ", counted(row.fields.size(), "field"),
                                  ", and the first edge's ", first_.fields.size());
    if (is_guessed()) source_.fail(row.offset, fault);
    draft_.warnings.emplace_back(
        "the lines differ in length, as in a list of hyperedges, but only the first two fields of each are "
        "taken as vertices");
  }

  void add_two_sides() {
    std::array<std::vector<u32>, 2> pins;
    for (std::size_t side = 0; side < 2; ++side) {
      std::vector<u64> ids;
      for (std::size_t end = side; end < ends_.size(); end += 2) {
        const auto id = whole_id(ends_[end]);
        if (!id)
          source_.fail(source_.offset_of(ends_[end]), cat(quote(ends_[end]), " is not a vertex's number"));
        ids.push_back(*id);
      }
      const u32 earlier = draft_.graph().vertices();
      add_numbered(draft_, source_, ids);
      for (std::string& name : std::span(draft_.instance.vertex_names).subspan(earlier))
        name.insert(0, side == 0 ? "left:" : "right:");
      pins.at(side) = std::exchange(draft_.graph().pins, {});
    }
    for (std::size_t edge = 0; edge < pins[0].size(); ++edge)
      draft_.graph().pins.insert(draft_.graph().pins.end(), {pins[0][edge], pins[1][edge]});
    draft_.notes.emplace_back("the two sides are numbered separately, and named left:1, right:1 and so on");
  }

  void add_vertices() {
    const auto all = as_numbers(ends_, draft_);
    if (!all) return name_vertices();
    std::span<const u64> ids = *all;
    const bool may_be_counts =
        first_.fields.size() == 2 || (first_.fields.size() == 3 && is_id(first_.fields[2]));
    if (!has_heading() && !layout_.vertex_count && !layout_.is_konect && !layout_.columns.is_certain &&
        may_be_counts && starts_with_counts(ids)) {
      layout_.vertex_count = ids[0];
      draft_.evidence = std::max(draft_.evidence, Evidence::usual);
      ids = ids.subspan(2);
    }
    add_numbered(draft_, source_, ids, layout_.vertex_count);
  }

  void name_vertices() {
    const auto is_number = [](std::string_view end) { return whole_id(end).has_value(); };
    const auto numerals = static_cast<std::size_t>(std::ranges::count_if(ends_, is_id));
    const auto odd = std::ranges::find_if_not(ends_, is_number);
    const bool starts_with_counts =
        !has_heading() && numerals == 2 && is_id(ends_[0]) && whole_id(ends_[1]) == ends_.size() / 2 - 1;
    if (starts_with_counts) {
      layout_.vertex_count = whole_id(ends_[0]);
      note_counts(layout_.vertex_count.value_or(0), ends_.size() / 2 - 1);
    }
    add_named(draft_, source_, std::span(ends_).subspan(starts_with_counts ? 2 : 0));
    if (numerals * 2 > ends_.size() && odd != ends_.end() && !source_.format_was_named &&
        !is_dictionary(first_.fields.back()))
      source_.fail(
          source_.offset_of(*odd),
          cat(quote(*odd), " stands among numbered vertices; if it is a name, say --format edgelist"));
    // With odd names, and no two edges that meet, nothing speaks for the reading.
    if (is_guessed() && ends_.size() > 2 && draft_.graph().vertices() == ends_.size())
      if (const std::string doubt = doubt_about_names(draft_.instance.vertex_names); !doubt.empty())
        source_.fail(first_.offset, doubt);
    if (layout_.vertex_count && *layout_.vertex_count != draft_.graph().vertices())
      draft_.warnings.push_back(cat("the top counts ", *layout_.vertex_count, " vertices, but ",
                                    draft_.graph().vertices(), " are named"));
    if (!has_heading() && !starts_with_counts && first_.fields.size() == 2 && ends_.size() > 2 &&
        std::ranges::count(ends_, ends_[0]) + std::ranges::count(ends_, ends_[1]) == 2)
      draft_.warnings.push_back(cat("took ", quote(ends_[0]), " and ", quote(ends_[1]),
                                    " as an edge; if that line is a heading, start it with #"));
  }

  /// Whether the first pair is "vertices edges" and no edge.
  bool starts_with_counts(std::span<const u64> ids) {
    if (ids.size() <= 2) return false;
    const u64 lines = ids.size() / 2 - 1;
    if (first_.fields.size() > 2 && ids[0] != lines && ids[1] != lines) return false;
    const std::vector<u64> others = distinct(ids.subspan(2));
    if (first_.fields.size() > 2 && ids[1] != lines) {
      if (ids[1] == others.size() || ids[1] == others.back()) doubt_first_line();
      return false;
    }
    if (ids[0] < others.size()) return false;
    const bool is_vertex = std::ranges::binary_search(others, ids[1]);
    const bool fits_as_header = ids[0] == others.size() && !is_vertex && ids[1] > others.back();
    // In a short list any match may be chance.
    const bool is_short = lines < 20;
    if (ids[1] != lines && fits_as_header && !source_.format_was_named) {
      const std::string shortfall =
          cat("the first line announces ", counted(ids[1], "edge"), ", but there are ", grouped(lines));
      if (!is_short)
        source_.fail(source_.text.size(), shortfall + "; if that line is an edge, say --format edgelist");
      draft_.evidence = Evidence::none;
      draft_.is_later_addition = true;
      draft_.warnings.push_back(cat(
          "took the first line as an edge; if it holds counts, the file is cut short, since ", shortfall));
    }
    if (ids[1] != lines || (ids[0] != others.size() && ids[0] < others.back())) return false;
    const bool certain = !is_short || !is_vertex;
    if (certain) note_counts(ids[0], lines);
    if (!certain) doubt_first_line();
    if (certain && is_short)
      draft_.warnings.emplace_back(
          "if the first line is an edge and not counts, put the heading 'source target' above it");
    return certain;
  }

  void doubt_first_line() {
    draft_.warnings.emplace_back("took the first line as an edge; if it holds counts, start it with #");
  }

  void read_attributes() {
    const std::vector<std::string_view> names = layout_.names();
    for (const Further& further : further_) {
      const auto cells = std::span(further.cells).last(draft_.graph().hyperedges());
      !cells.empty() && is_dictionary(cells[0]) ? add_dictionaries(cells)
                                                : add_column(column_name(names, further.column), cells);
    }
    if (layout_.columns.weight) draft_.weight_by_position = column_name(names, *layout_.columns.weight);
    if (!has_heading() && first_.fields.size() <= 2 && !layout_.columns.is_certain) return;
    draft_.instance.columns.used = {column_name(names, layout_.columns.ends[0]),
                                    column_name(names, layout_.columns.ends[1])};
  }

  /// A field with escaped quotes is not a piece of the text, and finding its place would take long.
  std::size_t offset_of(std::string_view cell) const {
    const char* const text = source_.text.data();
    return std::less()(cell.data(), text) || std::less()(text + source_.text.size(), cell.data())
               ? first_.offset
               : static_cast<std::size_t>(cell.data() - text);
  }

  void add_dictionaries(std::span<const std::string_view> cells) {
    for (u32 edge = 0; edge < cells.size(); ++edge) {
      const auto add = [&](std::string_view key, std::string_view value) {
        draft_.edge_attributes.add(key, edge, value, offset_of(cells[edge]));
      };
      is_dictionary(cells[edge]) ? for_each_entry(cells[edge], add) : add("weight", cells[edge]);
    }
  }

  void add_column(const std::string& name, std::span<const std::string_view> cells) {
    std::vector<std::string> with_points;
    if (rows_.separator() == ';') with_points.assign(cells.begin(), cells.end());
    read_decimal_commas(with_points);
    const u32 attribute = draft_.edge_attributes.index_of(name);
    for (u32 edge = 0; edge < cells.size(); ++edge)
      draft_.edge_attributes.add(attribute, edge, with_points.empty() ? cells[edge] : with_points[edge],
                                 offset_of(cells[edge]));
  }

  /// Gephi says of each edge in a column `Type` whether it is directed.
  void read_directions() {
    const auto type = find_column(layout_.names(), {"type"});
    const auto types = std::ranges::find(further_, type, &Further::column);
    const auto is_direction = [](std::string_view cell) {
      return lowercase(cell) == "directed" || lowercase(cell) == "undirected";
    };
    if (types != further_.end() && std::ranges::all_of(types->cells, is_direction)) {
      for (u32 edge = 0; edge < draft_.graph().hyperedges(); ++edge)
        if (lowercase(types->cells[edge]) == "directed") draft_.mark_arc(edge);
    } else if (!layout_.is_directed) {
      draft_.instance.directions = Directions::unsaid;
    } else if (*layout_.is_directed) {
      draft_.mark_all_arcs();
    }
  }

  /// pandas heads columns without names 0, 1 and so on.
  bool may_start_with_numbered_heading() const {
    if (has_heading() || ends_.size() < 4 || layout_.vertex_count || !trim(source_.text).starts_with('0'))
      return false;
    for (std::size_t column = 0; column < first_.fields.size(); ++column)
      if (first_.fields[column] != cat(column)) return false;
    // Lists with blanks or tabs often number their vertices as they come, and start so with an edge.
    if (rows_.separator() == '\t') return ends_[2] != "0" || ends_[3] != "2";
    return rows_.separator() != ' ' || std::ranges::count(ends_, "0") + std::ranges::count(ends_, "1") == 2;
  }

  void report() {
    if (widest_ > further_.size() + (has_heading() && layout_.heading[0].empty() ? 3 : 2))
      draft_.notes.push_back(cat("dropped the fields that some lines have past ",
                                 has_heading() ? "the heading" : "those of the first"));
    const bool is_earned = layout_.is_konect || layout_.columns.is_certain || source_.format_was_named;
    const bool has_names = !ends_.empty() && !std::ranges::all_of(draft_.instance.vertex_names, is_digits);
    for (const std::string& doubt :
         {rows_.doubt(), layout_.columns.doubt,
          is_earned ? "" : doubt_about_shape(draft_.graph(), first_, ends_.size() / 2, has_heading()),
          source_.format_was_named || !has_names ? "" : doubt_about_names(draft_.instance.vertex_names)})
      if (!doubt.empty()) draft_.warnings.push_back(doubt);
    if (may_start_with_numbered_heading())
      draft_.warnings.emplace_back(
          "took the first line, 0 and 1, as an edge; if it is a heading, as pandas writes one, start it with "
          "#");
  }

  const Source& source_;
  Draft draft_;
  Rows rows_;
  EdgeLayout layout_;
  Row first_;
  std::vector<std::string_view> ends_;
  std::vector<Further> further_;
  std::size_t widest_ = 0;
  bool all_rows_fit_ = true;
};

}  // namespace

Draft read_edgelist(const Source& source) { return EdgeList(source).read(); }

}  // namespace congest::formats
