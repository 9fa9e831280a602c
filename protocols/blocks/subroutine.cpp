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

Task<Subroutine::Outputs> Subroutine::call(Node& node, detail::CallOptions options) const {
  return calls_->call(node, index_, std::move(options));
}

}  // namespace congest
