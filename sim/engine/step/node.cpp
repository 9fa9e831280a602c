#include "sim/engine/step/node.hpp"

#include "sim/support/text.hpp"

namespace congest {

void Node::fail_no_port(Port port, u32 degree) {
  throw ProtocolError(cat("there is no port ", port, " at a node with ", counted(degree, "link")));
}

void Node::fail_direct(u64 id, bool is_own) {
  throw ProtocolError(is_own ? "a node has no link to itself"
                             : cat("a second message to the id ", id, " in one round"));
}

void Node::fail_no_queues() {
  throw ProtocolError("the protocol uses queues; call setup.share_links() in its constructor");
}

void Node::fail_varies(const Kind& kind) {
  throw ProtocolError(cat("the length of ", kind.name(), " varies, so nodes cannot tell how long it takes"));
}

void detail::Expiry::fail(Round round) {
  throw ProtocolError(
      cat("the mail of round ", round,
          " was kept past its round; read it before the step ends, or before the next co_await"));
}

}  // namespace congest
