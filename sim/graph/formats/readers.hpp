// One function per format. Each uses up the text exactly, or throws ReadError.
#pragma once

#include "sim/graph/formats/formats.hpp"

namespace congest::formats {

Draft read_orlib(const Source& source);
Draft read_rail(const Source& source);
Draft read_steiner(const Source& source);
Draft read_hmetis(const Source& source);
Draft read_metis(const Source& source);
Draft read_pace(const Source& source);
Draft read_dimacs(const Source& source);
Draft read_mtx(const Source& source);
Draft read_mtx_rows(const Source& source);
Draft read_edgelist(const Source& source);
Draft read_graphml(const Source& source);
Draft read_dot(const Source& source);
Draft read_hif(const Source& source);

/// Whether a line of these two words is a heading such as "source target".
bool names_the_ends(std::string_view first, std::string_view second);

/// Also puts the name of the format in the draft.
Draft read_as(const Format& format, const Source& source);

/// Finds the format by the content, and by the extension where two readings fit.
Draft detect_and_read(const Source& source);

}  // namespace congest::formats
