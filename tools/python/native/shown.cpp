#include "tools/python/native/shown.hpp"

#include <cmath>

#include "sim/support/decimal.hpp"

namespace congest::python {
namespace {

/// A state is its label, and a number is in the user's units.
nb::object shown_object(const Instance& instance, const Column& column, double value) {
  using enum Column::Type;
  if (column.type == state && value < static_cast<double>(column.labels.size()))
    return text_object(column.labels[static_cast<std::size_t>(value)]);
  if (column.type == amount || column.type == fill) value = instance.in_user_units(value);
  if (column.type == length) value = without_decimal_scale(value, instance.edge_weights.decimals);
  return std::isfinite(value) && value == std::floor(value) ? owned(PyLong_FromDouble(value))
                                                            : nb::float_(value);
}

/// `read` gives a node's value of a column, and `follow` the nodes that it marks.
template <class Source, class Read, class Follow>
nb::tuple by_side(const Source& source, const nb::list& labels, const std::vector<bool>& selected,
                  const Read& read, const Follow& follow) {
  const auto side = [&](NodeId first, NodeId end) {
    nb::dict columns;
    // The hyperedges are no nodes on the graph itself. Where there are none, their columns are just empty.
    if (first == end && source.instance().hyperedges() != 0) return columns;
    for (u32 index = 0; index < source.columns_of(first).size(); ++index) {
      const Column& column = source.columns_of(first)[index];
      nb::dict cells;
      for (NodeId node = first; node < end; ++node) {
        if (!selected.empty() && !selected[node]) continue;
        if (column.type != Column::Type::ports) {
          cells[labels[node]] = shown_object(source.instance(), column, read(node, index));
          continue;
        }
        nb::list marked;
        for (const NodeId other : follow(node, index)) marked.append(labels[other]);
        cells[labels[node]] = marked;
      }
      columns[text_object(column.name)] = cells;
    }
    return columns;
  };
  const u32 vertices = source.instance().vertices();
  return nb::make_tuple(side(0, vertices), side(vertices, static_cast<NodeId>(labels.size())));
}

}  // namespace

nb::tuple shown_values(const NetworkSnapshot& now, const nb::list& labels) {
  return by_side(
      now, labels, {},
      [&](NodeId node, u32 column) { return now.value(node, now.columns_of(node)[column].name); },
      [&](NodeId node, u32 column) {
        std::vector<NodeId> marked;
        for (const Port port : now.ports(node, now.columns_of(node)[column].name))
          marked.push_back(now.network().link(node, port).neighbour);
        return marked;
      });
}

nb::tuple shown_values(const TraceReader& trace, const nb::list& labels) {
  return by_side(
      trace, labels, trace.selected(), [&](NodeId node, u32 column) { return trace.value(node, column); },
      [&](NodeId node, u32 column) {
        return trace.marked_by({node, column, trace.value(node, column)});
      });
}

}  // namespace congest::python
