// The graphs on which a subroutine can run. Each is built whole, to number its nodes and to hold their
// inputs. Which of its links take part in a call, and how mail gets there, the nodes find out by messages.
#pragma once

#include "sim/model/description.hpp"

namespace congest::detail {

enum class VirtualGraph : u8 { graph, square, line_graph, incidence };
inline constexpr std::array virtual_graph_names{"graph", "square", "line_graph", "incidence"};

/// The edges of these two are in lexicographic order, so that ports go by the neighbours' positions. They
/// throw Unfit if there would be too many.
Instance square_of(const Instance& instance);
/// A vertex weighs what its edge does if `is_weighted`, and else 1.
Instance line_graph_of(const Instance& instance, bool is_weighted);

/// The largest degree there, as it follows from that of the graph and the number of nodes there.
u32 degree_bound(VirtualGraph on, u32 max_degree, u32 nodes);
u32 hop_diameter_bound(VirtualGraph on, u32 hop_diameter);

}  // namespace congest::detail
