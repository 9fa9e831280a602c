#include "protocols/cover/parts/invariants.hpp"

#include <cmath>

#include "sim/support/text.hpp"

namespace congest::cover {
namespace {

/// Shown values are doubles, which each round may have rounded once more.
bool is_clearly_above(const NetworkSnapshot& now, double value, double bound) {
  return !(value <= bound * (1 + 1e-9 + static_cast<double>(now.round()) * 0x1p-50));
}

void require_sum(const NetworkSnapshot& now, const char* invariant, const char* value, bool only_live,
                 const std::function<double(NodeId)>& share) {
  const Instance& instance = now.instance();
  const auto clients = std::ranges::lower_bound(now.ran(), instance.vertices());
  if (clients == now.ran().end()) return;
  std::vector<bool> is_checked(instance.vertices());
  for (const NodeId changed : std::span(clients, now.ran().end())) {
    now.network().for_each_neighbour(changed, [&](NodeId server, i64 /*weight*/) {
      if (is_checked[server]) return;
      is_checked[server] = true;
      double sum = 0;
      now.network().for_each_neighbour(server, [&](NodeId client, i64 /*weight*/) {
        if (!only_live || now.value(client, "state") == 0) sum += now.value(client, value);
      });
      const double bound = share(server) * static_cast<double>(instance.graph.weights[server]);
      if (is_clearly_above(now, sum, bound))
        now.fail(invariant, {server},
                 cat("its ", only_live ? "live " : "", value, "s sum to ",
                     short_number(instance.in_user_units(sum), 10), ", which is more than ",
                     short_number(instance.in_user_units(bound), 10)));
    });
  }
}

}  // namespace

void require_live_sum(const NetworkSnapshot& now, const char* invariant, const char* value,
                      const std::function<double(NodeId)>& share) {
  require_sum(now, invariant, value, true, share);
}

void require_feasible_dual(const NetworkSnapshot& now) {
  require_sum(now, "feasible dual", "dual", false, [](NodeId /*server*/) { return 1.0; });
}

void MwhvcClaims::require(const NetworkSnapshot& now, const Kind& multiplied, const Kind& stuck) const {
  require_live_sum(now, "live deals", "deal", [&](NodeId /*server*/) { return beta; });
  require_feasible_dual(now);
  const double most_raises = std::log(max_degree) / std::log(least_alpha);
  for (const NodeId node : now.ran()) {
    const bool is_server = node < now.instance().vertices();
    const u64 times = now.times_sent(node, is_server ? stuck : multiplied);
    const double bound = is_server ? most_alpha / beta : most_raises;
    if (is_clearly_above(now, static_cast<double>(times), bound))
      now.fail(is_server ? "seldom stuck" : "seldom raised", {node},
               cat(counted(times, "time"), ", which is more than ",
                   is_server ? "α/β = " : "log_α Δ = ", short_number(bound, 4)));
  }
}

}  // namespace congest::cover
