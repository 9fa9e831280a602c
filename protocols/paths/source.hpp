#pragma once

#include "sim/model/setup.hpp"
#include "sim/support/text.hpp"

namespace congest::paths {

using detail::source_param;

/// The source's position, for a checker. A node asks Node::is_source, since its id may be another number.
inline NodeId source_of(Setup& setup) { return detail::source_in(setup.params(), setup.nodes()); }

}  // namespace congest::paths
