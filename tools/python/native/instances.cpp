// An instance as Python sees it.
#include "tools/python/native/instances.hpp"

#include <cstring>
#include <nlohmann/json.hpp>

#include "sim/experiment/run/record.hpp"
#include "sim/model/message/codec.hpp"

namespace congest::python {
namespace {

constexpr u32 pickle_version = 1;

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

/// Each arc's tail and head, or in an undirected instance nothing.
nb::list arcs_in(const PythonInstance& self, const nb::list& labels) {
  nb::list arcs;
  for (const u32 arc : self.instance->is_directed() ? listed_arcs(*self.instance) : std::vector<u32>()) {
    const auto ends = self.instance->graph.members(arc / 2);
    const nb::object first = labels[ends.front()];
    const nb::object second = labels[ends.back()];
    arcs.append(arc % 2 == 0 ? nb::make_tuple(first, second) : nb::make_tuple(second, first));
  }
  return arcs;
}

/// With their decimals.
std::pair<std::vector<i64>, u32> edge_weights_in(const PythonInstance& self, bool by_arc) {
  const EdgeWeightTable& table = self.instance->edge_weights;
  if (!table.fault.empty()) throw InputError(table.fault);
  if (!by_arc) return {table.values, table.decimals};
  std::vector<i64> weights;
  for (const u32 arc : listed_arcs(*self.instance)) weights.push_back(table.of_arc(arc));
  return {weights, table.decimals};
}

nb::dict edge_inputs_in(const PythonInstance& self) {
  nb::dict inputs;
  for (const EdgeColumn& column : self.instance->edge_inputs) {
    std::vector<double> values;
    for (const u32 arc : listed_arcs(*self.instance))
      values.push_back(self.instance->edge_input(column, arc));
    inputs[text_object(column.name)] = values;
  }
  return inputs;
}

PythonInstance with_weights(const PythonInstance& self, const nb::list& weights) {
  Instance changed = *self.instance;
  formats::Draft draft;
  for (u32 vertex = 0; vertex < changed.vertices(); ++vertex)
    draft.vertex_attributes.add("weight", draft.add_vertex(changed.vertex_name(vertex)),
                                number_text(nb::object(weights[vertex])), 0);
  formats::complete(draft, {{}, "weights"});
  changed.graph.weights = std::move(draft.graph().weights);
  changed.decimals = draft.instance.decimals;
  changed.columns.used.vertex_weight.clear();
  return PythonInstance(std::move(changed));
}

/// All that a pickle holds of an instance, but for its positions.
template <class Whole>
auto pickled_fields(Whole& whole) {
  return std::tie(whole.graph.weights, whole.graph.first, whole.graph.pins, whole.name, whole.format,
                  whole.decimals, whole.vertex_names, whole.edge_weights, whole.inputs, whole.edge_inputs,
                  whole.columns, whole.directions, whole.is_one_way);
}

nb::tuple pickled(const PythonInstance& self) {
  Words words;
  std::apply([&]<class... Fields>(const Fields&... field) { (Codec<Fields>::put(words, field), ...); },
             pickled_fields(*self.instance));
  for (const auto& position : self.instance->positions)
    for (const double coordinate : position) Codec<double>::put(words, coordinate);
  return nb::make_tuple(pickle_version,
                        nb::bytes(reinterpret_cast<const char*>(words.data()), words.size() * sizeof(u64)));
}

void unpickle(PythonInstance& self, const nb::tuple& state) {
  if (nb::cast<u32>(state[0]) != pickle_version)
    throw InputError("this instance was pickled by a newer congest");
  const auto bytes = nb::cast<nb::bytes>(state[1]);
  Words words(bytes.size() / sizeof(u64));
  std::memcpy(words.data(), bytes.c_str(), words.size() * sizeof(u64));
  const u64* in = words.data();
  Instance instance;
  std::apply([&]<class... Fields>(Fields&... field) { ((field = Codec<Fields>::take(in)), ...); },
             pickled_fields(instance));
  while (in < words.data() + words.size())
    instance.positions.push_back({Codec<double>::take(in), Codec<double>::take(in)});
  new (&self) PythonInstance(std::move(instance));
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
      .def("arcs", arcs_in)
      .def("edge_weights", edge_weights_in)
      .def("edge_inputs", edge_inputs_in)
      .def("__getstate__", pickled)
      .def("__setstate__", unpickle)
      .def("with_weights", with_weights)
      .def("with_inputs", with_inputs)
      .def("write", [](Me self, const nb::str& path, const std::string& format) {
        const std::string target = text_of(path);
        const nb::gil_scoped_release unlocked;
        write_instance(*self.instance, target, format);
      });
  bind_drafts(module);
}

}  // namespace congest::python
