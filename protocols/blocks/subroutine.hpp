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
        : node_(std::exchange(other.node_, nullptr)), of_(other.of_), options_(std::move(other.options_)) {}
    Call& operator=(Call&&) = delete;
    ~Call() {
      if (node_ != nullptr) detail::Turn::note_unawaited();
    }

    /// All nodes call in this round, and go on so many rounds later. Only the guest's own messages are sent.
    Call rounds(Round count) && { return with(options_.rounds, count); }
    // These replace the guest's inputs.
    Call weight(Weight own) && { return with(options_.weight, own); }
    Call edge_weights(std::vector<i64> by_port) && { return with(options_.edge_weights, std::move(by_port)); }
    Call is_source(bool is) && { return with(options_.is_source, is); }
    Call parent(Port port) && { return with(options_.parent, port); }

    Task<Outputs> operator co_await() && {
      return of_->call(*std::exchange(node_, nullptr), std::move(options_));
    }

   private:
    friend class Subroutine;
    Call(Node& node, const Subroutine& of, std::optional<std::vector<Port>> ports)
        : node_(&node), of_(&of), options_{std::move(ports)} {}
    template <class T>
    Call with(std::optional<T>& option, T value) {
      option = std::move(value);
      return std::move(*this);
    }

    Node* node_;
    const Subroutine* of_;
    detail::CallOptions options_;
  };

  /// The guest is a built-in protocol by its name, or any other as `protocol<P>()` gives it.
  Subroutine(Setup& setup, const ProtocolEntry& guest, const Options& options);
  Subroutine(Setup& setup, std::string_view guest, const Options& options);
  Subroutine(Setup& setup, const ProtocolEntry& guest, const char* on = "graph")
      : Subroutine(setup, guest, Options{on}) {}
  Subroutine(Setup& setup, std::string_view guest, const char* on = "graph")
      : Subroutine(setup, guest, Options{on}) {}

  Call operator()(Node& node) const { return {node, *this, std::nullopt}; }
  /// On the links that both ends name. A node that takes no part names none.
  Call operator()(Node& node, std::vector<Port> ports) const { return {node, *this, std::move(ports)}; }
  template <std::predicate<Port> IsNamed>
  Call operator()(Node& node, const IsNamed& is_named) const {
    return (*this)(node, ports_where(node, is_named));
  }

  Task<Outputs> call(Node& node, detail::CallOptions options) const;

 private:
  std::shared_ptr<detail::Calls> calls_;
  u32 index_;
};

}  // namespace congest
