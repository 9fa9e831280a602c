#include "protocols/protocols.hpp"

namespace congest {

// To add a protocol, define its function in a file of its own, and add a line here.
#define CONGEST_PROTOCOLS(X)     \
  X(cover, mwhvc)                \
  X(cover, kmw)                  \
  X(cover, geometric)            \
  X(cover, kvy)                  \
  X(cover, beks19)               \
  X(cover, egm)                  \
  X(cover, astrand_suomela_sets) \
  X(cover, bcs)                  \
  X(cover, beks18)               \
  X(cover, ky)                   \
  X(cover, kmw16)                \
  X(cover, astrand_suomela)      \
  X(paths, flood)                \
  X(paths, gossip)               \
  X(paths, bfs)                  \
  X(symmetry, leader)            \
  X(symmetry, luby)              \
  X(symmetry, ghaffari)          \
  X(symmetry, cole_vishkin)

#define CONGEST_DECLARE(family, name) \
  namespace family {                  \
  ProtocolEntry name();               \
  }
CONGEST_PROTOCOLS(CONGEST_DECLARE)

Registry builtin_protocols() {
  Registry registry;
#define CONGEST_ADD(family, name) registry.add_built_in(family::name());
  CONGEST_PROTOCOLS(CONGEST_ADD)
  return registry;
}

}  // namespace congest
