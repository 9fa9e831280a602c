// The one header that a protocol needs.
#pragma once

#include "sim/engine/typed_program.hpp"
#include "sim/model/concepts.hpp"

namespace congest {

/// For an entry that picks among several types by its parameters.
template <Protocol P>
std::unique_ptr<Program> program(Setup& setup) {
  return std::make_unique<detail::ProgramFor<P>>(setup);
}

/// The registry's entry for a protocol. Of what the type lacks, only the first thing is reported.
template <class P>
ProtocolEntry protocol() {
  constexpr bool is_protocol = Protocol<P>;
  if constexpr (is_protocol) {
    ProtocolEntry entry{P::describe(), program<P>};
    if (entry.has(Need::source) && find_param(entry.params, "source") == nullptr)
      entry.params.push_back(detail::source_param());
    return entry;
  } else {
    if constexpr (!HasDescription<P>) {
      static_assert(is_protocol, "a protocol needs: static Description describe()");
    } else if constexpr (!HasConstructor<P>) {
      static_assert(is_protocol, "a protocol needs a public constructor that takes Setup&");
    } else if constexpr (!HasState<P>) {
      static_assert(is_protocol, "a protocol needs: struct State, or struct Server and struct Client");
    } else if constexpr (!HasStep<P>) {
      static_assert(is_protocol,
                    "a protocol needs: void step(Node&, State&) const, with a third argument "
                    "std::span<State::PerPort> if State has PerPort");
    } else if constexpr (!HasOutput<P>) {
      static_assert(is_protocol,
                    "a protocol needs: T output(const State&) const, where T is an integer, a double, or a "
                    "plain struct, pair, tuple or vector of such");
    } else if constexpr (!CheckIsRightOrAbsent<P>) {
      static_assert(is_protocol,
                    "check must be: Verdict check(const Finished&, const std::vector<T>&) const, where T "
                    "is what output returns");
    } else {
      static_assert(is_protocol, "show must be: void show(const State&, View&) const");
    }
    return {};
  }
}

}  // namespace congest
