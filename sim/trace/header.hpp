// The start of a trace, and the constants of its body. See docs/trace-format.md.
#pragma once

#include <array>

#include "sim/engine/kernel/conditions.hpp"
#include "sim/model/message/message.hpp"
#include "sim/model/view.hpp"
#include "sim/trace/chunks.hpp"
#include "sim/trace/filter.hpp"

namespace congest {

struct TraceHeader {
  std::string protocol{};
  NetworkKind network = NetworkKind::graph;
  std::string scenario{};  ///< The resolved scenario, as JSON.
  u64 budget = 0;
  TraceFilter filter{};
  std::vector<KindInfo> kinds{};
  std::array<std::vector<Column>, 2> columns{};  ///< Of the vertices, and of the hyperedges.
  NetworkNumbering numbering{};
  double loss = 0;
  double churn = 0;
  Round delay = 1;

  /// The part of the faults from which a reader works out the lost messages, and when the others arrive.
  NetworkFaults losses() const { return {.loss = loss, .churn = churn, .delay = delay}; }
  void set_losses(const NetworkFaults& faults) {
    loss = faults.loss;
    churn = faults.churn;
    delay = faults.delay;
  }
};

void write_header(ChunkWriter& writer, const TraceHeader& header, const Instance& instance);
void read_header(ChunkReader& in, TraceHeader& header, Instance& instance);

namespace trace {

enum Section : u8 {
  round_section = 'R',
  snapshot_section = 'S',
  phase_section = 'P',
  port_sets_section = 'M',
  end_section = 'E'
};
/// The parts of a group, in the order in which they are written.
enum Part : u8 {
  ran_part = 1,
  halted_part = 2,
  drops_part = 4,
  broadcasts_part = 8,
  unicasts_part = 16,
  values_part = 32,
  direct_part = 64,
  crashed_part = 128
};

/// How a kind's messages are stored: not at all if the tag says everything, and with their length only if
/// that varies.
struct Storage {
  explicit Storage(const KindInfo& kind)
      : bits(kind.fixed_bits()), varies(kind.varies()), has_payload(varies || bits > kind.tag.size()) {}
  u64 bits;
  bool varies;
  bool has_payload;
};

/// A value is stored as the change of its change, in its bit pattern. A load that grows steadily then
/// takes a byte or two, and nothing is rounded.
struct Predictor {
  u64 pattern;
  u64 change;

  u64 encode(u64 next) {
    const u64 surprise = next - pattern - change;
    change = next - pattern;
    pattern = next;
    return surprise << 1 ^ (0 - (surprise >> 63));
  }
  u64 decode(u64 code) { return pattern += change += code >> 1 ^ (0 - (code & 1)); }
};

}  // namespace trace
}  // namespace congest
