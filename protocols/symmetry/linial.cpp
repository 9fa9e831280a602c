// A deterministic (Δ+1)-colouring in O(Δ + log* N) rounds, after chapter 4 of Hirvonen and Suomela,
// Distributed Algorithms 2020.
//
// Linial's cover-free families turn the ids into O(Δ²) colours, the additive-group colouring makes O(Δ) of
// those, and greedy reduction takes away one more in each round. The colouring is proper after every round.
#include "protocols/blocks/blocks.hpp"
#include "protocols/symmetry/checkers.hpp"
#include "protocols/symmetry/colour_steps.hpp"

namespace congest::symmetry {
namespace {

/// The least prime from this one on that passes the test.
template <class Test>
u64 least_prime(u64 from, const Test& passes) {
  for (u64 number = std::max<u64>(from, 2);; ++number) {
    u64 divisor = 2;
    while (divisor * divisor <= number && number % divisor != 0) ++divisor;
    if (divisor * divisor > number && passes(number)) return number;
  }
}

struct Schedule {
  /// Each family has the least prime that will do. They go on for as long as that gains anything.
  Schedule(u64 ids, u64 max_degree) : colours(ids) {
    const auto is_cover_free = [&](u64 prime) {
      u64 degree = 0;
      for (u64 largest = colours - 1; largest >= prime; largest /= prime) ++degree;
      return prime > max_degree * degree;
    };
    for (u64 prime = least_prime(2, is_cover_free); prime * prime < colours;
         prime = least_prime(2, is_cover_free)) {
      families.push_back({prime});
      colours = prime * prime;
    }
    clock = least_prime(2 * max_degree + 1, [&](u64 prime) { return prime * prime >= colours; });
    reductions = clock - (max_degree + 1);
  }
  Round rounds() const { return families.size() + clock + reductions; }

  u64 colours;  ///< After the families.
  std::vector<CoverFreeFamily> families;
  u64 clock = 0;
  Round reductions = 0;
};

class Linial {
 public:
  static Description describe() {
    return {.name = "linial",
            .summary = "a deterministic (Δ+1)-colouring, in O(Δ + log* N) rounds",
            .problem = "colouring",
            .facts = {Fact::id_bits, Fact::max_degree},
            .is_broadcast = true};
  }
  struct State {
    u64 colour = 0;
  };
  explicit Linial(Setup& setup)
      : schedule_(u64{1} << setup.id_bits(), setup.max_degree()),
        polynomial_(setup.message("POLYNOMIAL", Uint{"colour", setup.id_bits()})),
        clock_(setup.message("CLOCK", Uint{"colour", ceil_log2(schedule_.clock * schedule_.clock)})),
        colour_(setup.message("COLOUR", Uint{"colour", ceil_log2(schedule_.clock)})) {
    setup.expect_messages_per_link(2 * static_cast<double>(schedule_.rounds()));
  }

  Task<u32> run(Node& node, State& me) const {
    me.colour = node.id();
    node.phase("cover-free families");
    for (const CoverFreeFamily& family : schedule_.families) {
      const std::vector<u64> others = co_await exchange(node, polynomial_, me.colour);
      me.colour = family.reduced(me.colour, others);
    }
    node.phase("additive groups");
    for (u64 step = 0; step < schedule_.clock; ++step) {
      const std::vector<u64> others = co_await exchange(node, clock_, me.colour);
      me.colour = tick(me.colour, others, schedule_.clock);
    }
    node.phase("greedy reduction");
    for (Round step = 0; step < schedule_.reductions; ++step) {
      const std::vector<u64> others = co_await exchange(node, colour_, me.colour);
      me.colour = reduce_greedily(me.colour, others);
    }
    co_return static_cast<u32>(me.colour);
  }

  static void show(const State& me, View& view) { view.number("colour", static_cast<double>(me.colour)); }
  Verdict check(const Finished& run, const std::vector<u32>& colour) const {
    return check_colouring(run, colour, run.shape.max_degree + 1).add("round_bound", schedule_.rounds());
  }

 private:
  static Task<std::vector<u64>> exchange(Node& node, const Message<Uint>& kind, u64 colour) {
    node.send_all(kind, colour);
    std::vector<u64> others;
    for (const Mail mail : co_await node.next_round()) others.push_back(mail.read(kind));
    co_return others;
  }

  Schedule schedule_;
  Message<Uint> polynomial_, clock_, colour_;
};

}  // namespace

ProtocolEntry linial() { return protocol<Linial>(); }

}  // namespace congest::symmetry
