// The contents of a trace as JSON objects.
#pragma once

#include <functional>

#include "sim/support/json.hpp"
#include "sim/trace/reader.hpp"

namespace congest::present {

/// The filters of `replay`. Empty ones let all pass.
struct Selection {
  Selection(const TraceReader& trace, const std::string& rounds, const std::vector<std::string>& node_names,
            const std::vector<std::string>& kind_names);
  bool has(const TracedRound& round, const TracedMessage& message) const;

  Window window;
  std::vector<bool> nodes;
  std::vector<bool> kinds;
  bool only_messages;
};

Json phase_event(const TracedRound& round);
void for_each_event(const TraceReader& trace, const TracedRound& round, const Selection& selection,
                    const std::function<void(const Json&)>& visit);

}  // namespace congest::present
