#include "sim/trace/header.hpp"

#include "sim/support/decimal.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

void write_texts(Bytes& out, const std::vector<std::string>& texts) {
  out.number(texts.size());
  for (const std::string& text : texts) out.text(text);
}

std::vector<std::string> read_texts(ChunkReader& in) {
  std::vector<std::string> texts;
  for (u64 left = in.number_below(most_vertices + 1, "a count of names"); left > 0; --left)
    texts.push_back(in.text());
  return texts;
}

void write_instance(ChunkWriter& writer, const Instance& instance) {
  Bytes& out = writer.pending();
  const Hypergraph& graph = instance.graph;
  out.text(instance.name);
  out.text(instance.format);
  out.number(instance.decimals);
  write_texts(out, instance.vertex_names);
  out.number(graph.vertices());
  for (const Weight weight : graph.weights) out.number(weight);
  out.number(graph.hyperedges());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    out.number(graph.members(edge).size());
    for (const u32 vertex : graph.members(edge)) out.number(vertex);
    if (edge % 65536 == 65535) writer.flush();
  }
}

void read_instance(ChunkReader& in, Instance& instance, NetworkKind network) {
  Hypergraph& graph = instance.graph;
  instance.name = in.text();
  instance.format = in.text();
  instance.decimals = static_cast<u32>(in.number_below(19, "the count of decimals"));
  instance.vertex_names = read_texts(in);
  for (u64 left = in.number_below(most_vertices + 1, "the count of vertices"); left > 0; --left)
    graph.weights.push_back(in.number());
  if (!instance.vertex_names.empty() && instance.vertex_names.size() != graph.vertices())
    in.fail("the names do not match the vertices");
  for (u64 left = in.number_below(most_hyperedges + 1, "the count of hyperedges"); left > 0; --left) {
    for (u64 size = in.number_below(most_pins - graph.pins.size() + 1, "the size of a hyperedge"); size > 0;
         --size)
      graph.pins.push_back(static_cast<u32>(in.number_below(graph.vertices(), "a vertex")));
    graph.end_edge();
  }
  try {
    measure(instance);
  } catch (const InputError& error) {
    in.fail(printable(error.what()));
  }
  if (network == NetworkKind::graph && !why_not_a_graph(instance).empty())
    in.fail("the instance is not a graph");
}

void write_signed(Bytes& out, const std::vector<i64>& numbers) {
  for (const i64 number : numbers) out.number(2 * unsigned_magnitude(number) + (number < 0 ? 1 : 0));
}

/// That many, if a flag says that there are any.
std::vector<i64> read_any_signed(ChunkReader& in, u64 count) {
  std::vector<i64> numbers;
  for (u64 left = in.number_below(2, "a flag") == 0 ? 0 : count; left > 0; --left) {
    const u64 code = in.number();
    numbers.push_back(static_cast<i64>(code / 2) * (code % 2 == 0 ? 1 : -1));
  }
  return numbers;
}

/// What version 2 added.
void write_local_inputs(Bytes& out, const NetworkNumbering& numbering, const Instance& instance) {
  for (const u64 number :
       {static_cast<u64>(numbering.ids), static_cast<u64>(numbering.ports), numbering.seed})
    out.number(number);
  out.number(instance.edge_weights.decimals);
  out.number(instance.has_edge_weights() ? 1 : 0);
  if (instance.has_edge_weights()) write_signed(out, instance.edge_weights.values);
  out.number(instance.inputs.columns.size());
  for (const InputTable::Cells& column : instance.inputs.columns) {
    out.text(column.name);
    write_texts(out, column.by_node);
  }
}

void read_local_inputs(ChunkReader& in, NetworkNumbering& numbering, Instance& instance) {
  numbering = {static_cast<IdScheme>(in.number_below(id_scheme_names.size(), "the kind of ids")),
               static_cast<PortOrder>(in.number_below(port_order_names.size(), "the order of the ports")),
               in.number()};
  instance.edge_weights.decimals = static_cast<u32>(in.number_below(19, "the count of decimals"));
  instance.edge_weights.values = read_any_signed(in, instance.graph.hyperedges());
  for (u64 left = in.number(); left > 0; --left)
    instance.inputs.columns.push_back({in.text(), read_texts(in)});
}

/// What version 5 added.
void write_positions(Bytes& out, const Instance& instance) {
  const bool has_positions = instance.positions.size() == instance.graph.vertices();
  out.number(has_positions ? 1 : 0);
  if (!has_positions) return;
  for (const auto& position : instance.positions)
    for (const double coordinate : position) out.word(std::bit_cast<u64>(coordinate));
}

void read_positions(ChunkReader& in, Instance& instance) {
  for (u32 left = in.number_below(2, "a flag") == 0 ? 0 : instance.graph.vertices(); left > 0; --left)
    instance.positions.push_back({std::bit_cast<double>(in.word()), std::bit_cast<double>(in.word())});
}

/// What version 6 added.
void write_arcs_and_edge_inputs(Bytes& out, const Instance& instance) {
  out.number(instance.is_directed() ? 1 : 0);
  if (instance.is_directed()) {
    for (const bool is_one_way : instance.is_one_way) out.number(is_one_way ? 1 : 0);
    out.number(instance.edge_weights.by_arc.empty() ? 0 : 1);
    write_signed(out, instance.edge_weights.by_arc);
  }
  out.number(instance.edge_inputs.size());
  for (const EdgeColumn& column : instance.edge_inputs) {
    out.text(column.name);
    for (const double value : column.values) out.word(std::bit_cast<u64>(value));
  }
}

