// What nodes show, as Python's values.
#pragma once

#include "sim/model/snapshot.hpp"
#include "sim/trace/reader.hpp"
#include "tools/python/native/interpreter.hpp"

namespace congest::python {

/// These give a dict for the vertices and one for the clients: by name, then by label. `labels` are those of
/// all nodes.
nb::tuple shown_values(const NetworkSnapshot& now, const nb::list& labels);
nb::tuple shown_values(const TraceReader& trace, const nb::list& labels);

}  // namespace congest::python
