// A protocol that is set up to be called.
#pragma once

#include "sim/engine/adapter/program.hpp"
#include "sim/engine/calls/call_options.hpp"
#include "sim/engine/calls/virtual_graph.hpp"
#include "sim/engine/step/local_inputs.hpp"

namespace congest::detail {

/// The calling protocol, and all of its network. A rank, or a caller that is itself called, runs only part of
/// that.
struct Caller {
  explicit Caller(Setup& setup);

  u32 first_end(NodeId position) const { return network.first[network.place_of(position)]; }
  /// The end with the smaller id stands in for an edge. This only says where to keep room for it.
  bool stands_in(NodeId position, NodeId neighbour) const {
    return ids.empty() ? position < neighbour : ids[position] < ids[neighbour];
  }

  Description description;
  const Instance& instance;
  const Shape& shape;
  NetworkNumbering numbering;
  Network network;
  std::vector<NodeId> ids;
  u32 id_bits;
};

/// The guest, with its whole graph and the facts of that.
class Callee {
 public:
  /// Adds the facts that the guest reads to the caller's plan. Throws Unfit if it cannot run there.
  Callee(const Caller& caller, Plan& callers_plan, ProtocolEntry guest, const SubroutineOptions& options);
  Callee(const Callee&) = delete;
  Callee& operator=(const Callee&) = delete;
  ~Callee() = default;

  const std::string& name() const { return entry_.name; }
  const ProtocolEntry& entry() const { return entry_; }
  VirtualGraph on() const { return on_; }
  const Instance& instance() const { return own_instance_ ? *own_instance_ : caller_.instance; }
  const Network& network() const { return own_network_ ? *own_network_ : caller_.network; }
  u32 first_end(NodeId position) const { return network().first[network().place_of(position)]; }
  u32 last_end(NodeId position) const { return network().first[network().place_of(position) + 1]; }
  const Plan& plan() const { return plan_; }
  const LocalInputs& inputs() const { return inputs_; }
  Program& program() const { return *program_; }
  /// An interpreter's lock must be given back by the guest before the caller.
  void release() { program_.reset(); }
  /// Of the vertices, and of the hyperedges.
  const std::vector<OutputColumn>& outputs(u32 side) const { return outputs_.at(side); }
  u32 id_bits() const { return ceil_log2(plan_.numbering.id_limit(instance().nodes(entry_.network))); }

  // These throw ProtocolError if the value goes against a need of the guest, or a fact that it has read.
  Weight checked_weight(Weight weight) const;
  i64 checked_edge_weight(i64 weight) const;

 private:
  std::optional<Instance> make_instance() const;
  Shape make_shape(const SubroutineOptions& options) const;
  std::unique_ptr<Program> make_program();
  void add_to(Plan& callers_plan) const;

  const Caller& caller_;
  ProtocolEntry entry_;
  VirtualGraph on_;
  std::optional<Instance> own_instance_;
  Shape shape_;
  Params params_;
  Plan plan_;
  Setup setup_;
  std::unique_ptr<Program> program_;
  std::optional<Network> own_network_;
  LocalInputs inputs_;
  std::array<std::vector<OutputColumn>, 2> outputs_;
};

}  // namespace congest::detail
