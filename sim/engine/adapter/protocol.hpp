// The one header that a protocol needs.
#pragma once

#include "sim/engine/adapter/builder.hpp"
#include "sim/engine/adapter/concepts.hpp"
#include "sim/engine/adapter/typed_program.hpp"

namespace congest {
namespace detail {

template <class P>
std::unique_ptr<Program> construct(Setup& setup) {
  return std::make_unique<ProgramFor<P>>(setup);
}

template <class P>
concept IsMeantAsProgram =
    !requires { &P::step; } &&
    (
        requires { &P::run; } ||
        requires(P rules, Node& node, typename P::Server& state) { rules.run(node, state); });

/// From <congest/programs.hpp>.
template <class P>
struct ProgramEntry;

}  // namespace detail

/// For an entry that picks among several types by its parameters.
template <Protocol P>
std::unique_ptr<Program> program(Setup& setup) {
  return detail::Builder(setup).build(detail::construct<P>, false);
}

/// The registry's entry for a protocol. Of what the type lacks, only the first thing is reported.
template <class P>
ProtocolEntry protocol() {
  constexpr bool is_protocol = Protocol<P>;
  if constexpr (is_protocol) {
    return detail::entry_for(P::describe(), program<P>);
  } else if constexpr (HasDescription<P> && HasConstructor<P> && detail::IsMeantAsProgram<P>) {
    return detail::ProgramEntry<P>::entry();
  } else {
    if constexpr (!HasDescription<P>) {
      static_assert(is_protocol, "a protocol needs: static Description describe()");
    } else if constexpr (!HasConstructor<P>) {
      static_assert(is_protocol, "a protocol needs a public constructor that takes Setup&");
    } else if constexpr (!HasState<P>) {
      static_assert(
          is_protocol,
          "a protocol needs: struct State, or struct Server and struct Client, or Task<T> run(Node&) const");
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
