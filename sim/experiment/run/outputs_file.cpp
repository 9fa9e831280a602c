#include "sim/experiment/run/outputs_file.hpp"

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/graph/node_names.hpp"
#include "sim/support/csv.hpp"
#include "sim/support/json.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

using Unit = OutputColumn::Unit;

/// One column at one node.
class Cell {
 public:
  Cell(const OutputValues& column, NodeId node, const Instance& instance)
      : column_(column), node_(node), instance_(instance) {}

  std::string csv() const {
    if (!column_.is_list()) return is_text() ? csv_text(text_of(column_[node_])) : text_of(column_[node_]);
    // Blanks part the items, so a name with one is quoted.
    const auto word = [](const std::string& text) {
      return text.empty() || text.find_first_of(" =\"") != std::string::npos ? to_line(text) : text;
    };
    std::vector<std::string> items;
    for (const OutputValues::Item& item : column_.list(node_))
      items.push_back(is_keyed() ? cat(word(name_of(item)), '=', word(item.text())) : word(text_of(item)));
    return is_text() || is_keyed() ? csv_text(join(items, " ")) : join(items, " ");
  }

  std::string json() const {
    if (!column_.is_list()) return json_of(column_[node_]);
    std::vector<std::string> items;
    for (const OutputValues::Item& item : column_.list(node_))
      items.push_back(is_keyed() ? cat(to_line(name_of(item)), ':', json_of(item)) : json_of(item));
    return cat(is_keyed() ? '{' : '[', join(items, ","), is_keyed() ? '}' : ']');
  }

 private:
  bool names_nodes() const { return column_.unit == Unit::port || column_.unit == Unit::id; }
  bool is_text() const { return names_nodes() || column_.type() == OutputValues::Type::text; }
  bool is_keyed() const { return column_.is_by_port && !names_nodes(); }

  std::string name_of(const OutputValues::Item& item) const {
    const auto node = item.node();
    return node ? NodeNames::of(instance_, *node)
                : cat("no such ", column_.unit == Unit::id ? "id: " : "port: ", item.text());
  }
  std::string text_of(const OutputValues::Item& item) const {
    if (!names_nodes()) return item.text();
    return item.is_none() ? "" : name_of(item);
  }
  std::string json_of(const OutputValues::Item& item) const {
    if (names_nodes() && item.is_none()) return "null";
    if (is_text()) return to_line(text_of(item));
    if (column_.type() == OutputValues::Type::flag) return item.number() != 0 ? "true" : "false";
    return std::isfinite(item.number()) ? item.text() : "null";
  }

  const OutputValues& column_;
  NodeId node_;
  const Instance& instance_;
};

void write_json_lines(std::ostream& out, const OutputTable& table, const Instance& instance) {
  for (NodeId node = 0; node < table.nodes; ++node) {
    out << R"({"node":)" << to_line(NodeNames::of(instance, node));
    for (const OutputValues& column : table.columns)
      if (column.has(node)) out << ',' << to_line(column.name) << ':' << Cell(column, node, instance).json();
    out << "}\n";
  }
}

void write_csv(std::ostream& out, const OutputTable& table, const Instance& instance) {
  std::vector<std::string> names;
  for (const OutputValues& column : table.columns)
    if (std::ranges::count(names, column.name) == 0) names.push_back(column.name);
  out << "node";
  for (const std::string& name : names) out << ',' << csv_text(name);
  for (NodeId node = 0; node < table.nodes; ++node) {
    out << '\n' << csv_text(NodeNames::of(instance, node));
    for (const std::string& name : names) {
      const auto column = std::ranges::find_if(
          table.columns, [&](const OutputValues& values) { return values.has(node) && values.name == name; });
      out << ',' << (column == table.columns.end() ? "" : Cell(*column, node, instance).csv());
    }
  }
  out << '\n';
}

}  // namespace

OutputsFile::OutputsFile(const std::string& path) : file_(path) {
  const std::string extension = lowercase(std::filesystem::path(path).extension().string());
  is_json_ = extension == ".jsonl" || extension == ".ndjson" || extension == ".json";
}

void OutputsFile::write(const OutputTable& table, const Instance& instance) {
  (is_json_ ? write_json_lines : write_csv)(file_.out(), table, instance);
  file_.commit();
}

}  // namespace congest
