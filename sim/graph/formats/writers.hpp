// Each keeps the order of the vertices, the hyperedges and their members, so a file that is read back
// gives the same run; only graph6 has an order of its own. Vertices are written by number, from 1. A format
// that cannot hold the instance refuses it, and one that cannot hold an input of the edges warns.
#pragma once

#include <iosfwd>

#include "sim/graph/instance.hpp"

namespace congest::formats {

void write_hmetis(std::ostream& out, const Instance& instance);
void write_dimacs(std::ostream& out, const Instance& instance);
void write_graphml(std::ostream& out, const Instance& instance);
void write_dot(std::ostream& out, const Instance& instance);
void write_gml(std::ostream& out, const Instance& instance);
void write_graph6(std::ostream& out, const Instance& instance);
void write_edgelist(std::ostream& out, const Instance& instance);
/// An edge list with a heading, unless the separator is a blank.
void write_edge_table(std::ostream& out, const Instance& instance, char separator);
void write_hif(std::ostream& out, const Instance& instance);

}  // namespace congest::formats
