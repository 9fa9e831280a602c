// What the attributes of a graph, and the further columns of a table, mean in every format.
#pragma once

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// Makes weights and inputs of the draft's attributes, and accounts for the rest.
void settle_attributes(Draft& draft, const Source& source);

}  // namespace congest::formats
