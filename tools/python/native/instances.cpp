// Instances from Python's objects, by the rules of the readers of files, and back.
#include "tools/python/native/instances.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/run/record.hpp"

namespace congest::python {
namespace {

/// A number as a file would have it.
std::string number_text(nb::handle number) {
  if (PyFloat_Check(number.ptr())) return exact_number(PyFloat_AsDouble(number.ptr()));
  std::string text = text_of(number);
  // Such as True, and the Fraction 1/3.
  if (Decimal::parse(text) || PyNumber_Check(number.ptr()) == 0) return text;
  const double real = PyFloat_AsDouble(number.ptr());
  if (PyErr_Occurred() == nullptr) return exact_number(real);
  PyErr_Clear();
  return text;
}

class PythonDraft {
 public:
  /// `positions` has each label's.
  PythonDraft(const std::string& name, const std::string& format, nb::dict positions, const nb::list& names,
              bool is_graph)
      : source_{"", printable(name)}, positions_(std::move(positions)) {
    draft_.instance.name = name;
    draft_.instance.format = format;
    draft_.is_graph = is_graph;
    for (const nb::handle vertex : names) draft_.add_vertex(text_of(vertex));
  }

  /// In the order of the vertices. None is 1.
  void set_weights(const nb::iterable& weights) {
    u32 vertex = 0;
    for (const nb::handle weight : weights) {
      const std::string& name = draft_.instance.vertex_names.at(vertex++);
      try {
        if (!weight.is_none()) draft_.set_weight(vertex - 1, number_text(weight), source_, 0);
      } catch (const formats::ReadError& error) {
        throw InputError(
            cat(source_.name, ", node ", printable(name), error.what() + source_.place(0).size()));
      }
    }
  }

  /// In the order of the vertices.
  void set_positions(const std::vector<std::pair<double, double>>& positions) {
    for (const auto& [x, y] : positions) draft_.instance.positions.push_back({x, y});
  }

  /// Of an undirected graph: pairs of a label and a dict from its neighbours to the edges' attributes.
  void add_adjacency(const nb::iterable& adjacency) {
    const nb::str key("weight");
    for (const nb::handle entry : adjacency) {
      const u32 vertex = position_of(nb::object(entry[0]));
      nb::object neighbours = entry[1];
      // A view of a graph has mappings of its own.
      if (!PyDict_Check(neighbours.ptr()))
        neighbours = nb::handle(reinterpret_cast<PyObject*>(&PyDict_Type))(neighbours);
      for (const auto [label, attributes] : nb::borrow<nb::dict>(neighbours)) {
        const u32 neighbour = position_of(label);
        if (neighbour < vertex) continue;
        draft_.graph().add_edge({vertex, neighbour});
        weigh_last_edge(PyDict_Check(attributes.ptr())
                            ? nb::borrow(PyDict_GetItem(attributes.ptr(), key.ptr()))
                            : attributes.attr("get")(key));
      }
    }
  }

  /// Triples of two labels and a weight or None.
  void add_edges(const nb::iterable& edges) {
    for (const nb::handle edge : edges) {
      draft_.graph().add_edge({position_of(nb::object(edge[0])), position_of(nb::object(edge[1]))});
      weigh_last_edge(nb::object(edge[2]));
    }
  }

  /// Pairs of labels and a weight or None. A set has no order, so its members take that of the vertices.
  void add_hyperedges(const nb::iterable& hyperedges) {
    std::vector<u32> members;
    for (const nb::handle hyperedge : hyperedges) {
      const nb::object labels = hyperedge[0];
      members.clear();
      for (const nb::handle label : labels) members.push_back(position_of(label));
      if (PyAnySet_Check(labels.ptr())) std::ranges::sort(members);
      draft_.graph().add_edge(members);
      weigh_last_edge(nb::object(hyperedge[1]));
    }
  }

  PythonInstance finish() {
    formats::complete(draft_, source_);
    return PythonInstance(std::move(draft_.instance));
  }

 private:
  u32 position_of(nb::handle label) const {
    PyObject* const position = PyDict_GetItemWithError(positions_.ptr(), label.ptr());
    if (PyErr_Occurred() != nullptr) throw nb::python_error();
    if (position == nullptr)
      throw InputError(cat(source_.name, ": an edge has the unknown end ", quote(text_of(label))));
    return static_cast<u32>(PyLong_AsSize_t(position));
  }

