#pragma once

#include <unordered_set>

#include "sim/engine/kernel/observer.hpp"
#include "sim/support/stopwatch.hpp"
#include "sim/trace/header.hpp"

namespace congest {

/// Streams a run to a trace. Each lane encodes its own blocks, and a broadcast is written once.
class Recorder : public Observer {
 public:
  /// The kinds and the columns of the header are filled in when the run begins.
  Recorder(const std::string& path, TraceHeader header, const Instance& instance);

  void begin_run(const Plan& plan, const Program& program, const Network& network, u32 lanes) override;
  void begin_round(Round round) override;
  void see_crash(NodeId node) override;
  void see_block(u32 lane_index, const BlockEvents& events) override;
  void enter_phase(const std::string& name) override;
  void end_round(Round round, const Tally& tally) override;
  /// After this a reader finds all rounds so far.
  void flush() { writer_.flush(); }
  /// Ends the trace with the run's record. An empty one leaves it unfinished.
  void close(const std::string& record);

 private:
  struct alignas(64) LaneLog {
    Bytes bytes;
    std::array<double, std::size_t{View::most_columns} * block_size> values{};
    std::vector<Unicast> unicasts;
    std::vector<u32> drops;
    detail::PortSets port_sets;
  };

  void choose_nodes();
  bool keeps(u32 place, u32 end) const;
  std::size_t cell(u32 place, std::size_t column) const {
    return (place / block_size * width_ + column) * block_size + place % block_size;
  }
  bool put_drops(LaneLog& lane_log, const BlockEvents& events) const;
  bool put_broadcasts(Bytes& out, const Lane& lane, bool only_bundles) const;
  bool put_unicasts(LaneLog& lane_log, const BlockEvents& events, bool only_bundles) const;
  bool put_direct(Bytes& out, const BlockEvents& events) const;
  bool put_values(Bytes& out, u32 first_place, u64 nodes, const double* values);
  void put_message(Bytes& out, const Lane& lane, KindId kind, Slot slot) const;
  void put_snapshot();
  bool shows_new_port_set(const LaneLog& lane_log, u32 side, u64 nodes) const;
  void put_port_sets();

  TraceHeader header_;
  const Instance& instance_;
  std::vector<bool> selected_;
  ChunkWriter writer_;
  const ProgramState* program_ = nullptr;
  const Network* network_ = nullptr;
  std::vector<trace::Storage> storage_;
  std::vector<LaneLog> logs_;
  std::vector<u64> chosen_;       ///< Per block: the selected nodes,
  std::vector<u64> near_chosen_;  ///< and those with their neighbours.
  std::size_t width_ = 0;
  Buffer<trace::Predictor> predictors_;
  Buffer<double> before_window_;       ///< The latest values, until the window opens.
  std::unordered_set<u64> port_sets_;  ///< The codes that are defined. Lanes only read it.
  Round round_ = 0;
  Round last_round_ = 0;  ///< That was written.
  u64 work_since_clock_ = 0;
  Stopwatch since_flush_;
};

}  // namespace congest
