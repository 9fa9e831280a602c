// Instances from Python's objects, by the rules of the readers of files.
#include "sim/experiment/scenario/values.hpp"
#include "sim/graph/formats/text/edge_columns.hpp"
#include "tools/python/native/instances.hpp"

namespace congest::python {
namespace {

using formats::AttributeTable;

/// From text, or a dict of texts.
ColumnRoles roles_from(nb::handle columns) {
  if (!nb::isinstance<nb::dict>(columns))
    return values::column_roles(Setting::scalar(text_of(columns), "columns="));
  Setting map{.type = Setting::Type::map, .place = "columns="};
  for (const auto [role, name] : nb::borrow<nb::dict>(columns))
    map.set(text_of(role), Setting::scalar(name.is_none() ? "none" : text_of(name), map.place));
  return values::column_roles(map);
}

nb::dict as_dict(nb::handle mapping) {
  // A view of a graph has mappings of its own.
  return nb::borrow<nb::dict>(PyDict_Check(mapping.ptr())
                                  ? nb::borrow(mapping)
                                  : nb::handle(reinterpret_cast<PyObject*>(&PyDict_Type))(mapping));
}

/// Puts dicts of attributes into a table.
class AttributeSink {
 public:
  explicit AttributeSink(AttributeTable& table) : table_(table) {}

  /// Takes None for no attributes.
  void add(u32 item, nb::handle attributes) {
    if (attributes.is_none()) return;
    const nb::dict all = as_dict(attributes);
    for (const auto [name, value] : all) {
      const u32 attribute = index_of(name);
      if (!value.is_none() && !table_.all()[attribute].has_text)
        table_.add(attribute, item, number_text(value), 0);
    }
  }

 private:
  /// The dicts of one graph mostly share the objects that are their keys.
  u32 index_of(nb::handle name) {
    constexpr std::size_t most_remembered = 32;
    for (const auto& [known, index] : known_)
      if (known.is(name)) return index;
    const u32 index = table_.index_of(text_of(name));
    if (known_.size() < most_remembered) known_.emplace_back(nb::borrow(name), index);
    return index;
  }

  AttributeTable& table_;
  std::vector<std::pair<nb::object, u32>> known_;
};

class PythonDraft {
 public:
  /// `positions` has each label's.
  PythonDraft(const std::string& name, const std::string& format, nb::dict positions, const nb::list& names,
              bool is_graph)
      : source_{{}, printable(name)}, positions_(std::move(positions)) {
    draft_.instance.name = name;
    draft_.instance.format = format;
    draft_.is_graph = is_graph;
    for (const nb::handle vertex : names) draft_.add_vertex(text_of(vertex));
  }

  /// In the order of the vertices.
  void set_attributes(const nb::iterable& all) {
    AttributeSink sink(draft_.vertex_attributes);
    u32 vertex = 0;
    for (const nb::handle attributes : all) {
      if (vertex == draft_.graph().vertices())
        throw InputError(source_.name + ": there are more attributes than nodes");
      sink.add(vertex++, attributes);
    }
  }

  /// In the order of the vertices.
  void set_positions(const std::vector<std::pair<double, double>>& positions) {
    for (const auto& [x, y] : positions) draft_.instance.positions.push_back({x, y});
  }

  /// Of an undirected graph: pairs of a label and a dict from its neighbours to the edges' attributes.
  void add_adjacency(const nb::iterable& adjacency) {
    AttributeSink sink(draft_.edge_attributes);
    for (const nb::handle entry : adjacency) {
      const u32 vertex = position_of(nb::object(entry[0]));
      const nb::dict neighbours = as_dict(nb::object(entry[1]));
      for (const auto [label, attributes] : neighbours) {
        const u32 neighbour = position_of(label);
        if (neighbour < vertex) continue;
        sink.add(draft_.graph().hyperedges(), attributes);
        draft_.graph().add_edge({vertex, neighbour});
      }
    }
  }

  /// Triples of two labels and the attributes.
  void add_edges(const nb::iterable& edges) {
    AttributeSink sink(draft_.edge_attributes);
    for (const nb::handle edge : edges) {
      draft_.graph().add_edge({position_of(nb::object(edge[0])), position_of(nb::object(edge[1]))});
      sink.add(draft_.graph().hyperedges() - 1, nb::object(edge[2]));
    }
  }

  /// Pairs of labels and attributes. A set has no order, so its members take that of the vertices.
  void add_hyperedges(const nb::iterable& hyperedges) {
    AttributeSink sink(draft_.edge_attributes);
    std::vector<u32> members;
    for (const nb::handle hyperedge : hyperedges) {
      const nb::object labels = hyperedge[0];
      members.clear();
      for (const nb::handle label : labels) members.push_back(position_of(label));
      if (PyAnySet_Check(labels.ptr())) std::ranges::sort(members);
      draft_.graph().add_edge(members);
      sink.add(draft_.graph().hyperedges() - 1, nb::object(hyperedge[1]));
    }
  }

  /// Of a table: the names of the columns with the ends, and of that with the weights unless a name says so.
  void set_columns(const std::string& source, const std::string& target, const std::string& weight) {
    draft_.instance.columns.used = {source, target};
    draft_.weight_by_position = weight;
  }

  /// `is_directed` is what the object says of itself, and None if it does not.
  PythonInstance finish(std::optional<bool> is_directed, nb::handle columns, bool keeps_directions) {
    source_.options = {.columns = roles_from(columns), .directed = keeps_directions};
    if (is_directed == true) draft_.mark_all_arcs();
    if (!is_directed) draft_.instance.directions = Directions::unsaid;
    draft_.lists_edges_twice = draft_.instance.format == "mtx" || draft_.instance.format == "adjlist";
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

  formats::Source source_;
  nb::dict positions_;
  formats::Draft draft_;
};

/// For a table: the positions of the ends and of the weights by position, and what is doubtful about those.
nb::tuple edge_columns(const std::vector<std::string>& heading,
                       const std::vector<std::vector<std::string>>& cells, nb::handle columns) {
  std::vector<formats::Row> sample;
  sample.reserve(cells.size());
  for (const std::vector<std::string>& row : cells) sample.push_back({{row.begin(), row.end()}});
  const formats::EdgeColumns found = formats::choose_edge_columns(
      {heading.begin(), heading.end()}, sample,
      {.text = {}, .name = "table", .options = {.columns = roles_from(columns)}});
  return nb::make_tuple(found.ends[0], found.ends[1], found.weight, text_object(found.doubt));
}

}  // namespace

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

void bind_drafts(nb::module_& module) {
  module.def("edge_columns", edge_columns);
  nb::class_<PythonDraft>(module, "Draft")
      .def(nb::init<const std::string&, const std::string&, nb::dict, const nb::list&, bool>())
      .def("set_attributes", &PythonDraft::set_attributes)
      .def("set_positions", &PythonDraft::set_positions)
      .def("add_adjacency", &PythonDraft::add_adjacency)
      .def("add_edges", &PythonDraft::add_edges)
      .def("add_hyperedges", &PythonDraft::add_hyperedges)
      .def("set_columns", &PythonDraft::set_columns)
      .def("finish", &PythonDraft::finish, nb::arg("is_directed").none(), nb::arg("columns"),
           nb::arg("keeps_directions"));
}

}  // namespace congest::python
