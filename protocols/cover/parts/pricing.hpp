#pragma once

#include "sim/engine/step/node.hpp"
#include "sim/model/setup.hpp"

namespace congest::cover {

/// The two opening rounds of mwhvc and beks19: each client finds its server of least weight per edge, and
/// tells all its servers. With `local`, no node knows Δ, and the client adds the largest degree that it saw.
class Pricing {
 public:
  struct Price {
    Weight weight;
    u64 degree;
    u64 largest_degree;  ///< 0 unless local.
  };

  Pricing(Setup& setup, bool local)
      : Pricing(setup, {"weight", bits_for(setup.max_weight())},
                {"degree", bits_for(local ? setup.nodes() : setup.max_degree())}, local) {}

  void offer(Node& server) const { server.send_all(offer_, server.weight(), server.live_degree()); }

  Price choose(Node& client) const {
    Price best{1, 0, 0};
    for (const Mail mail : client.inbox()) {
      const auto [weight, degree] = mail.read(offer_);
      const bool cheaper = u128{weight} * best.degree < u128{best.weight} * degree;
      best.weight = cheaper ? weight : best.weight;
      best.degree = cheaper ? degree : best.degree;
      if (local_) best.largest_degree = std::max(best.largest_degree, degree);
    }
    client.send_all(cheapest_, best.weight, best.degree, best.largest_degree);
    return best;
  }

  Price read(const Mail& mail) const {
    const auto [weight, degree, largest_degree] = mail.read(cheapest_);
    return {weight, degree, largest_degree};
  }

 private:
  Pricing(Setup& setup, Uint weight, Uint degree, bool local)
      : local_(local),
        offer_(setup.message("WEIGHT", weight, degree)),
        cheapest_(
            setup.message("CHEAPEST", weight, degree, Uint{"largest_degree", local ? degree.bits : 0})) {}

  bool local_;
  Message<Uint, Uint> offer_;
  Message<Uint, Uint, Uint> cheapest_;
};

}  // namespace congest::cover
