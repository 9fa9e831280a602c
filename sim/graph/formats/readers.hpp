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
Draft read_matrix(const Source& source);
Draft read_matrix_rows(const Source& source);
Draft read_edgelist(const Source& source);
Draft read_hyperedges(const Source& source);
Draft read_sets(const Source& source);
Draft read_incidence(const Source& source);
Draft read_adjlist(const Source& source);
Draft read_mps(const Source& source);
Draft read_lp(const Source& source);
Draft read_stp(const Source& source);
Draft read_graphml(const Source& source);
Draft read_gexf(const Source& source);
Draft read_gml(const Source& source);
Draft read_pajek(const Source& source);
Draft read_dot(const Source& source);
Draft read_hif(const Source& source);
Draft read_node_link(const Source& source);
Draft read_graph6(const Source& source);

/// Also puts the name of the format in the draft.
Draft read_as(const Format& format, const Source& source);

/// Finds the format by the content, and by the extension where two readings fit.
Draft detect_and_read(const Source& source);

// What detection goes by.
/// The formats that go by the extension of the file, or of its member if it is an archive.
std::vector<const Format*> hinted_formats(const Source& source);
bool has_extension_of(const Source& source, std::string_view format);
/// The format that the text names in its first words, or "". Throws ReadError for one that is not read.
std::string self_declared_format(const Source& source);
/// Throws ReadError for tables that would pass for an edge list, but are something else.
void refuse_look_alikes(const Source& source);
/// Whether the rows are those of a matrix, in a way that is no accident.
bool is_plainly_a_matrix(const Source& source);
bool is_graph6_line(std::string_view line);
bool starts_as_lp(std::string_view text);
bool has_adjlist_banner(const Source& source);
bool has_incidence_heading(const Source& source);

}  // namespace congest::formats
