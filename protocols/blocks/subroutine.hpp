// Any protocol as a block: on a subgraph, on the square, on the line graph, or on servers and clients.
#pragma once

#include "protocols/blocks/neighbours.hpp"
#include "sim/engine/calls/call_options.hpp"

namespace congest {

class Subroutine {
 public:
  using Options = detail::SubroutineOptions;
  using Outputs = detail::GuestOutputs;

  /// A node's call, which does nothing until it is awaited.
  class [[nodiscard("write co_await before it")]] Call {
   public:
    Call(Call&& other) noexcept
        : node_(other.node_),
          of_(other.of_),
          rounds_(other.rounds_),
          options_(std::move(other.options_)),
          is_spent_(std::exchange(other.is_spent_, true)) {}
    Call& operator=(Call&&) = delete;
    ~Call() {
      if (!is_spent_) detail::Turn::note_unawaited();
    }

    /// All nodes call in this round, and go on so many rounds later. Only the guest's own messages are sent.
    Call rounds(Round count) && { return with(rounds_, count); }
    // These replace the guest's inputs.
    Call weight(Weight own) && { return with(options().weight, own); }
    Call edge_weights(std::vector<i64> by_port) && {
      return with(options().edge_weights, std::move(by_port));
    }
    Call is_source(bool is) && { return with(options().is_source, is); }
    Call parent(Port port) && { return with(options().parent, port); }

    static bool await_ready() { return false; }
    void await_suspend(std::coroutine_handle<> caller);
    Outputs await_resume() const;

   private:
    friend class Subroutine;
    Call(Node& node, const Subroutine& of) : node_(&node), of_(&of) {}
    detail::CallOptions& options();
    template <class T>
    Call with(std::optional<T>& option, T value) {
      option = std::move(value);
      return std::move(*this);
    }

    Node* node_;
    const Subroutine* of_;
    std::optional<Round> rounds_;
    /// Apart, since most calls have none, and each node's frame has room for every Call in its program.
    std::unique_ptr<detail::CallOptions> options_;
    bool is_spent_ = false;
  };

  /// The guest is a built-in protocol by its name, or any other as `protocol<P>()` gives it.
  Subroutine(Setup& setup, const ProtocolEntry& guest, const Options& options);
  Subroutine(Setup& setup, std::string_view guest, const Options& options);
  Subroutine(Setup& setup, const ProtocolEntry& guest, const char* on = "graph")
      : Subroutine(setup, guest, Options{on}) {}
  Subroutine(Setup& setup, std::string_view guest, const char* on = "graph")
      : Subroutine(setup, guest, Options{on}) {}

  Call operator()(Node& node) const { return {node, *this}; }
  /// On the links that both ends name. A node that takes no part names none.
  Call operator()(Node& node, std::vector<Port> ports) const { return call(node, {}, {std::move(ports)}); }
  template <std::predicate<Port> IsNamed>
  Call operator()(Node& node, const IsNamed& is_named) const {
    return (*this)(node, ports_where(node, is_named));
  }

  Call call(Node& node, std::optional<Round> rounds, detail::CallOptions options) const;

 private:
  std::shared_ptr<detail::Calls> calls_;
  u32 index_;
};

}  // namespace congest
