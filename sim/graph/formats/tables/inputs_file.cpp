#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/graph/formats/formats.hpp"
#include "sim/graph/formats/text/rows.hpp"
#include "sim/graph/node_names.hpp"
#include "sim/support/json.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

class InputsReader {
 public:
  InputsReader(const Instance& instance, const formats::Source& source)
      : instance_(instance), source_(source), names_(instance), table_{.source = source.name} {}

  InputTable read() && {
    trim(source_.text).starts_with('{') ? read_json_lines() : read_table();
    for (InputTable::Cells& column : table_.columns) {
      column.by_node.resize(std::max<std::size_t>(table_.lines.size(), instance_.graph.vertices()));
      refuse_stray_text(column);
    }
    return std::move(table_);
  }

 private:
  void read_table() {
    formats::Rows rows(source_);
    const auto is_node = [](std::string_view field) { return lowercase(field) == "node"; };
    // A title may stand above the heading.
    for (int seen = 0; !rows.next() || std::ranges::none_of(rows.fields(), is_node);)
      if (++seen == 4) source_.fail(0, "the heading must have a column 'node', beside those of the values");
    const std::vector<std::string_view> heading = rows.take_heading();
    for (const std::string_view name : heading)
      if (!name.empty() && std::ranges::count(heading, name) > 1)
        source_.fail(rows.offset(), cat("a second column ", quote(name)));
    const auto node_column =
        static_cast<std::size_t>(std::ranges::find_if(heading, is_node) - heading.begin());
    while (rows.next()) {
      std::vector<std::string_view> fields = rows.fields();
      if (fields.size() > heading.size())
        source_.fail(rows.offset(),
                     cat("the line has ", fields.size(), " fields, and the heading ", heading.size()));
      fields.resize(heading.size());
      const NodeId node = begin_row(fields[node_column], rows.offset());
      for (std::size_t column = 0; column < heading.size(); ++column) {
        if (column == node_column || heading[column].empty()) continue;
        set(heading[column], node, std::string(fields[column]));
      }
    }
    if (rows.separator() != ';') return;
    for (InputTable::Cells& column : table_.columns) formats::read_decimal_commas(column.by_node);
  }

  void read_json_lines() {
    for (std::size_t start = 0, end = 0; start < source_.text.size(); start = end + 1) {
      end = std::min(source_.text.find('\n', start), source_.text.size());
      const std::string_view line = trim(source_.text.substr(start, end - start));
      if (line.empty()) continue;
      const Json row = parse_json(line);
      if (!row.is_object() || !row.contains("node"))
        source_.fail(start, "each line must be a JSON object with a field 'node'");
      const NodeId node = begin_row(plain_text(row["node"]), start);
      for (const auto& [name, value] : row.items())
        if (name != "node")
          set(name, node,
              value.is_null()      ? ""
              : value.is_boolean() ? cat(value.get<bool>() ? 1 : 0)
                                   : plain_text(value));
    }
  }

  NodeId begin_row(std::string_view name, std::size_t offset) {
    const auto node = names_.find(name);
    if (!node) source_.fail(offset, cat(instance_.name, " has no node ", quote(name)));
    if (*node >= table_.lines.size()) table_.lines.resize(*node + 1);
    if (table_.lines[*node] != 0) source_.fail(offset, cat("a second row for node ", quote(name)));
    line_ +=
        static_cast<u32>(std::ranges::count(source_.text.substr(counted_to_, offset - counted_to_), '\n'));
    counted_to_ = offset;
    table_.lines[*node] = line_;
    return *node;
  }

  void set(std::string_view name, NodeId node, std::string cell) {
    auto column = std::ranges::find(table_.columns, name, &InputTable::Cells::name);
    if (column == table_.columns.end()) column = table_.columns.insert(column, {std::string(name), {}});
    if (node >= column->by_node.size()) column->by_node.resize(node + 1);
    column->by_node[node] = std::move(cell);
  }

  /// Outputs have columns of names, lists and text too, so only a word among numbers is sure to be a mistake.
  void refuse_stray_text(const InputTable::Cells& column) const {
    if (std::ranges::none_of(column.by_node, [](const std::string& cell) {
          return parse_real(cell) || formats::is_spreadsheet_error(cell);
        }))
      return;
    for (NodeId node = 0; node < column.by_node.size(); ++node) {
      const std::string& cell = column.by_node[node];
      if (cell.empty() || cell.find_first_of(" =[{") != std::string::npos || parse_real(cell) ||
          names_.find(cell))
        continue;
      throw InputError(cat(table_.place(node), ": ", quote(cell), " in the column ", quote(column.name),
                           " is not a number"));
    }
  }

  const Instance& instance_;
  const formats::Source& source_;
  NodeNames names_;
  InputTable table_;
  u32 line_ = 1;
  std::size_t counted_to_ = 0;
};

}  // namespace

void parse_inputs(Instance& instance, std::string_view text, const std::string& path) {
  const formats::Source source{text, printable(path)};
  instance.inputs = InputsReader(instance, source).read();
}

}  // namespace congest
