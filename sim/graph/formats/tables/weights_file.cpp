#include <algorithm>

#include "sim/graph/formats/formats.hpp"
#include "sim/graph/formats/text/rows.hpp"
#include "sim/graph/node_names.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

class WeightsReader {
 public:
  WeightsReader(const Instance& instance, const formats::Source& source)
      : instance_(instance),
        source_(source),
        rows_(source),
        names_(instance),
        cells_(instance.graph.vertices()),
        offsets_(cells_.size(), absent) {}

  formats::Draft read() && {
    read_headings();
    for (u32 count = 0; rows_.next(); ++count) read_row(count);
    if (const auto missing = std::ranges::find(offsets_, absent); missing != offsets_.end())
      source_.fail(source_.text.size(),
                   cat("the file ends without a weight for vertex ",
                       quote(instance_.vertex_name(static_cast<u32>(missing - offsets_.begin())))));
    if (rows_.separator() == ';') formats::read_decimal_commas(cells_);
    formats::Draft draft;
    draft.graph().weights.assign(cells_.size(), 0);
    for (u32 vertex = 0; vertex < cells_.size(); ++vertex)
      draft.set_weight(vertex, cells_[vertex], source_, offsets_[vertex]);
    for (const std::string& doubt : {rows_.doubt(), draft.rounding()})
      if (!doubt.empty()) log::warning(cat(source_.name, ": ", doubt));
    return draft;
  }

 private:
  static constexpr std::size_t absent = std::string::npos;

  [[noreturn]] void fail(const std::string& cause) const { source_.fail(rows_.offset(), cause); }

  static std::optional<std::size_t> named_weights(const std::vector<std::string_view>& heading) {
    return formats::find_column(heading, {"weight", "weights", "cost", "costs", "w", "price", "value"});
  }

  bool is_heading(const std::vector<std::string_view>& fields) const {
    if (fields[0].empty()) return true;
    const auto is_data = [](std::string_view field) {
      return formats::is_spreadsheet_error(field) || formats::is_digits(field.substr(0, 1)) ||
             Decimal::parse(field);
    };
    if (is_data(fields[0]) || is_data(fields.back())) return false;
    return named_weights(fields) || fields.size() == 1 || !names_.find(fields[0]);
  }

  /// A title may stand above the heading.
  void read_headings() {
    const std::vector<formats::Row> top = rows_.peek(3);
    std::size_t count = 0;
    for (bool is_last = false; count < top.size() && !is_last && is_heading(top[count].fields); ++count)
      is_last =
          top[count].fields[0].empty() || (top[count].fields.size() > 1 && named_weights(top[count].fields));
    for (std::size_t row = 0; row < count && rows_.next(); ++row)
      log::note(cat(source_.name, ": skipped the heading ",
                    quote(rows_.fields()[rows_.fields()[0].empty() ? 1 : 0])));
    if (count == 0) return;
    const std::vector<std::string_view> heading = rows_.take_heading();
    const auto weights = named_weights(heading);
    if (!weights || heading.size() == 1) return;
    width_ = heading.size();
    has_named_columns_ = true;
    weight_column_ = *weights;
    name_column_ =
        formats::find_column(heading, {"node", "vertex", "id", "nodeid", "vertexid", "name", "label"});
    if (!name_column_) name_column_ = *weights == 0 ? 1 : 0;
  }

  void read_row(u32 count) {
    std::vector<std::string_view> fields = rows_.fields();
    if (width_ == 0) {
      width_ = fields.size();
      weight_column_ = width_ - 1;
      if (width_ == 2) name_column_ = 0;
    }
    if (has_named_columns_ && fields.size() > width_)
      fail(cat("the line has ", fields.size(), " fields, and the heading ", width_));
    if (!has_named_columns_ && (width_ > 2 || (fields.size() != width_ && rows_.row().width != width_)))
      fail(
          "every line must hold one weight, or every line a vertex and its weight, unless a heading names "
          "the columns 'node' and 'weight'");
    fields.resize(width_);
    if (count == cells_.size())
      fail(cat("more weights than the instance's ", counted(count, "vertex", "vertices")));
    const auto vertex = name_column_ ? names_.find(fields[*name_column_]) : count;
    if (!vertex || *vertex >= cells_.size())
      fail(cat(instance_.name, " has no vertex ", quote(fields[name_column_.value_or(0)])));
    if (offsets_[*vertex] != absent)
      fail(cat("a second weight for vertex ", quote(instance_.vertex_name(*vertex))));
    cells_[*vertex] = fields[weight_column_];
    offsets_[*vertex] = rows_.offset();
  }

  const Instance& instance_;
  const formats::Source& source_;
  formats::Rows rows_;
  NodeNames names_;
  std::vector<std::string> cells_;
  std::vector<std::size_t> offsets_;
  std::size_t width_ = 0;
  bool has_named_columns_ = false;
  std::size_t weight_column_ = 0;
  std::optional<std::size_t> name_column_;
};

}  // namespace

void parse_weights(Instance& instance, std::string_view text, const std::string& path) {
  const formats::Source source{text, printable(path)};
  formats::Draft draft = WeightsReader(instance, source).read();
  instance.graph.weights = std::move(draft.graph().weights);
  instance.decimals = draft.instance.decimals;
  instance.columns.used.vertex_weight.clear();
}

}  // namespace congest
