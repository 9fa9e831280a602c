#include "tools/python/native/node.hpp"

#include "sim/support/text.hpp"

namespace congest::python {
namespace {

using Self = nb::handle_t<PythonNode>;

/// Calls send(node, kind, contents).
template <class Send>
void send_with(PythonNode& self, nb::handle message, const nb::args& values, const Send& send) {
  Node& node = self.now();
  try {
    const PythonKind& kind = self.rules->kind(message);
    const std::size_t fields = self.rules->fields_of(kind);
    if (values.size() != fields)
      throw ProtocolError(cat(kind.name(), " has ", counted(fields, "field"), ", but is given ",
                              counted(values.size(), "value")));
    send(node, kind, Contents{fields == 1 ? nb::borrow(values[0]) : nb::object(values)});
  } catch (const ProtocolError& error) {
    if (self.broken_rule.empty()) self.broken_rule = error.what();
    throw;
  }
}

/// From None, a port, or several.
std::vector<Port> ports_from(nb::handle given) {
  if (given.is_none()) return {};
  if (!nb::isinstance<nb::iterable>(given)) return {port_from(given)};
  std::vector<Port> ports;
  for (const nb::handle port : given) ports.push_back(port.is_none() ? no_port : port_from(port));
  return ports;
}

void show(PythonNode& self, const nb::kwargs& values) {
  self.now();
  const std::vector<Column>& columns = self.rules->shown.at(self.side);
  self.shown.resize(columns.size());
  for (const auto [key, value] : values) {
    const auto name = nb::cast<std::string>(key);
    const auto column = std::ranges::find(columns, name, &Column::name);
    if (column == columns.end())
      throw ProtocolError(cat("the node shows ", quote(name), "; add it to ",
                              self.side == 0 ? "shows" : "client_shows", "={...}"));
    const auto index = static_cast<std::size_t>(column - columns.begin());
    double& shown = self.shown[index];
    if (column->type == Column::Type::ports) {
      shown = detail::code_of_ports(self.marked[index] = ports_from(value));
      continue;
    }
    if (column->type != Column::Type::state) {
      shown = static_cast<double>(nb::float_(value));
      continue;
    }
    const auto label = std::ranges::find(column->labels, text_of(value));
    if (label == column->labels.end()) throw ProtocolError(unknown("state", text_of(value), column->labels));
    shown = static_cast<double>(label - column->labels.begin());
  }
}

template <class T>
nb::object input_object(const Node& node, NodeInput<T> input, nb::handle port) {
  if (!port.is_none()) throw ProtocolError("a congest.Input is the node's own, and takes no port");
  if constexpr (std::is_same_v<T, Port>) {
    return port_object(node.input(input));
  } else {
    return nb::cast(node.input(input));
  }
}

template <class T>
nb::object input_object(const Node& node, EdgeInput<T> input, nb::handle port) {
  if (port.is_none())
    throw ProtocolError("a congest.EdgeInput is read at a port, as in node.input(CAPACITY, port)");
  return nb::cast(node.input(input, port_from(port)));
}

nb::object read_input(const PythonNode& self, nb::handle column, nb::handle port) {
  const Node& node = self.now();
  return std::visit([&](auto input) { return input_object(node, input, port); }, self.rules->input(column));
}

std::vector<Port> live_ports(const PythonNode& self) {
  const Node& node = self.now();
  std::vector<Port> ports;
  for (Port port = 0; port < node.degree(); ++port)
    if (node.is_live(port)) ports.push_back(port);
  return ports;
}

struct Coins {
  Random& stream() {
    Node& now = node->now();
    return shared ? *shared : now.random();
  }

