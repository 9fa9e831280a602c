#include "tools/python/native/outputs.hpp"

#include <cmath>

#include "sim/model/message/codec.hpp"

namespace congest::python {
namespace {

using ValueType = OutputValues::Type;
using Unit = OutputColumn::Unit;

ValueType type_named(const std::string& name) {
  if (name == "bool") return ValueType::flag;
  if (name == "str") return ValueType::text;
  return name == "float" ? ValueType::real : name == "signed" ? ValueType::signed_whole : ValueType::whole;
}

void add_item(OutputValues& column, Words& words, nb::handle item, u64 none) {
  if (column.type() == ValueType::text) {
    Codec<std::string>::put(words, text_of(item));
    return column.add(text_of(item));
  }
  words.push_back(item.is_none()                     ? none
                  : column.type() == ValueType::real ? std::bit_cast<u64>(PyFloat_AsDouble(item.ptr()))
                                                     : PyLong_AsUnsignedLongLongMask(item.ptr()));
  column.add(words.back());
}

/// Turns the items of one column into Python's values.
struct ItemReader {
  nb::object label_of(const OutputValues::Item& item) const {
    const auto node = item.node();
    return node ? nb::object(labels[*node]) : nb::none();
  }

  nb::object value_of(const OutputValues::Item& item) const {
    if (names_nodes) return label_of(item);
    if (column.type() == ValueType::text) return text_object(item.text());
    if (column.type() == ValueType::flag) return nb::bool_(item.number() != 0);
    if (column.type() == ValueType::real || item.is_none()) return nb::float_(item.number());
    const std::string digits = item.text();
    if (digits.find('.') != std::string::npos) return nb::float_(item.number());
    return owned(PyLong_FromString(digits.c_str(), nullptr, 10));
  }

  nb::object cell(NodeId node) const {
    if (!column.is_list()) return value_of(column[node]);
    nb::dict by_neighbour;
    nb::list items;
    const bool is_keyed = column.is_by_port && !names_nodes;
    for (const OutputValues::Item& item : column.list(node)) {
      if (is_keyed) by_neighbour[label_of(item)] = value_of(item);
      if (!is_keyed) items.append(value_of(item));
    }
    return is_keyed ? nb::object(by_neighbour) : nb::object(items);
  }

  const OutputValues& column;
  const nb::list& labels;
  bool names_nodes = column.unit == Unit::port || column.unit == Unit::id;
};

nb::dict columns_between(const PythonOutputs& outputs, const nb::list& labels, NodeId first, NodeId end) {
  nb::dict columns;
  for (const OutputValues& column : outputs.table->columns) {
    if (first == end || !column.has(first)) continue;
    const ItemReader reader{column, labels};
    nb::list cells;
    for (NodeId node = first; node < end; ++node) cells.append(reader.cell(node));
    columns[text_object(column.name)] = cells;
  }
  return columns;
}

}  // namespace

GivenOutputs::GivenOutputs(nb::handle columns) {
  for (const nb::handle given : columns) {
    const ValueType type = type_named(text_of(given.attr("type")));
    const auto none = nb::cast<u64>(given.attr("none"));
    auto node = nb::cast<NodeId>(given.attr("first_node"));
    OutputValues& column = table_.columns.emplace_back(text_of(given.attr("name")), type, none,
                                                       nb::cast<bool>(given.attr("is_list")), node);
    for (const nb::handle cell : given.attr("cells")) {
      if (node >= words_.size()) words_.resize(node + 1);
      Words& words = words_[node++];
      if (column.is_list()) {
        words.push_back(nb::len(cell));
        for (const nb::handle item : cell) add_item(column, words, item, none);
      } else {
        add_item(column, words, cell, none);
      }
      column.end_row();
    }
  }
}

void GivenOutputs::tabulate(OutputTable& table) const {
  table.columns.insert(table.columns.end(), table_.columns.begin(), table_.columns.end());
}

void GivenOutputs::hash(Hash& hash) const {
  for (const Words& words : words_)
    for (const u64 word : words) hash.add(word);
}

void bind_outputs(nb::module_& module) {
  nb::class_<PythonOutputs>(module, "Outputs")
      .def_prop_ro("nodes", [](const PythonOutputs& self) { return self.table->nodes; })
      .def("columns", columns_between);
}

}  // namespace congest::python
