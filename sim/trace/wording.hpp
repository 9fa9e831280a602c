// The contents of a trace in words, from the descriptions in its header.
#pragma once

#include "sim/trace/reader.hpp"

namespace congest {

/// Each field's name and value. Fields of no width are left out.
std::vector<std::pair<std::string, std::string>> decode_fields(const KindInfo& kind, BitReader bits);
/// "STUCK, 1 bit", "WEIGHT(weight=3, degree=2), 7 bits", or for a bundle "PEBBLE + WAVE(id=4), 9 bits".
std::string describe_message(const TraceReader& trace, const TracedRound& round,
                             const TracedMessage& message);
/// Whether it is of one of the flagged kinds, or a bundle in which such a message ends.
bool is_of_kinds(const TracedRound& round, const TracedMessage& message, const std::vector<bool>& kinds);
/// "server 17 → client 4"
std::string describe_link(const TraceReader& trace, const TracedMessage& message);
/// The message as 0s and 1s, first bit first.
std::string bit_string(BitReader bits);

/// An amount or a length in the user's units, and any other value as it is.
double shown_number(const TraceReader& trace, const TracedValue& value);
/// A state's label, the marked neighbours, or the number.
std::string shown_text(const TraceReader& trace, const TracedValue& value);

}  // namespace congest
