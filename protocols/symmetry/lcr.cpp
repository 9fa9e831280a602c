// The election of Le Lann, Chang and Roberts on an oriented ring, with 3N - 1 to N(N + 1)/2 + N messages.
//
// Each node sends its id to its parent, and passes on only ids that are smaller than its own. So only the
// least comes back to where it began.
#include "protocols/symmetry/ring_election.hpp"

namespace congest::symmetry {
namespace {

class Lcr : public RingElection {
 public:
  static Description describe() {
    return {.name = "lcr",
            .summary = "a leader on an oriented ring, with O(N²) messages",
            .problem = "leader",
            .needs = {Need::ring},
            .facts = {Fact::id_bits},
            .is_asynchronous = true};
  }
  using State = Standing;
  explicit Lcr(Setup& setup) : RingElection(setup), candidate_(setup.message("CANDIDATE", Id{"id", setup})) {}

  void step(Node& node, State& me) const {
    if (node.round() == 1) {
      me.least = node.id();
      node.queue(node.parent(), candidate_, node.id());
    }
    for (const Mail mail : node.inbox()) {
      if (ends_with(node, me, mail)) return;
      const NodeId id = mail.read(candidate_);
      if (id == node.id()) win(node, me, mail);
      if (id >= node.id()) continue;
      yield_to(id, me);
      node.queue(node.parent(), candidate_, id);
    }
  }

 private:
  Message<Id> candidate_;
};

}  // namespace

ProtocolEntry lcr() { return protocol<Lcr>(); }

}  // namespace congest::symmetry