void read_arcs_and_edge_inputs(ChunkReader& in, Instance& instance, NetworkKind network) {
  u64 places = instance.graph.hyperedges();
  if (in.number_below(network == NetworkKind::graph ? 2 : 1, "the flag of directions") == 1) {
    instance.directions = Directions::kept;
    while (instance.is_one_way.size() < places)
      instance.is_one_way.push_back(in.number_below(2, "a flag") == 1);
    instance.edge_weights.by_arc = read_any_signed(in, places *= 2);
  }
  for (u64 left = in.number(); left > 0; --left) {
    std::vector<double>& values = instance.edge_inputs.emplace_back(EdgeColumn{in.text(), {}}).values;
    while (values.size() < places) values.push_back(std::bit_cast<double>(in.word()));
  }
}

FieldInfo read_field(ChunkReader& in, std::size_t earlier_kinds) {
  using enum FieldInfo::Type;
  FieldInfo field{
      in.text(),
      static_cast<FieldInfo::Type>(in.number_below(static_cast<u64>(guest_parts) + 1, "a field's type")),
      in.number_below(u64{1} << 40, "a field's width")};
  if (in.version() >= 3)
    field.most_items =
        in.number_below(field.type >= parts ? earlier_kinds + 1 : u64{1} << 32, "a count of items");
  if (field.type == signed_integer && (field.bits == 0 || field.bits > 64))
    in.fail("a field's width is out of range");
  return field;
}

std::string read_tag(ChunkReader& in) {
  std::string tag = in.text();
  if (tag.size() > 16 || tag.find_first_not_of("01") != std::string::npos)
    in.fail("a tag is not a string of bits");
  return tag;
}

KindInfo read_kind(ChunkReader& in, std::size_t earlier_kinds) {
  KindInfo kind{in.text(), read_tag(in), {}};
  for (u64 left = in.number_below(1024, "the count of fields"); left > 0; --left)
    kind.fields.push_back(read_field(in, earlier_kinds));
  return kind;
}

}  // namespace

void write_header(ChunkWriter& writer, const TraceHeader& header, const Instance& instance) {
  Bytes& out = writer.pending();
  out.text(header.protocol);
  out.number(static_cast<u64>(header.network));
  out.text(header.scenario);
  out.number(header.budget);
  out.number(header.filter.window.first);
  out.number(header.filter.window.last);
  write_texts(out, header.filter.nodes);
  out.number(header.filter.totals_only ? 1 : 0);
  out.number(header.kinds.size());
  for (const KindInfo& kind : header.kinds) {
    out.text(kind.name);
    out.text(kind.tag);
    out.number(kind.fields.size());
    for (const FieldInfo& field : kind.fields) {
      out.text(field.name);
      out.number(static_cast<u64>(field.type));
      out.number(field.bits);
      out.number(field.most_items);
    }
  }
  for (const std::vector<Column>& columns : header.columns) {
    out.number(columns.size());
    for (const Column& column : columns) {
      out.text(column.name);
      out.number(static_cast<u64>(column.type));
      write_texts(out, column.labels);
    }
  }
  write_instance(writer, instance);
  write_local_inputs(out, header.numbering, instance);
  for (const double rate : {header.loss, header.churn}) out.word(std::bit_cast<u64>(rate));
  write_positions(out, instance);
  write_arcs_and_edge_inputs(out, instance);
  out.number(header.delay);
  for (const KindInfo& kind : header.kinds) out.text(kind.guest_tag);
  writer.flush();
}

void read_header(ChunkReader& in, TraceHeader& header, Instance& instance) {
  header.protocol = in.text();
  header.network = static_cast<NetworkKind>(in.number_below(2, "the kind of network"));
  header.scenario = in.text();
  header.budget = in.number();
  header.filter = {{in.number(), in.number()}, read_texts(in), in.number() != 0};
  for (u64 left = in.number_below(257, "the count of kinds"); left > 0; --left)
    header.kinds.push_back(read_kind(in, header.kinds.size()));
  for (std::vector<Column>& columns : header.columns)
    for (u64 left = in.number_below(View::most_columns + 1, "the count of values"); left > 0; --left)
      columns.push_back({in.text(),
                         static_cast<Column::Type>(
                             in.number_below(static_cast<u64>(Column::Type::id) + 1, "a value's type")),
                         read_texts(in)});
  read_instance(in, instance, header.network);
  if (in.version() >= 2) read_local_inputs(in, header.numbering, instance);
  if (in.version() < 4) return;
  for (double* rate : {&header.loss, &header.churn}) {
    *rate = std::bit_cast<double>(in.word());
    if (!(*rate >= 0 && *rate <= 1)) in.fail("the rate of a fault is out of range");
  }
  if (in.version() >= 5) read_positions(in, instance);
  if (in.version() >= 6) read_arcs_and_edge_inputs(in, instance, header.network);
  if (in.version() < 7) return;
  header.delay = std::max<Round>(1, in.number_below(NetworkFaults::longest_delay + 1, "the delay"));
  for (KindInfo& kind : header.kinds) kind.guest_tag = read_tag(in);
}

}  // namespace congest
