#pragma once

#include "sim/trace/reader.hpp"

namespace congest::present {

/// Where a traced run went wrong.
struct Blame {
  Round round = 0;  ///< 0 if nothing did. The last one if the error names none, or the trace is cut.
  std::vector<NodeId> nodes{};
};

/// From the words of the error, since any checker may have written it. The trace must be at its end.
Blame blame_in(const TraceReader& trace);

}  // namespace congest::present