  void weigh_last_edge(nb::handle weight) {
    if (!weight || weight.is_none()) return;
    const u32 edge = draft_.graph().hyperedges() - 1;
    draft_.edge_weights.add(edge, number_text(weight), [&] {
      std::vector<std::string> ends;
      for (const u32 vertex : draft_.graph().members(edge))
        ends.push_back(printable(draft_.instance.vertex_name(vertex)));
      return cat(source_.name, ", edge ", join(ends, "–"));
    });
  }

  formats::Source source_;
  nb::dict positions_;
  formats::Draft draft_;
};

nb::list names_in(const PythonInstance& self) {
  nb::list names;
  for (const std::string& name : self.instance->vertex_names) names.append(text_object(name));
  return names;
}

nb::list members_in(const PythonInstance& self, const nb::list& labels) {
  const Hypergraph& graph = self.instance->graph;
  nb::list hyperedges;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    nb::list members;
    for (const u32 vertex : graph.members(edge)) members.append(labels[vertex]);
    hyperedges.append(nb::tuple(members));
  }
  return hyperedges;
}

PythonInstance with_weights(const PythonInstance& self, const nb::list& weights) {
  Instance changed = *self.instance;
  nb::list names;
  for (u32 vertex = 0; vertex < changed.vertices(); ++vertex)
    names.append(text_object(changed.vertex_name(vertex)));
  PythonDraft draft("weights", "", nb::dict(), names, false);
  draft.set_weights(nb::borrow<nb::iterable>(weights));
  const PythonInstance weighed = draft.finish();
  changed.graph.weights = weighed.instance->graph.weights;
  changed.decimals = weighed.instance->decimals;
  return PythonInstance(std::move(changed));
}

/// Each column has a cell per vertex: a number, a neighbour's name, or None.
PythonInstance with_inputs(const PythonInstance& self, const nb::dict& columns) {
  Instance changed = *self.instance;
  changed.inputs = {.source = "inputs"};
  for (const auto [name, cells] : columns) {
    InputTable::Cells& column = changed.inputs.columns.emplace_back(InputTable::Cells{text_of(name), {}});
    for (const nb::handle cell : cells) column.by_node.push_back(cell.is_none() ? "" : number_text(cell));
  }
  return PythonInstance(std::move(changed));
}

}  // namespace

void bind_instances(nb::module_& module) {
  using Me = const PythonInstance&;
  module.attr("most_placed_vertices") = most_placed_vertices;
  nb::class_<PythonInstance>(module, "Instance")
      .def_prop_ro("vertices", [](Me self) { return self.instance->vertices(); })
      .def("info", [](Me self) { return to_line(instance_json(*self.instance, self.shape)); })
      .def("why_not_a_graph", [](Me self) { return text_object(why_not_a_graph(*self.instance)); })
      .def("names", names_in)
      .def("members", members_in)
      .def("weights",
           [](Me self) { return std::pair(self.instance->graph.weights, self.instance->decimals); })
      .def("edge_weights",
           [](Me self) {
             const EdgeWeightTable& table = self.instance->edge_weights;
             if (!table.fault.empty()) throw InputError(table.fault);
             return std::pair(table.values, table.decimals);
           })
      .def("with_weights", with_weights)
      .def("with_inputs", with_inputs)
      .def("write", [](Me self, const nb::str& path, const std::string& format) {
        const std::string target = text_of(path);
        const nb::gil_scoped_release unlocked;
        write_instance(*self.instance, target, format);
      });
  nb::class_<PythonDraft>(module, "Draft")
      .def(nb::init<const std::string&, const std::string&, nb::dict, const nb::list&, bool>())
      .def("set_weights", &PythonDraft::set_weights)
      .def("set_positions", &PythonDraft::set_positions)
      .def("add_adjacency", &PythonDraft::add_adjacency)
      .def("add_edges", &PythonDraft::add_edges)
      .def("add_hyperedges", &PythonDraft::add_hyperedges)
      .def("finish", &PythonDraft::finish);
}

}  // namespace congest::python
