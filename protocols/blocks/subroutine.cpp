#include "protocols/blocks/subroutine.hpp"

#include "protocols/protocols.hpp"
#include "sim/engine/calls/calls.hpp"

namespace congest {
namespace {

const ProtocolEntry& built_in(std::string_view name) {
  static const Registry registry = builtin_protocols();
  return registry.at(name);
}

}  // namespace

Subroutine::Subroutine(Setup& setup, const ProtocolEntry& guest, const Options& options)
    : calls_(detail::Calls::of(setup)), index_(calls_->add(setup, guest, options)) {}

Subroutine::Subroutine(Setup& setup, std::string_view guest, const Options& options)
    : Subroutine(setup, built_in(guest), options) {}

Subroutine::Call Subroutine::call(Node& node, std::optional<Round> rounds,
                                  detail::CallOptions options) const {
  Call made(node, *this);
  made.rounds_ = rounds;
  made.options() = std::move(options);
  return made;
}

detail::CallOptions& Subroutine::Call::options() {
  if (!options_) options_ = std::make_unique<detail::CallOptions>();
  return *options_;
}

void Subroutine::Call::await_suspend(std::coroutine_handle<> /*caller*/) {
  if (std::exchange(is_spent_, true)) detail::fail_awaited_twice();
  of_->calls_->open(*node_, of_->index_, rounds_, std::move(options_));
}

Subroutine::Outputs Subroutine::Call::await_resume() const { return of_->calls_->close(*node_); }

}  // namespace congest
