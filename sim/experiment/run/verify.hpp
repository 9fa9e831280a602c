#pragma once

#include "sim/experiment/scenario/registry.hpp"
#include "sim/trace/reader.hpp"

namespace congest {

/// Runs the protocol again from the trace alone, and returns the first difference in words, or "". The
/// trace must be freshly opened. One that was cut or interrupted is checked as far as it goes.
std::string verify_trace(TraceReader& trace, const std::string& path, const Registry& registry, u32 threads);

}  // namespace congest
