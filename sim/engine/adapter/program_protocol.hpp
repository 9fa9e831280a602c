// What a program is: a protocol with a coroutine `run` in the place of `step`.
//
// It is `Task<T> run(Node&) const`, and T is the node's output. With a `State`, or a `Server` and a `Client`,
// `run` takes that as a second argument, `show` sees it, and `output` may take the place of T.
#pragma once

#include "sim/engine/adapter/protocol.hpp"
#include "sim/engine/adapter/task.hpp"

namespace congest::detail {

struct NoState {};

template <class P>
struct ProgramStates {
  using Vertex = NoState;
  using Edge = NoState;
};
template <HasState P>
struct ProgramStates<P> : StatesOf<P> {};

template <class P>
auto call_run(const P& rules, Node& node, NoState& /*state*/) -> decltype(rules.run(node)) {
  return rules.run(node);
}
template <class P, class State>
  requires(!requires(const P rules, Node& node) { rules.run(node, State{}); })
auto call_run(const P& rules, Node& node, State& state) -> decltype(rules.run(node, state)) {
  return rules.run(node, state);
}

template <class P, class State>
using RunResultOf = typename decltype(call_run(std::declval<const P&>(), std::declval<Node&>(),
                                               std::declval<State&>()))::Result;

template <class P>
concept Runs = requires {
  typename RunResultOf<P, typename ProgramStates<P>::Vertex>;
  typename RunResultOf<P, typename ProgramStates<P>::Edge>;
};

/// A node's state, with its program.
template <class State, class T>
struct Running {
  using Driver = Coroutines;
  static constexpr bool returns_output = !std::is_void_v<T>;

  template <class P>
  std::coroutine_handle<> start(const P& rules, Node& node) {
    task = call_run(rules, node, state);
    return task.frame_;
  }
  /// In a run that has stalled, a node that has not returned gives zeros.
  template <class P>
  auto output(const P& rules) const {
    if constexpr (returns_output) {
      return task.frame_ && task.frame_.done() ? task.result() : T{};
    } else if constexpr (requires { rules.output(state); }) {
      return rules.output(state);
    } else {
      return std::tuple<>();
    }
  }

  State state{};
  Task<T> task;
};

template <class P, class State>
using RunningOf = Running<State, RunResultOf<P, State>>;

template <class P>
struct RunningStates {
  using State = RunningOf<P, typename ProgramStates<P>::Vertex>;
};
template <TwoSided P>
struct RunningStates<P> {
  using Server = RunningOf<P, typename P::Server>;
  using Client = RunningOf<P, typename P::Client>;
};

/// A program, in the shape of the protocols that ProgramFor takes.
template <class P>
class Scripted : public RunningStates<P> {
 public:
  explicit Scripted(Setup& setup)
      : rules_(setup), name_(Builder(setup).stage_name()), first_ordinal_(Builder(setup).first_ordinal()) {
    offer_invariant(rules_, setup);
  }

  template <class State>
  void step(Lane& lane, Coroutines& coroutines, State* states) const {
    coroutines.step(lane, {{name_.c_str(), first_ordinal_}, State::returns_output},
                    [&](Node& node, u32 index) { return states[index].start(rules_, node); });
  }
  template <class State>
  auto output(const State& running) const {
    return running.output(rules_);
  }
  template <class State, class T>
    requires Shows<P, State>
  void show(const Running<State, T>& running, View& view) const {
    rules_.show(running.state, view);
  }
  template <class... Lists, class Rules = P>
  auto check(const Finished& run, const Lists&... outputs) const
      -> decltype(std::declval<const Rules&>().check(run, outputs...)) {
    return rules_.check(run, outputs...);
  }

 private:
  const P rules_;
  std::string name_;
  u64 first_ordinal_;
};

template <class P, class State>
concept HasOneOutput = std::is_void_v<RunResultOf<P, State>> ==
                       requires(const P rules, const State state) { rules.output(state); };

template <class P>
struct ProgramEntry {
  using Vertex = typename ProgramStates<P>::Vertex;
  using Edge = typename ProgramStates<P>::Edge;

  static std::unique_ptr<Program> make(Setup& setup) {
    return Builder(setup).build(construct<Scripted<P>>, true);
  }

  /// Of what the type lacks, only the first thing is reported.
  static ProtocolEntry entry() {
    constexpr bool no = !std::is_class_v<P>;
    if constexpr (!Runs<P>) {
      static_assert(
          no, "a program needs: Task<T> run(Node&) const, with a second argument State& if it has a State");
    } else if constexpr (requires { &P::output; } && !HasOneOutput<P, Vertex> && !HasOneOutput<P, Edge>) {
      static_assert(no, "a program has either Task<T> run, or Task<> run with T output(const State&) const");
    } else if constexpr (!HasOutput<Scripted<P>>) {
      static_assert(
          no, "a program's output is an integer, a double, or a plain struct, pair, tuple or vector of such");
    } else if constexpr (requires { &P::check; } && !HasCheck<Scripted<P>>) {
      static_assert(no,
                    "check must be: Verdict check(const Finished&, const std::vector<T>&) const, where T is "
                    "the output");
    } else if constexpr (requires { &P::show; } && !Shows<P, Vertex> && !Shows<P, Edge>) {
      static_assert(no, "show must be: void show(const State&, View&) const, with a State that run takes");
    } else {
      return entry_for(P::describe(), make);
    }
    return {};
  }
};

}  // namespace congest::detail
