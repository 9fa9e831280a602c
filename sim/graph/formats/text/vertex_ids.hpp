// For formats in which a vertex exists by being mentioned. Each mention becomes a pin.
#pragma once

#include <optional>

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

using Mentions = std::span<const std::string_view>;

/// Up to 18 digits.
bool is_id(std::string_view text);
/// The same, or a spelling such as 2.0 or 2E+00.
std::optional<u64> whole_id(std::string_view text);

/// Empty unless the mentions are best taken as numbers. 2 and 2.0 are one, but 7 and 007 two names.
std::optional<std::vector<u64>> as_numbers(Mentions mentions, Draft& draft);
std::vector<u64> distinct(std::span<const u64> ids);

/// In rising order. With a count the vertices are all from 0 or 1 on, mentioned or not.
void add_numbered(Draft& draft, const Source& source, std::span<const u64> ids,
                  std::optional<u64> count = {});
/// In the order of appearance.
void add_named(Draft& draft, const Source& source, Mentions mentions);
/// Whichever of the two fits.
void add_mentioned(Draft& draft, const Source& source, Mentions mentions);

/// Puts the labels in place of the vertices' names, if each has one of its own.
void name_by_labels(Draft& draft, std::vector<std::string> labels);

}  // namespace congest::formats