  NodeRef node;
  std::optional<Random> shared{};
};

void bind_coins(nb::module_& module) {
  nb::class_<Coins>(
      module, "Coins",
      "A node's private coins, which depend on the seed, the node and the round alone, or shared ones.")
      .def(
          "below",
          [](Coins& self, u64 bound) {
            if (bound == 0) throw ProtocolError("no number is below 0");
            return self.stream().below(bound);
          },
          "A uniform integer from 0 to bound - 1.")
      .def(
          "coin", [](Coins& self) { return self.stream().coin(); }, "True or False.")
      .def(
          "unit", [](Coins& self) { return self.stream().unit(); }, "A uniform float in [0, 1).")
      .def(
          "choice",
          [](Coins& self, const nb::sequence& items) {
            if (nb::len(items) == 0) throw ProtocolError("there is nothing to choose from");
            return nb::object(items[self.stream().below(nb::len(items))]);
          },
          "A uniform item of a sequence.");
}

std::string node_text(const PythonNode& self) {
  if (!self.has_turn()) return "<congest.Node: it is not its turn>";
  const Node& node = self.now();
  return cat("<congest.Node in round ", node.round(), ": id ", node.id(),
             self.side == 1 ? ", a client" : cat(", weight ", node.weight()), ", degree ", node.degree(),
             ", ", counted(node.inbox().size(), "message"), " in its inbox",
             self.output ? ", output " + text_of(nb::repr(self.output)) : "", '>');
}

void bind_knowledge(nb::class_<PythonNode>& node_class) {
  using Me = const PythonNode&;
  node_class
      .def_prop_ro(
          "id", [](Me self) { return self.now().id(); },
          "The node's id. By default that is its position, from 0.")
      .def_prop_ro(
          "round", [](Me self) { return self.now().round(); }, "The current round, from 1.")
      .def_prop_ro(
          "degree", [](Me self) { return self.now().degree(); }, "The number of ports.")
      .def_prop_ro(
          "weight", [](Me self) { return self.now().weight(); },
          "The vertex's weight, scaled to an integer. A client has 0.")
      .def_prop_ro(
          "is_client",
          [](Me self) {
            self.now();
            return self.side == 1;
          },
          "Whether it stands for a hyperedge.")
      .def_prop_ro(
          "is_source", [](Me self) { return self.now().is_source(); },
          "Whether it is the source. It needs 'source'.")
      .def_prop_ro(
          "parent", [](Me self) { return port_object(self.now().parent()); },
          "The port to the parent, or None at a root. It needs 'ring_or_forest' or 'ring'.")
      .def_prop_ro(
          "known", [](Me self) { return self.rules->known; },
          "The declared facts, the budget and the parameters, as a `Known`.")
      .def_prop_ro(
          "inbox", [](Self self) { return inbox_object(NodeRef(self)); }, "This round's mail.")
      .def_prop_ro(
          "random", [](Self self) { return Coins{NodeRef(self)}; }, "The node's private `Coins`.")
      .def(
          "shared_random",
          [](Self self, u64 key) {
            return Coins{NodeRef(self), NodeRef(self)->now().shared_random(key)};
          },
          nb::arg("key") = 0,
          "Coins that are the same at all nodes which give this key. It needs the fact 'shared_random'.")
      .def(
          "edge_weight", [](Me self, nb::handle port) { return self.now().edge_weight(port_from(port)); },
          nb::arg("port").none(),
          "The weight of the port's edge, scaled to an integer. It needs 'edge_weights'.")
      .def(
          "neighbour_id", [](Me self, nb::handle port) { return self.now().neighbour_id(port_from(port)); },
          nb::arg("port").none(), "The id of the port's neighbour. It needs the fact 'neighbour_ids'.")
      .def(
          "is_out", [](Me self, nb::handle port) { return self.now().is_out(port_from(port)); },
          nb::arg("port").none(), "Whether an arc leads out through the port. It needs 'directed'.")
      .def(
          "is_in", [](Me self, nb::handle port) { return self.now().is_in(port_from(port)); },
          nb::arg("port").none(), "Whether an arc leads in through the port. It needs 'directed'.")
      .def(
          "arc_weight", [](Me self, nb::handle port) { return self.now().arc_weight(port_from(port)); },
          nb::arg("port").none(),
          "The weight of the arc that leads out. It needs 'directed' and 'edge_weights'.")
      .def("input", read_input, nb::arg("column"), nb::arg("port").none() = nb::none(),
           "The node's own value of an `Input`, or with a port, that edge's value of an `EdgeInput`.");
}

void bind_sending(nb::class_<PythonNode>& node_class) {
  using Me = PythonNode&;
  using Kind = const PythonKind&;
  node_class
      .def(
          "send",
          [](Me self, nb::handle port, nb::handle message, const nb::args& values) {
            send_with(self, message, values, [&](Node& node, Kind kind, const Contents& contents) {
              node.send(port_from(port), kind, contents);
            });
          },
          nb::arg("port").none(), nb::arg("kind").none(), nb::arg("values"),
          "Sends a message, with a value for each field.")
      .def(
          "send_to",
          [](Me self, u64 id, nb::handle message, const nb::args& values) {
            send_with(self, message, values, [&](Node& node, Kind kind, const Contents& contents) {
              node.send_to(id, kind, contents);
            });
          },
          "In the clique: sends to any other node, by its id.")
      .def(
          "nth_id", [](Me self, u64 rank) { return self.now().nth_id(rank); },
          "In the clique: the id with that many smaller ones.")
      .def(
          "send_all",
          [](Me self, nb::handle message, const nb::args& values) {
            send_with(self, message, values,
                      [](Node& node, Kind kind, const Contents& contents) { node.send_all(kind, contents); });
          },
          "Sends on every live port.")
      .def(
          "queue",
          [](Me self, nb::handle port, nb::handle message, const nb::args& values) {
            send_with(self, message, values, [&](Node& node, Kind kind, const Contents& contents) {
              node.queue(port_from(port), kind, contents);
            });
          },
          nb::arg("port").none(), nb::arg("kind").none(), nb::arg("values"),
          "Sends a message of any length, over as many rounds as it takes. It needs `share_links`.")
      .def(
          "queue_all",
          [](Me self, nb::handle message, const nb::args& values) {
            send_with(self, message, values, [](Node& node, Kind kind, const Contents& contents) {
              node.queue_all(kind, contents);
            });
          },
          "Queues on every live port.")
      .def(
          "queued", [](Me self, nb::handle port) { return self.now().queued(port_from(port)); },
          "The bits that are left in the port's queue for later rounds.")
      .def(
          "rounds_for",
          [](Me self, nb::handle what) {
            return PyLong_Check(what.ptr()) ? self.now().rounds_for(nb::cast<u64>(what))
                                            : self.now().rounds_for(self.rules->kind(what));
          },
          "The rounds that a kind, or that many bits, take through an empty queue.")
      .def(
          "drop", [](Me self, nb::handle port) { self.now().drop(port_from(port)); },
          "Makes send_all skip the port.")
      .def(
          "is_live", [](Me self, nb::handle port) { return self.now().is_live(port_from(port)); },
          "Whether the port has not been dropped.")
      .def_prop_ro(
          "live_degree", [](Me self) { return self.now().live_degree(); }, "The number of live ports.")
      .def_prop_ro("live_ports", live_ports, "The ports that have not been dropped.");
}

void bind_course(nb::class_<PythonNode>& node_class) {
  using Me = PythonNode&;
  node_class
      .def(
          "next_round",
          [](Self self) {
            const NodeRef node(self);
            return offer({node, node->now().round() + 1});
          },
          "Awaited, it gives the next round's inbox.")
      .def(
          "next_mail",
          [](Self self, std::optional<Round> at_latest) {
            return offer({NodeRef(self), at_latest.value_or(never)});
          },
          nb::arg("at_latest") = nb::none(),
          "Awaited, it sleeps until there is mail, or until that round, and gives the inbox.")
      .def(
          "sleep_until",
          [](Self self, Round round) {
            return offer({NodeRef(self), round, detail::Wait::Until::round});
          },
          nb::arg("round"), "Awaited, it gives that round's inbox. Earlier mail is an error.")
      .def(
          "rest", [](Me self) { self.now().rest(); },
          "Says that the node is done unless it is woken. Set `output` first, and wait for mail afterwards.")
      .def(
          "phase",
          [](Me self, const std::string& name, std::optional<i64> number) {
            self.now();
            detail::Turn& turn = detail::Turn::current();
            const char* const lasting = self.rules->lasting(name);
            number ? turn.enter_numbered_phase(lasting, *number) : turn.enter_phase(lasting);
          },
          nb::arg("name"), nb::arg("number") = nb::none(),
          "From here on, the node's rounds and messages count for this phase. A phase that repeats can have "
          "a number, from 1, which traces show.")
      .def("show", show, "Sets values that traces and the viewer show.")
      .def_prop_rw(
          "output",
          [](Me self) {
            self.now();
            return self.output ? self.output : nb::none();
          },
          [](Me self, nb::object value) {
            self.now();
            self.output = std::move(value);
          },
          nb::for_setter(nb::arg("value").none()), "The output of a node that rests, or returns None.");
}

}  // namespace

void PythonNode::refuse_stranger() {
  throw ProtocolError("a node was used outside its own turn; only messages may cross a link");
}

nb::object port_object(Port port) { return port == no_port ? nb::none() : nb::cast(port); }

Port port_from(nb::handle port) {
  Port number = no_port;
  if (!nb::try_cast(port, number))
    throw ProtocolError(cat("there is no port ", quote(text_of(nb::repr(port)))));
  return number;
}

void bind_node(nb::module_& module) {
  bind_coins(module);
  bind_inbox(module);
  nb::class_<PythonNode> node_class(module, "Node", "All that a node can see and do.");
  node_class.def("__repr__", node_text);
  bind_knowledge(node_class);
  bind_sending(node_class);
  bind_course(node_class);
  bind_blocks(module, node_class);
}

}  // namespace congest::python
