#include "sim/support/text.hpp"
#include "tools/python/native/node.hpp"

namespace congest::python {
namespace {

struct PythonInbox {
  Inbox open() const {
    const Node& now = node->now();
    if (now.round() != round) [[unlikely]]
      throw ProtocolError(
          cat("the mail of round ", round, " was kept past its round; read it before the next await"));
    return now.inbox();
  }

  bool is_current() const { return node->has_turn() && node->node->round() == round; }
  std::string text_of_mail(u32 index) const {
    const Mail mail = open()[index];
    return cat(node->rules->describe(mail.bits()), mail.port() < node->now().degree()
                                                       ? cat(" on port ", mail.port())
                                                       : cat(" from id ", node->now().sender(mail)));
  }
  std::string text() const {
    std::vector<std::string> texts;
    for (u32 index = 0; is_current() && index < open().size(); ++index) texts.push_back(text_of_mail(index));
    return cat("<congest.Inbox of round ", round, ": ",
               !is_current()   ? "past"
               : texts.empty() ? "empty"
                               : join(texts),
               '>');
  }

  /// A list of make(mail, kind) for the mail of that kind.
  template <class Make>
  nb::list of_kind(nb::handle message, const Make& make) const {
    const Inbox inbox = open();
    const PythonKind& kind = node->rules->kind(message);
    nb::list found;
    for (const Mail mail : inbox)
      if (mail.is(kind)) found.append(make(mail, kind));
    return found;
  }

  NodeRef node;
  Round round;
};

struct PythonMail {
  Mail open() const { return inbox.open()[index]; }
  const PythonKind& kind(nb::handle message) const { return inbox.node->rules->kind(message); }

  std::string text() const {
    return cat("<congest.Mail of round ", inbox.round, ": ",
               inbox.is_current() ? inbox.text_of_mail(index) : "past", '>');
  }

  PythonInbox inbox;
  u32 index;
};

nb::list all_mail(const PythonInbox& inbox) {
  nb::list all;
  for (u32 index = 0, size = inbox.open().size(); index < size; ++index) all.append(PythonMail{inbox, index});
  return all;
}

}  // namespace

nb::object inbox_object(const NodeRef& node) { return nb::cast(PythonInbox{node, node->now().round()}); }

void bind_inbox(nb::module_& module) {
  nb::class_<PythonMail>(module, "Mail",
                         "A message that was sent in the round before. Valid until the next await.")
      .def("__repr__", &PythonMail::text)
      .def_prop_ro(
          "port", [](const PythonMail& self) { return self.open().port(); }, "The port on which it came.")
      .def_prop_ro(
          "sender", [](const PythonMail& self) { return self.inbox.node->now().sender(self.open()); },
          "In the clique: the id that it is from.")
      .def_prop_ro(
          "size", [](const PythonMail& self) { return self.open().size(); }, "Its length in bits.")
      .def(
          "is_a", [](const PythonMail& self, nb::handle kind) { return self.open().is(self.kind(kind)); },
          "Whether the bits have this kind's tag and length.")
      .def(
          "read",
          [](const PythonMail& self, nb::handle kind) { return self.open().read(self.kind(kind)).object; },
          "The value of the kind's only field, or a tuple if it has several.");

  using Me = const PythonInbox&;
  nb::class_<PythonInbox>(module, "Inbox",
                          "A round's mail, in the order of the ports. Valid until the next await.")
      .def("__repr__", &PythonInbox::text)
      .def("__len__", [](Me self) { return self.open().size(); })
      .def("__iter__", [](Me self) { return nb::iter(all_mail(self)); })
      .def("__getitem__",
           [](Me self, i64 index) {
             const i64 size = self.open().size();
             if (index < -size || index >= size)
               throw nb::index_error("there is no such message in the inbox");
             return PythonMail{self, static_cast<u32>(index < 0 ? index + size : index)};
           })
      .def("__contains__",
           [](Me self, nb::handle kind) { return self.open().has(self.node->rules->kind(kind)); })
      .def(
          "values",
          [](Me self, nb::handle kind) {
            return self.of_kind(kind,
                                [](const Mail& mail, const PythonKind& as) { return mail.read(as).object; });
          },
          "The value of each message of this kind. With several fields, that is a tuple.")
      .def(
          "ports",
          [](Me self, nb::handle kind) {
            return self.of_kind(kind, [](const Mail& mail, const PythonKind& /*as*/) { return mail.port(); });
          },
          "The port of each message of this kind.")
      .def(
          "items",
          [](Me self, nb::handle kind) {
            return self.of_kind(kind, [](const Mail& mail, const PythonKind& as) {
              return nb::make_tuple(mail.port(), mail.read(as).object);
            });
          },
          "The port and the value of each message of this kind.");
}

}  // namespace congest::python
