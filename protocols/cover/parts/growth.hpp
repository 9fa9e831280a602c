#pragma once

#include "protocols/cover/parts/guarded.hpp"
#include "protocols/cover/parts/power_sum.hpp"
#include "protocols/cover/parts/powers.hpp"
#include "protocols/cover/parts/standing.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::cover {

template <class Number>
struct GrowingVertex {
  Number load;
  Standing standing;
};

template <class Number>
struct GrowingEdge {
  Number dual;
  Standing standing;
};

/// What the nodes of `geometric` give and show, from either start.
template <class Number>
struct GrowthOutputs {
  static bool output(const GrowingVertex<Number>& me, const auto& /*ports*/) {
    return me.standing == Standing::joined;
  }
  static Number output(const GrowingEdge<Number>& me) { return me.dual; }

  static void show(const GrowingVertex<Number>& me, View& view) {
    view.fill("load", to_double(me.load));
    show_vertex(view, me.standing);
  }
  static void show(const GrowingEdge<Number>& me, View& view) {
    view.amount("dual", to_double(me.dual));
    show_edge(view, me.standing);
  }
};

/// The arithmetic of `geometric`, in which every live dual grows by 1/(1-β) per iteration.
template <class Number>
class Growth {
 public:
  explicit Growth(Setup& setup)
      : slack(setup, setup.rank()),
        factor(slack.ratio / slack.rank),
        log_factor(portable::log1p(to_double(slack.epsilon) / slack.rank)),
        beta_(as<Number>(slack.beta)),
        powers_(log_factor, 0, 512) {}

  /// The factor to that power. In doubles its exponent is below 64, and is off by up to 22 roundings.
  Number after(u64 growths) const {
    if constexpr (in_doubles) {
      return powers_(static_cast<i64>(growths));
    } else {
      try {
        return power(factor, growths);
      } catch (const ProtocolError& too_large) {
        throw ProtocolError(too_large.what() + std::string("; arithmetic: fast gives the same counts"));
      }
    }
  }
  static constexpr u64 roundings_of_a_power = 1500;

  Number tight_load(const Node& node) const { return (1 - beta_) * as<Number>(node.weight()); }

  /// The growths after which a vertex looks again: no later than it will be tight. Its covered edges hold
  /// `frozen`, and its live ones began with `live_start`. is_tight(growths) decides exactly.
  template <class IsTight>
  u64 next_look(u64 growths, const Node& node, const Number& frozen, double live_start, u64 roundings,
                const IsTight& is_tight) const {
    const Number tight = tight_load(node);
    const double margin = std::max(2e-11, error_after(roundings));
    const double missing = to_double(tight - frozen) - margin * to_double(tight);
    const double guess = portable::floor_of_log_over(missing / live_start, log_factor);
    u64 next = std::max(growths + 1, static_cast<u64>(std::clamp(guess, 0.0, as<double>(most_growths))));
    // At a tiny ε the margin spans too many iterations to wake in each.
    for (u64 stride = 1; in_doubles && log_factor < 1e-9 && stride != 0 && next < most_growths;) {
      const u64 probe = next + stride - 1;
      const bool too_far = is_tight(probe);
      if (!too_far) next = probe + 1;
      stride = too_far ? stride / 2 : stride * 2;
    }
    if (next >= most_growths)
      throw ProtocolError("the run would pass 2^62 rounds; it needs a larger epsilon");
    return next;
  }

  Slack slack;
  Rational factor;
  double log_factor;

 private:
  static constexpr bool in_doubles = std::is_same_v<Number, double>;
  static constexpr u64 most_growths = u64{1} << 61;

  Number beta_;
  Powers powers_;
};

}  // namespace congest::cover
