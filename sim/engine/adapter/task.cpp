#include "sim/engine/adapter/task.hpp"

#include "sim/support/text.hpp"

namespace congest {

void detail::fail_no_result() { throw ProtocolError("a task has ended without co_return of its value"); }

void detail::fail_awaited_twice() { throw ProtocolError("a task can be awaited only once"); }

void detail::Wait::fail_woken(const Node& node, Round until) {
  throw ProtocolError(cat("mail came on port ", node.inbox()[0].port(), " while the node slept until round ",
                          until, "; next_mail(round) wakes for either"));
}

void Node::phase(detail::PhaseName name) {
  (turn_ != nullptr ? *turn_ : detail::Turn::current()).enter_phase(name.text);
}

void Node::phase(detail::PhaseName name, i64 number) {
  (turn_ != nullptr ? *turn_ : detail::Turn::current()).enter_numbered_phase(name.text, number);
}

DefaultPhase::DefaultPhase(detail::PhaseName name) : applies_(!detail::Turn::current().has_named_phase()) {
  if (applies_) detail::Turn::current().enter_phase(name.text);
}

DefaultPhase::~DefaultPhase() {
  if (detail::Turn* const turn = detail::Turn::current_if_any(); applies_ && turn != nullptr)
    turn->enter_phase(nullptr);
}

}  // namespace congest
