// A protocol with its types erased. The engine calls it once per block of nodes, never per message.
#pragma once

#include <functional>
#include <memory>

#include "sim/engine/step/lane.hpp"
#include "sim/model/ranks.hpp"
#include "sim/model/setup.hpp"
#include "sim/model/verdict.hpp"
#include "sim/model/view.hpp"
#include "sim/support/random.hpp"

namespace congest {

/// A node's `output` threw.
struct OutputError : ProtocolError {
  OutputError(NodeId failed, const std::string& cause) : ProtocolError(cause), node(failed) {}
  NodeId node;
};

class Program {
 public:
  Program() = default;
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  virtual ~Program() = default;

  virtual void create_nodes(const Network& network) = 0;
  /// Steps the awake nodes of the lane's block.
  virtual void step(Lane& lane, u32 side) = 0;

  /// A hint that these nodes of a block will step soon.
  virtual void expect(const Network& /*network*/, u32 /*first_place*/, u64 /*nodes*/) const {}

  virtual std::vector<Column> columns(u32 side) const = 0;
  /// Writes column k of the block's awake node i to values[k * block_size + i].
  virtual void show(const Lane& lane, u32 side, double* values) const = 0;
  /// Adds the sets of ports that those values stand for.
  virtual void list_port_sets(const Lane& /*lane*/, u32 /*side*/, detail::PortSets& /*sets*/) const {}

  /// Takes the nodes' outputs, and frees their state.
  virtual void collect_outputs(const Network& network) = 0;
  /// Moves all ranks' outputs to rank 0.
  virtual void gather_outputs(Ranks& ranks) = 0;
  virtual void hash_outputs(Hash& hash) const = 0;
  /// The half of that for one side, which a protocol with `runs_on_parts` needs.
  virtual void hash_side(Hash& /*hash*/, u32 /*side*/) const {
    throw ProtocolError("the protocol cannot run on parts");
  }
  virtual Verdict check(const Finished& run) const = 0;
  /// Without one of its own, `check` says "unchecked".
  virtual bool has_check() const { return true; }
  /// Adds a column for each part of the outputs.
  virtual void tabulate(OutputTable& /*table*/) const {}
  /// The same during the run, with a row for each of these nodes of the lane's block.
  virtual void tabulate_block(const Lane& /*lane*/, u32 /*side*/, u64 /*nodes*/,
                              OutputTable& /*table*/) const {}

  /// Without a name, unless the program books its own phases.
  virtual PhaseMark phase_of(u32 /*side*/, u32 /*place*/) const { return {}; }
  /// The phase that waits for the node. Without a name if there is none, as when the node rests or has ended.
  virtual PhaseMark counted_phase_of(u32 /*side*/, u32 /*place*/) const { return {}; }
};

/// A protocol as the registry holds it.
struct ProtocolEntry : Description {
  std::function<std::unique_ptr<Program>(Setup&)> make;
  /// Set by the registry. A built-in protocol gives the same results in every build.
  bool is_built_in = false;
  bool is_sequel = false;  ///< Made by followed_by.
  // For code that an interpreter runs.
  std::function<std::string()> identity{};  ///< The record's `program`, in place of a hash of the executable.
  bool runs_on_one_thread = false;
};

}  // namespace congest
