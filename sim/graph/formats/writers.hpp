// Each keeps the order of the vertices, the hyperedges and their members, so a file that is read back
// gives the same run. Vertices are written by number, from 1.
#pragma once

#include <iosfwd>

#include "sim/graph/instance.hpp"

namespace congest::formats {

void write_hmetis(std::ostream& out, const Instance& instance);
void write_dimacs(std::ostream& out, const Instance& instance);
void write_graphml(std::ostream& out, const Instance& instance);
void write_dot(std::ostream& out, const Instance& instance);
void write_hif(std::ostream& out, const Instance& instance);

}  // namespace congest::formats
