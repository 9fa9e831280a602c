#include "sim/model/node.hpp"

#include "sim/support/text.hpp"

namespace congest {

void Node::fail_no_port(Port port, u32 degree) {
  throw ProtocolError(cat("there is no port ", port, " at a node with ", counted(degree, "link")));
}

}  // namespace congest
