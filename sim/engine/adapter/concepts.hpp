// What a protocol is.
//
// A protocol object holds what all nodes know, and is const once built. A node's own memory is a `State`,
// or on the incidence network a `Server` or a `Client`. If that has a member type `PerPort`, the node also
// gets one of those for each port, as a further argument of `step` and `output`.
#pragma once

#include <concepts>
#include <span>

#include "sim/engine/step/node.hpp"
#include "sim/model/message/codec.hpp"
#include "sim/model/setup.hpp"
#include "sim/model/verdict.hpp"
#include "sim/model/view.hpp"

namespace congest {
namespace detail {

template <class State>
concept HasPorts = requires { typename State::PerPort; };

template <class State>
struct PortsOf {
  using Type = char;
};
template <HasPorts State>
struct PortsOf<State> {
  using Type = typename State::PerPort;
};
template <class State>
using PortType = typename PortsOf<State>::Type;

template <class P>
concept TwoSided =
    std::default_initializable<typename P::Server> && std::default_initializable<typename P::Client>;

template <class P>
struct StatesOf {
  using Vertex = typename P::State;
  using Edge = typename P::State;
};
template <TwoSided P>
struct StatesOf<P> {
  using Vertex = typename P::Server;
  using Edge = typename P::Client;
};
template <class P>
using VertexState = typename StatesOf<P>::Vertex;
template <class P>
using EdgeState = typename StatesOf<P>::Edge;

template <class P, class State>
  requires(!HasPorts<State>)
auto output_of(const P& rules, const State& state, std::span<const PortType<State>> /*ports*/)
    -> std::remove_cvref_t<decltype(rules.output(state))> {
  return rules.output(state);
}
template <class P, HasPorts State>
auto output_of(const P& rules, const State& state, std::span<const PortType<State>> ports)
    -> std::remove_cvref_t<decltype(rules.output(state, ports))> {
  return rules.output(state, ports);
}

template <class P, class State>
using Outputs = std::vector<decltype(output_of(std::declval<const P&>(), std::declval<const State&>(), {}))>;

// A step that took its state by value would compile and forget everything, so an rvalue must not fit.
template <class P, class State, class... Ports>
concept StepsWith = requires(const P rules, Node& node, State& state, Ports... ports) {
  rules.step(node, state, ports...);
} && !requires(const P rules, Node& node, Ports... ports) { rules.step(node, State{}, ports...); };

template <class P, class State>
concept Steps = (HasPorts<State> && StepsWith<P, State, std::span<PortType<State>>>) ||
                (!HasPorts<State> && StepsWith<P, State>);

template <class P, class State>
concept Shows = requires(const P rules, const State state, View view) { rules.show(state, view); };

}  // namespace detail

template <class P>
concept HasDescription = requires {
  { P::describe() } -> std::same_as<Description>;
};
template <class P>
concept HasConstructor = std::constructible_from<P, Setup&>;
template <class P>
concept HasState = detail::TwoSided<P> || std::default_initializable<typename P::State>;
template <class P>
concept HasStep = detail::Steps<P, detail::VertexState<P>> && detail::Steps<P, detail::EdgeState<P>>;
template <class P>
concept HasOutput = Encodable<detail::Outputs<P, detail::VertexState<P>>> &&
                    Encodable<detail::Outputs<P, detail::EdgeState<P>>>;
template <class P>
concept HasCheck =
    requires(const P rules, const Finished run, const detail::Outputs<P, detail::VertexState<P>> vertices,
             const detail::Outputs<P, detail::EdgeState<P>> edges) {
      requires(detail::TwoSided<P> && requires {
                { rules.check(run, vertices, edges) } -> std::same_as<Verdict>;
              }) || (!detail::TwoSided<P> && requires {
                { rules.check(run, vertices) } -> std::same_as<Verdict>;
              });
    };
template <class P>
concept CheckIsRightOrAbsent = HasCheck<P> || !requires { &P::check; };
template <class P>
concept ShowIsRightOrAbsent = detail::Shows<P, detail::VertexState<P>> ||
                              detail::Shows<P, detail::EdgeState<P>> || !requires { &P::show; };

template <class P>
concept Protocol = HasDescription<P> && HasConstructor<P> && HasState<P> && HasStep<P> && HasOutput<P> &&
                   CheckIsRightOrAbsent<P> && ShowIsRightOrAbsent<P>;

}  // namespace congest
