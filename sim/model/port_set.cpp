#include "sim/model/port_set.hpp"

#include <algorithm>
#include <bit>

#include "sim/support/random.hpp"

namespace congest::detail {

double code_of_ports(std::vector<Port> ports, PortSets* sets) {
  std::erase(ports, no_port);
  std::ranges::sort(ports);
  ports.erase(std::unique(ports.begin(), ports.end()), ports.end());
  if (ports.size() < 2) return code_of_port(ports.empty() ? no_port : ports[0]);
  Hash hash;
  for (const Port port : ports) hash.add(port);
  // With the sign set and the exponent's top bit clear, any bits are a finite negative number.
  const u64 bits = u64{1} << 63 | hash.value() >> 2 | 1;
  if (sets != nullptr) sets->try_emplace(bits, std::move(ports));
  return std::bit_cast<double>(bits);
}

std::vector<Port> ports_of_code(double code, const PortSets& sets) {
  if (code >= 1 && code <= no_port) return {static_cast<Port>(code - 1)};
  const auto found = sets.find(std::bit_cast<u64>(code));
  return found == sets.end() ? std::vector<Port>() : found->second;
}

}  // namespace congest::detail
