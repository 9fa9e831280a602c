// The election of Hirschberg and Sinclair on a ring, with at most 8N(1 + ⌈log₂ N⌉) + N messages.
//
// In phase k a candidate sends its id 2^k hops each way. Nodes swallow ids that are larger than their own,
// and the last one sends the id back. A candidate that gets both back goes on, so at most one of any 2^k + 1
// in a row does.
#include "protocols/symmetry/ring_election.hpp"

namespace congest::symmetry {
namespace {

class HirschbergSinclair : public RingElection {
 public:
  static Description describe() {
    return {.name = "hirschberg_sinclair",
            .summary = "a leader on a ring, with O(N log N) messages",
            .problem = "leader",
            .needs = {Need::ring},
            .facts = {Fact::id_bits},
            .is_asynchronous = true};
  }
  struct State : Standing {
    u32 phase;
    u32 replies;
  };
  explicit HirschbergSinclair(Setup& setup)
      : RingElection(setup),
        probe_(setup.message("PROBE", Id{"id", setup}, Uint{"further_hops", setup.id_bits()})),
        reply_(setup.message("REPLY", Id{"id", setup})) {}

  void step(Node& node, State& me) const {
    if (node.round() == 1) {
      me.least = node.id();
      node.queue_all(probe_, node.id(), 0);
    }
    for (const Mail mail : node.inbox()) {
      if (ends_with(node, me, mail)) return;
      mail.is(probe_) ? take_probe(node, me, mail) : take_reply(node, me, mail);
    }
  }

  static void show(const State& me, View& view) {
    RingElection::show(me, view);
    view.number("phase", me.phase);
  }

 private:
  void take_probe(Node& node, State& me, const Mail& mail) const {
    const auto [id, further_hops] = mail.read(probe_);
    if (id == node.id() && me.role != Role::leader) win(node, me, mail);
    if (id >= node.id()) return;
    yield_to(id, me);
    further_hops == 0 ? node.queue(mail.port(), reply_, id)
                      : node.queue(onward(mail), probe_, id, further_hops - 1);
  }

  void take_reply(Node& node, State& me, const Mail& mail) const {
    if (const NodeId id = mail.read(reply_); id != node.id()) return node.queue(onward(mail), reply_, id);
    if (++me.replies % 2 == 0) node.queue_all(probe_, node.id(), (u64{1} << ++me.phase) - 1);
  }

  Message<Id, Uint> probe_;
  Message<Id> reply_;
};

}  // namespace

ProtocolEntry hirschberg_sinclair() { return protocol<HirschbergSinclair>(); }

}  // namespace congest::symmetry
