// The objects that a node's Python code holds. They may outlive its turn and the run, so each use is checked.
#pragma once

#include "tools/python/native/rules.hpp"

namespace congest::python {

struct PythonNode {
  bool has_turn() const {
    return rules->lane != nullptr && rules->lane->first_place + rules->lane->current == place;
  }
  /// Throws ProtocolError unless it is this node's turn.
  Node& now() const {
    if (!has_turn()) [[unlikely]]
      refuse_stranger();
    return *node;
  }
  [[noreturn]] static void refuse_stranger();

  std::shared_ptr<Rules> rules;
  Node* node;
  u32 place;
  u32 side;
  nb::object output{};  ///< Null until there is one.
  std::vector<double> shown{};
  std::map<std::size_t, std::vector<Port>> marked{};  ///< By column.
  bool has_unawaited = false;
  std::string broken_rule{};  ///< A send that failed may have been counted, so catching that does not help.
};

/// Keeps a node's object alive.
struct NodeRef {
  explicit NodeRef(nb::handle held) : object(nb::borrow(held)) {}
  PythonNode* operator->() const { return nb::inst_ptr<PythonNode>(object); }
  nb::object object;
};

/// What `await` takes: a wait for a later round, or a building block.
struct PythonWait {
  enum class Stage : u8 { made, yielded, done };

  NodeRef node;
  Round round = never;
  detail::Wait::Until until = detail::Wait::Until::mail_or_round;
  std::function<Task<nb::object>()> block{};
  Stage stage = Stage::made;
  nb::object result{};
  std::exception_ptr failure{};
};

/// The wait as a Python object. Throws ProtocolError if the node's last one was never awaited.
nb::object offer(PythonWait wait);
void require_awaited(const PythonNode& node);

nb::object inbox_object(const NodeRef& node);
nb::object port_object(Port port);
Port port_from(nb::handle port);

void bind_inbox(nb::module_& module);
void bind_blocks(nb::module_& module, nb::class_<PythonNode>& node_class);

}  // namespace congest::python
