#pragma once

#include "sim/trace/reader.hpp"

namespace congest::present {

/// Writes the page that plays a trace. With `nodes`, it holds only their neighbourhoods. `kinds` has a flag
/// for each kind of message.
void write_viewer(TraceReader& trace, const std::string& path, const Window& window,
                  const std::vector<std::string>& nodes, const std::vector<bool>& kinds);

}  // namespace congest::present
