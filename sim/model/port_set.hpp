// A set of ports as one shown value, so that it is recorded and replayed like any other.
#pragma once

#include <map>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::detail {

/// The sets of several ports, by the bits of their codes.
using PortSets = std::map<u64, std::vector<Port>>;

/// 0 for no port, and else the port plus 1.
inline double code_of_port(Port port) { return port == no_port ? 0 : port + 1.0; }
/// The same for up to one port. For more it is a negative hash, and the set is added to `sets`, if given.
double code_of_ports(std::vector<Port> ports, PortSets* sets = nullptr);
/// In ascending order. Empty if the code stands for nothing.
std::vector<Port> ports_of_code(double code, const PortSets& sets);

}  // namespace congest::detail
