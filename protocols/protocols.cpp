#include "protocols/protocols.hpp"

#include "protocols/family.hpp"

namespace congest {

// A folder's problem.cpp defines its `family()`, and a line here adds it.
#define CONGEST_FAMILIES(X) \
  X(cover)                  \
  X(paths)                  \
  X(symmetry)               \
  X(spanning)               \
  X(matchings)              \
  X(subgraphs)              \
  X(decompositions)

#define CONGEST_DECLARE_FAMILY(folder) \
  namespace folder {                   \
  ProtocolFamily family();             \
  }
CONGEST_FAMILIES(CONGEST_DECLARE_FAMILY)

namespace {

#define CONGEST_MAKE_FAMILY(folder) folder::family(),
std::vector<ProtocolFamily> families() { return {CONGEST_FAMILIES(CONGEST_MAKE_FAMILY)}; }

// As the library is loaded, since a user's protocol can name a problem and be run without any registry.
[[maybe_unused]] const bool problems_are_registered = [] {
  for (ProtocolFamily& family : families()) {
    for (ProblemEntry& problem : family.problems) {
      for (const ProtocolEntry& protocol : family.protocols)
        if (protocol.problem == problem.name) problem.built_in_protocols.push_back(protocol.name);
      register_problem(std::move(problem));
    }
  }
  return true;
}();

}  // namespace

Registry builtin_protocols() {
  Registry registry;
  for (ProtocolFamily& family : families())
    for (ProtocolEntry& protocol : family.protocols) registry.add_built_in(std::move(protocol));
  return registry;
}

}  // namespace congest
