// The building blocks of C++, for Python's programs to await.
#include <cmath>

#include "protocols/blocks/mailbox.hpp"
#include "sim/support/text.hpp"
#include "tools/python/native/node.hpp"

namespace congest::python {
namespace {

struct PythonTree {
  const Tree& tree() const {
    node->now();
    return *held;
  }
  const PythonKind& kind(nb::handle message) const { return node->rules->kind(message); }

  NodeRef node;
  std::shared_ptr<const Tree> held;
};

Task<nb::object> as_object(NodeRef node, Task<Tree> task) {
  Tree tree = co_await task;
  co_return nb::cast(PythonTree{std::move(node), std::make_shared<const Tree>(std::move(tree))});
}
Task<nb::object> as_object(NodeRef /*node*/, Task<u32> task) { co_return nb::cast(co_await task); }
Task<nb::object> as_object(NodeRef /*node*/, Task<Contents> task) { co_return (co_await task).object; }
Task<nb::object> as_object(NodeRef /*node*/, Task<std::vector<Contents>> task) {
  const std::vector<Contents> items = co_await task;
  nb::list list;
  for (const Contents& item : items) list.append(item.object);
  co_return list;
}

Task<nb::object> as_object(NodeRef /*node*/, Task<std::vector<std::pair<Port, Contents>>> task) {
  const std::vector<std::pair<Port, Contents>> news = co_await task;
  nb::list list;
  for (const auto& [port, contents] : news) list.append(nb::make_tuple(port, contents.object));
  co_return list;
}

Task<nb::object> as_object(NodeRef /*node*/, Task<> task) {
  co_await task;
  co_return nb::none();
}

nb::object item_object(OutputValues::Type type, const Subroutine::Outputs::Item& item) {
  using enum OutputValues::Type;
  if (item.is_none || (type == real && std::isnan(std::bit_cast<double>(item.word)))) return nb::none();
  if (type == text) return text_object(item.text);
  if (type == real) return nb::float_(std::bit_cast<double>(item.word));
  return type == flag    ? nb::bool_(item.word != 0)
         : type == whole ? nb::cast(item.word)
                         : nb::cast(static_cast<i64>(item.word));
}

nb::dict outputs_object(const Subroutine::Outputs& outputs) {
  nb::dict found;
  for (Port port = 0; port < outputs.by_port.size(); ++port)
    if (outputs.has(port)) found[nb::int_(port)] = outputs_object(outputs[port]);
  for (const Subroutine::Outputs::Column& column : outputs.columns()) {
    nb::list values;
    for (const auto& item : outputs.items(column)) values.append(item_object(column.type, item));
    found[text_object(column.name)] = column.is_list ? nb::object(values) : nb::object(values[0]);
  }
  return found;
}

Task<nb::object> as_object(NodeRef /*node*/, Subroutine::Call call) {
  const Subroutine::Outputs outputs = co_await call;
  co_return outputs_object(outputs);
}

struct PythonLetter {
  std::shared_ptr<Rules> rules;
  std::shared_ptr<const Letter> letter;
};

Task<Letter> next_letter(Mailbox& mailbox, Port port) { co_return co_await mailbox.from(port); }

Task<nb::object> as_object(NodeRef node, Task<Letter> task) {
  Letter letter = co_await task;
  co_return nb::cast(PythonLetter{node->rules, std::make_shared<const Letter>(std::move(letter))});
}

/// `begin` gives the block's task. It lives until that ends, with all that it holds.
template <class Begin>
nb::object offer_block(const NodeRef& node, Begin begin) {
  return offer({.node = node, .block = [node, begin] { return as_object(node, begin()); }});
}

auto combining(const nb::callable& combine) {
  return [combine](const Contents& one, const Contents& other) {
    return Contents{combine(one.object, other.object)};
  };
}

std::vector<Contents> contents_of(const nb::iterable& items) {
  std::vector<Contents> all;
  for (const nb::handle item : items) all.push_back({nb::borrow(item)});
  return all;
}

bool accepts(const nb::object& keep, const Contents& item) {
  return keep.is_none() || static_cast<bool>(nb::bool_(keep(item.object)));
}

Task<std::vector<Contents>> downcast_and_collect(const Tree& tree, const PythonKind& kind,
                                                 std::vector<Contents> items, nb::object keep) {
  std::vector<Contents> seen;
  const auto see = [&](const Contents& item) {
    seen.push_back(item);
    return accepts(keep, item);
  };
  co_await tree.downcast(kind, std::move(items), see);
  co_return seen;
}

void bind_tree(nb::module_& module) {
  using Me = const PythonTree&;
  using nb::arg;
  nb::class_<PythonTree>(module, "Tree", "A node's place in a spanning tree of its component.")
      .def_prop_ro(
          "parent", [](Me self) { return port_object(self.tree().parent); },
          "The port to the parent, or None at the root.")
      .def_prop_ro(
          "children", [](Me self) { return self.tree().children; }, "The ports to the children.")
      .def_prop_ro(
          "depth", [](Me self) { return self.tree().depth; }, "The number of links to the root.")
      .def_prop_ro(
          "height", [](Me self) { return self.tree().height; }, "The height of the whole tree.")
      .def_prop_ro(
          "leader", [](Me self) { return self.tree().leader; }, "The root's id, if it was elected.")
      .def_prop_ro(
          "is_root", [](Me self) { return self.tree().is_root(); }, "Whether it has no parent.")
      .def(
          "barrier", [](Me self) { return offer_block(self.node, [self] { return self.tree().barrier(); }); },
          "All nodes go on in the same round, once the last of them has come here.")
      .def(
          "broadcast",
          [](Me self, nb::handle message, const nb::object& value) {
            return offer_block(self.node, [self, &kind = self.kind(message), value] {
              return self.tree().broadcast(kind, {value});
            });
          },
          arg("kind"), arg("value") = nb::none(), "Gives all nodes the root's value.")
      .def(
          "convergecast",
          [](Me self, nb::handle message, const nb::object& value, const nb::callable& combine) {
            return offer_block(self.node, [self, &kind = self.kind(message), value, combine] {
              return self.tree().convergecast(kind, {value}, combining(combine));
            });
          },
          arg("kind"), arg("value").none(), arg("combine"),
          "Combines the values of the node's subtree, two at a time.")
      .def(
          "aggregate",
          [](Me self, nb::handle message, const nb::object& value, const nb::callable& combine) {
            return offer_block(self.node, [self, &kind = self.kind(message), value, combine] {
              return self.tree().aggregate(kind, {value}, combining(combine));
            });
          },
          arg("kind"), arg("value").none(), arg("combine"), "Gives all nodes the combination of all values.")
      .def(
          "upcast",
          [](Me self, nb::handle message, const nb::iterable& items, const nb::object& keep) {
            return offer_block(self.node, [self, &kind = self.kind(message), all = contents_of(items), keep] {
              return self.tree().upcast(kind, all,
                                        [keep](const Contents& item) { return accepts(keep, item); });
            });
          },
          arg("kind"), arg("items"), arg("keep") = nb::none(),
          "Gives the root all items that each node on their way keeps, in ascending order.")
      .def(
          "downcast",
          [](Me self, nb::handle message, const nb::iterable& items, const nb::object& keep) {
            return offer_block(self.node, [self, &kind = self.kind(message), all = contents_of(items), keep] {
              return downcast_and_collect(self.tree(), kind, all, keep);
            });
          },
          arg("kind"), arg("items") = nb::tuple(), arg("keep") = nb::none(),
          "Gives each node the root's items. One that a node does not keep goes no further.");
}

struct PythonLinks {
  NodeRef node;
  std::shared_ptr<ReliableKind<AllFields>::Links> links;
};

void bind_links(nb::module_& module, nb::class_<PythonNode>& node_class) {
  nb::class_<PythonLinks>(module, "Links", "A node's ends of reliable links.")
      .def(
          "send",
          [](const PythonLinks& self, nb::handle port, const nb::args& values) {
            self.node->now();
            // A copy, since a list could change while it waits for its turn.
            const nb::object copy = nb::module_::import_("copy").attr("deepcopy")(values);
            self.links->send(port_from(port), {values.size() == 0   ? nb::none()
                                               : values.size() == 1 ? nb::object(copy[0])
                                                                    : copy});
          },
          "Sends a message, which arrives once and after all earlier ones on that port.")
      .def(
          "receive",
          [](const PythonLinks& self) {
            return offer_block(self.node, [links = self.links] { return links->receive(); });
          },
          "Awaited, it sends and acknowledges until something new arrives, and gives pairs of a port and a "
          "value.");
  node_class.def(
      "_links",
      [](nb::handle_t<PythonNode> self, nb::handle kind, std::optional<u64> attempts) {
        const NodeRef node(self);
        return PythonLinks{node, std::make_shared<ReliableKind<AllFields>::Links>(
                                     node->now(), node->rules->reliable(kind), attempts.value_or(never))};
      },
      nb::arg("kind"), nb::arg("attempts").none());
}

struct PythonMailbox {
  explicit PythonMailbox(nb::handle_t<PythonNode> of)
      : node(of), mailbox(std::make_shared<Mailbox>(node->now())) {}
  NodeRef node;
  std::shared_ptr<Mailbox> mailbox;
};

void bind_mailbox(nb::module_& module) {
  nb::class_<PythonLetter>(module, "Letter", "A copy of a message, which can be kept for as long as needed.")
      .def("__repr__",
           [](const PythonLetter& self) {
             return cat("<congest.Letter: ", self.rules->describe(self.letter->bits()), '>');
           })
      .def(
          "is_a",
          [](const PythonLetter& self, nb::handle kind) { return self.letter->is(self.rules->kind(kind)); },
          "Whether the bits have this kind's tag and length.")
      .def(
          "read",
          [](const PythonLetter& self, nb::handle kind) {
            return self.letter->read(self.rules->kind(kind)).object;
          },
          "The value of the kind's only field, or a tuple if it has several.");
  nb::class_<PythonMailbox>(module, "Mailbox", "Keeps the mail that comes while the node waits in `receive`.")
      .def(nb::init<nb::handle_t<PythonNode>>(), nb::arg("node"))
      .def(
          "receive",
          [](const PythonMailbox& self, nb::handle port) {
            return offer_block(self.node, [mailbox = self.mailbox, from = port_from(port)] {
              return next_letter(*mailbox, from);
            });
          },
          nb::arg("port").none(),
          "Awaited, it gives the oldest `Letter` from this port that has not been taken.");
}

using Ports = std::optional<std::vector<Port>>;

nb::object call(nb::handle_t<PythonNode> self, nb::handle declared, const Ports& ports,
                std::optional<Round> rounds, std::optional<Weight> weight,
                const std::optional<std::vector<i64>>& edge_weights, std::optional<bool> is_source,
                std::optional<Port> parent) {
  const NodeRef node(self);
  return offer_block(node, [node, &subroutine = node->rules->subroutine(declared), rounds,
                            options = detail::CallOptions{ports, weight, edge_weights, is_source, parent}] {
    return subroutine.call(node->now(), rounds, options);
  });
}

}  // namespace

void bind_blocks(nb::module_& module, nb::class_<PythonNode>& node_class) {
  using Self = nb::handle_t<PythonNode>;
  bind_tree(module);
  bind_links(module, node_class);
  bind_mailbox(module);
  node_class
      .def("_call", call, nb::arg("subroutine"), nb::arg("ports").none(), nb::arg("rounds").none(),
           nb::arg("weight").none(), nb::arg("edge_weights").none(), nb::arg("is_source").none(),
           nb::arg("parent").none())
      .def(
          "_bfs_tree",
          [](Self self, bool is_root, const Ports& ports) {
            const NodeRef node(self);
            return offer_block(
                node, [node, &block = node->rules->block<BfsTree>("bfs_tree"), is_root, ports] {
                  return ports ? block(node->now(), is_root, *ports) : block(node->now(), is_root);
                });
          },
          nb::arg("is_root"), nb::arg("ports").none())
      .def(
          "_elect",
          [](Self self, const Ports& ports) {
            const NodeRef node(self);
            return offer_block(node, [node, &block = node->rules->block<LeaderElection>("elect"), ports] {
              return ports ? block(node->now(), *ports) : block(node->now());
            });
          },
          nb::arg("ports").none())
      .def(
          "_given_tree",
          [](Self self, std::optional<Port> given, const Ports& children) {
            const NodeRef node(self);
            return offer_block(node, [node, &block = node->rules->block<GivenTree>("given_tree"),
                                      parent = given.value_or(no_port), children] {
              return children ? block(node->now(), parent, *children) : block(node->now(), parent);
            });
          },
          nb::arg("parent").none(), nb::arg("children").none())
      .def(
          "_colour3",
          [](Self self, std::optional<Port> parent, const std::vector<Port>& children) {
            const NodeRef node(self);
            return offer_block(
                node, [node, &block = node->rules->block<ForestColouring>("colour3"), parent, children] {
                  return block(node->now(), parent.value_or(no_port), children);
                });
          },
          nb::arg("parent").none(), nb::arg("children"));
}

}  // namespace congest::python
