// Edge lists: SNAP's, CSV, and what people make of them.
#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <unordered_map>
#include <utility>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/rows.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// Titles and headings are looked for in this many rows at the top.
constexpr std::size_t top_rows = 6;

struct Row {
  std::vector<std::string_view> fields;
  std::size_t offset;
};

/// Where the data starts, and where its two ids are.
struct Layout {
  std::size_t skipped_rows = 0;
  std::array<std::size_t, 2> columns{0, 1};
  bool has_heading = false;
  std::optional<u64> vertex_count;
  std::optional<std::size_t> weight_column{};
};

bool is_id(std::string_view text) { return is_digits(text) && text.size() <= 18; }

u64 to_id(std::string_view digits) {
  u64 value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

std::optional<std::size_t> weight_column(const Row& heading) {
  for (const char* word : {"weight", "w", "cost", "length", "distance"})
    for (std::size_t column = 0; column < heading.fields.size(); ++column)
      if (lowercase(heading.fields[column]) == word) return column;
  return {};
}

/// The columns of the two ends, if the row names them.
std::optional<std::array<std::size_t, 2>> named_columns(const Row& row) {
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
  std::vector<std::string> words;
  for (const std::string_view field : row.fields)
    std::erase_if(words.emplace_back(lowercase(field)),
                  [](char letter) { return letter == '_' || letter == ' ' || letter == '-'; });
  const auto column = [&](std::string_view word) {
    return static_cast<std::size_t>(std::ranges::find(words, word) - words.begin());
  };
  for (const auto& [one, other] : pairs)
    if (column(one) < words.size() && column(other) < words.size()) return {{column(one), column(other)}};
  return {};
}

Layout find_layout(const Source& source) {
  Rows rows(source);
  std::vector<Row> top;
  while (top.size() < 200 && rows.next()) top.push_back({rows.fields(), rows.offset()});
  const auto is_numeric = [](const Row& row) {
    return row.fields.size() >= 2 && is_id(row.fields[0]) && is_id(row.fields[1]);
  };
  const auto recurs = [&](std::size_t index, std::string_view name) {
    return std::any_of(top.begin() + static_cast<std::ptrdiff_t>(index) + 1, top.end(), [&](const Row& row) {
      return std::ranges::find(row.fields, name) != row.fields.end();
    });
  };
  Layout layout;
  const std::size_t reach = std::min(top_rows, top.size());
  for (std::size_t index = 0; index < reach && !is_numeric(top[index]); ++index) {
    const auto columns = named_columns(top[index]);
    const auto weights = weight_column(top[index]);
    const bool numbers_follow = index + 1 < top.size() && top[index + 1].fields.size() == 3 &&
                                Decimal::parse(top[index + 1].fields[2]);
    if (!columns && weights == 2 && top[index].fields.size() == 3 && numbers_follow)
      return {index + 1, {0, 1}, true, {}, weights};
    // "u v" is an edge in a list whose vertices are letters.
    if (columns && !recurs(index, top[index].fields[(*columns)[0]]) &&
        !recurs(index, top[index].fields[(*columns)[1]]))
      return {index + 1, *columns, true, {}, weights};
  }
  const auto first_numeric = std::ranges::find_if(top, is_numeric);
  const bool numbered = first_numeric != top.end() && std::all_of(first_numeric, top.end(), is_numeric);
  for (; layout.skipped_rows + 1 < reach; ++layout.skipped_rows) {
    const auto& fields = top[layout.skipped_rows].fields;
    if (fields.size() == 1 && is_id(fields[0]) && numbered) {
      layout.vertex_count = to_id(fields[0]);
    } else if (is_digits(fields[0].substr(0, 1)) ||
               (!numbered && fields.size() == top.back().fields.size())) {
      break;
    }
  }
  return layout;
}

class EdgeList {
 public:
  explicit EdgeList(const Source& source) : source_(source), rows_(source), layout_(find_layout(source)) {}

  Draft read() && {
    draft_.is_graph = true;
    for (std::size_t skipped = 0; skipped < layout_.skipped_rows && rows_.next(); ++skipped)
      draft_.notes.push_back(
          cat("skipped the heading ", quote(rows_.fields()[0]), rows_.fields().size() > 1 ? "..." : ""));
    heading_width_ = rows_.fields().size();
    read_ends();
    std::ranges::all_of(ends_, is_id) ? number_vertices() : name_vertices();
    for (std::size_t pin = 2; pin <= draft_.graph().pins.size(); pin += 2)
      draft_.graph().first.push_back(static_cast<u32>(pin));
    read_weights();
    return std::move(draft_);
  }

 private:
  void read_ends() {
    bool has_more_columns = false;
    while (rows_.next()) {
      const auto& fields = rows_.fields();
      if (fields.size() <= std::max(layout_.columns[0], layout_.columns[1]))
        source_.fail(rows_.offset(),
                     cat("an edge needs two vertices, but the line has ", counted(fields.size(), "field")));
      if (fields.size() > 2 && !layout_.has_heading && !source_.format_was_named)
        source_.fail(rows_.offset(),
                     cat("an edge has two vertices, but the line has ", fields.size(),
                         " fields; --format edgelist takes the first two, and a third as the weight"));
      if (ends_.empty() && !layout_.has_heading && fields.size() > 2 && Decimal::parse(fields[2]))
        layout_.weight_column = 2;
      if (layout_.weight_column) note_weight(fields, *layout_.weight_column);
      has_more_columns = has_more_columns || fields.size() > (layout_.weight_column ? 3U : 2U);
      for (const std::size_t column : layout_.columns) {
        if (fields[column].empty()) source_.fail(rows_.offset(), "a vertex's name is empty");
        ends_.push_back(fields[column]);
      }
    }
    if (ends_.empty() && !layout_.has_heading && !source_.format_was_named)
      source_.fail(0, "the file has no data");
    if (has_more_columns)
      draft_.notes.push_back(
          cat("dropped all columns but the two vertices", layout_.weight_column ? " and the weight" : ""));
  }

  void read_weights() {
    if (rows_.separator() == ';') read_decimal_commas(weights_);
    // A first line of counts is no edge.
    const std::size_t skipped = weights_.empty() ? 0 : weights_.size() - draft_.graph().hyperedges();
    for (std::size_t row = skipped; row < weights_.size(); ++row)
      draft_.add_edge_weight(static_cast<u32>(row - skipped), weights_[row], source_, weight_offsets_[row]);
  }

  void note_weight(const std::vector<std::string_view>& fields, std::size_t column) {
    weights_.emplace_back(column < fields.size() ? fields[column] : "");
    weight_offsets_.push_back(rows_.offset());
    // As when a decimal comma cuts a weight in two.
    if (layout_.has_heading && fields.size() > heading_width_ && std::exchange(all_rows_fit_, false))
      draft_.edge_weights.refuse(source_.place(rows_.offset()) +
                                 ": the line has more fields than the heading");
  }

  void name_vertices() {
    std::unordered_map<std::string_view, u32> index;
    for (const std::string_view name : ends_) {
      const auto [entry, is_new] = index.try_emplace(name, draft_.graph().vertices());
      if (is_new && std::ranges::any_of(
                        name, [](char letter) { return static_cast<u8>(letter) < 32 && letter != '\t'; }))
        source_.fail(source_.text.find(name), cat("the name ", quote(name), " has a control character"));
      if (is_new) draft_.add_vertex(std::string(name));
      draft_.graph().pins.push_back(entry->second);
    }
    note_look_alikes();
    const auto numerals = static_cast<std::size_t>(std::ranges::count_if(ends_, is_id));
    if (numerals * 2 > ends_.size() && !source_.format_was_named) {
      const std::string_view odd = *std::ranges::find_if_not(ends_, is_id);
      source_.fail(source_.text.find(odd),
                   cat(quote(odd), " stands among numbered vertices; --format edgelist takes it as a name"));
    }
    if (!layout_.has_heading && ends_.size() > 4 &&
        std::ranges::count(ends_, ends_[0]) + std::ranges::count(ends_, ends_[1]) == 2)
      draft_.notes.push_back(cat("took ", quote(ends_[0]), " and ", quote(ends_[1]),
                                 " as an edge; if that line is a heading, start it with #"));
  }

  /// Names are compared byte by byte, so say where that may surprise.
  void note_look_alikes() {
    std::unordered_map<std::string, std::string_view> by_lowercase;
    for (const std::string& name : draft_.instance.vertex_names) {
      const auto [other, is_new] = by_lowercase.try_emplace(lowercase(name), name);
      if (!is_new)
        return draft_.notes.push_back(
            cat(quote(other->second), " and ", quote(name), " are taken as two vertices"));
      // The combining accents U+0300 to U+033F start with this byte.
      if (name.find('\xcc') != std::string::npos)
        return draft_.notes.push_back(cat(
            quote(name), " has a combining accent, so it differs from that name with an accented letter"));
    }
  }

  static std::vector<u64> distinct(std::span<const u64> ids) {
    std::vector<u64> sorted(ids.begin(), ids.end());
    std::ranges::sort(sorted);
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    return sorted;
  }

  /// Whether the first pair is "vertices edges" and no edge.
  bool starts_with_counts(std::span<const u64> ids, const std::vector<u64>& others) {
    const u64 lines = ids.size() / 2 - 1;
    if (lines == 0 || layout_.has_heading || ids[0] < others.size()) return false;
    const bool is_vertex = std::ranges::binary_search(others, ids[1]);
    const bool fits_as_header = ids[0] == others.size() && !is_vertex && ids[1] > others.back();
    if (ids[1] != lines && fits_as_header && !source_.format_was_named)
      source_.fail(source_.text.size(),
                   cat("the first line announces ", counted(ids[1], "edge"), ", but there are ",
                       grouped(lines), "; --format edgelist takes that line as an edge"));
    if (ids[1] != lines || (ids[0] != others.size() && ids[0] < others.back())) return false;
    // In a short list the match may be chance.
    const bool certain = lines >= 20 || !is_vertex;
    draft_.notes.push_back(
        certain ? cat("took the first line as the counts of ", ids[0], " vertices and ", ids[1], " edges")
                : "took the first line as an edge; if it holds counts, start it with #");
    return certain;
  }

  void number_vertices() {
    if (ends_.empty()) return;
    std::vector<u64> all(ends_.size());
    std::ranges::transform(ends_, all.begin(), to_id);
    std::span<const u64> ids = all;
    std::vector<u64> sorted = distinct(ids.subspan(2));
    if (starts_with_counts(ids, sorted)) {
      layout_.vertex_count = ids[0];
      ids = ids.subspan(2);
    } else {
      for (const u64 id : ids.first(2))
        if (const auto at = std::ranges::lower_bound(sorted, id); at == sorted.end() || *at != id)
          sorted.insert(at, id);
    }
    if (layout_.vertex_count) add_isolated(sorted, *layout_.vertex_count);
    for (const u64 id : sorted) draft_.add_vertex(std::to_string(id));
    for (const u64 id : ids)
      draft_.graph().pins.push_back(static_cast<u32>(std::ranges::lower_bound(sorted, id) - sorted.begin()));
  }

  void add_isolated(std::vector<u64>& sorted, u64 count) const {
    if (count == sorted.size()) return;
    const u64 first = sorted.front() == 0 ? 0 : 1;
    if (sorted.back() - first >= count || count > most_unmentioned + source_.text.size())
      source_.fail(0, cat("the count of ", grouped(count), " at the top does not fit the ",
                          counted(sorted.size(), "vertex", "vertices"), " below"));
    sorted.resize(count);
    for (u64 index = 0; index < count; ++index) sorted[index] = first + index;
  }

  const Source& source_;
  Rows rows_;
  Layout layout_;
  std::vector<std::string_view> ends_;
  std::vector<std::string> weights_;
  std::vector<std::size_t> weight_offsets_;
  std::size_t heading_width_ = 0;
  bool all_rows_fit_ = true;
  Draft draft_;
};

}  // namespace

bool names_the_ends(std::string_view first, std::string_view second) {
  return named_columns({{first, second}, 0}) == std::array<std::size_t, 2>{0, 1};
}

Draft read_edgelist(const Source& source) { return EdgeList(source).read(); }

}  // namespace congest::formats
