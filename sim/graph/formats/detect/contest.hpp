#pragma once

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// Chooses among the layouts that are only numbers or names, of which several can fit one file.
Draft read_best_fit(const Source& source);

/// The whole numbers of the first line; none if it has anything else.
std::vector<u64> header_numbers(const Source& source);
/// Such as "lines of 2 to 4 numbers, parted by commas".
std::string appearance(const Source& source);

}  // namespace congest::formats
