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

/// A node's memory is prefetched in stages, since each tells where the next lies.
enum class Lookahead : u8 {
  block,   ///< What the nodes of a block share. It is not known yet which of them will step.
  state,   ///< What lies in arrays by place.
  frames,  ///< What that leads to: ports, and the frames of coroutines.
  vectors  ///< The items of the vectors in those.
};

/// What the round loop needs. A `side` is 0 for the vertices and 1 for the hyperedges.
class ProgramSteps {
 public:
  virtual void create_nodes(const Network& network) = 0;
  /// Steps the awake nodes of the lane's block, and no others: under a host, those may be in other rounds.
  virtual void step(Lane& lane, u32 side) = 0;
  /// For a subroutine: these nodes of the lane's block forget all, and begin again at their next step.
  virtual void restart(const BlockTurn& turn, u32 side, u64 nodes) = 0;
  /// A hint that these nodes of a block will step soon. Returns those for which the next stage is worth
  /// while.
  virtual u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const = 0;
  /// The phase for which the node's messages count. Without a name, unless the program books its own phases.
  virtual PhaseMark phase_of(u32 side, u32 place) const = 0;
  /// The phase that waits for the node. Without a name if there is none, as when the node rests or has ended.
  virtual PhaseMark counted_phase_of(u32 side, u32 place) const = 0;

 protected:
  ~ProgramSteps() = default;
};

/// What can be seen of the nodes during a run.
class ProgramState {
 public:
  virtual std::vector<Column> columns(u32 side) const = 0;
  /// Writes column k of the block's awake node i to values[k * block_size + i].
  virtual void show(const Lane& lane, u32 side, double* values) const = 0;
  /// Adds the sets of ports that those values stand for.
  virtual void list_port_sets(const Lane& lane, u32 side, detail::PortSets& sets) const = 0;
  /// Adds a column for each part of the outputs, with a row for each of these nodes of the lane's block.
  virtual void tabulate_block(const Lane& lane, u32 side, u64 nodes, OutputTable& table) const = 0;

 protected:
  ~ProgramState() = default;
};

/// What is left once the run is over.
class ProgramResults {
 public:
  /// Takes the nodes' outputs, and frees their state.
  virtual void collect_outputs(const Network& network) = 0;
  /// Moves all ranks' outputs to rank 0.
  virtual void gather_outputs(Ranks& ranks) = 0;
  /// The outputs are hashed in two halves. For a protocol with `runs_on_parts` those must be the sides, since
  /// the ranks take turns with each.
  virtual void hash_side(Hash& hash, u32 side) const = 0;
  void hash_outputs(Hash& hash) const {
    for (const u32 side : {0U, 1U}) hash_side(hash, side);
  }
  /// Adds a column for each part of the outputs.
  virtual void tabulate(OutputTable& table) const = 0;
  /// Without one of its own, `check` says "unchecked".
  virtual bool has_check() const = 0;
  virtual Verdict check(const Finished& run) const = 0;

 protected:
  ~ProgramResults() = default;
};

/// Nothing here has a default, so a wrapper that forgets a function does not compile.
class Program : public ProgramSteps, public ProgramState, public ProgramResults {
 public:
  Program() = default;
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  virtual ~Program() = default;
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
  /// Called before a run. What it returns is called after it, and says what the nodes seem to share.
  std::function<std::function<std::vector<std::string>()>()> watch_shared_state{};
  /// In an isolated process: undoes what earlier runs have left in the interpreter.
  std::function<void()> undo_runs{};
};

}  // namespace congest
