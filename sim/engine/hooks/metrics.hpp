// The table of what a run counts besides rounds, messages and bits. Records, summaries, comparisons, reports
// and the key `measures` all follow it.
#pragma once

#include <memory>
#include <span>

#include "sim/engine/kernel/conditions.hpp"

namespace congest::detail {

class Hook;
struct HookContext;

struct Metric {
  const char* field;  ///< Of the record.
  const char* label;  ///< On an axis.
  u64 SideCounts::*count;

  // These four are for a measure that is made on request.
  const char* measure = nullptr;         ///< Its word in `measures`.
  bool WantedMeasures::*wish = nullptr;  ///< Null if it is wanted by another key.
  bool (*is_wanted)(const WantedMeasures&) = nullptr;
  std::unique_ptr<Hook> (*meter)(const HookContext&) = nullptr;
  /// For a count that a record has only under some conditions.
  bool (*applies)(const NetworkFaults&, SynchroniserKind) = nullptr;

  bool is_in_every_record() const { return is_wanted == nullptr && applies == nullptr; }
};

std::span<const Metric> all_metrics();

}  // namespace congest::detail
