// The fast kinds of number give what the plain ones do.
#include "protocols/cover/parts/powers.hpp"
#include "protocols/cover/parts/small_rational.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("rationals in words agree with GMP's, within and past their range", "[cover]") {
  using cover::SmallRational;
  Random random(1);
  const auto draw = [&] { return random.next() >> random.below(64U); };
  for (int chain = 0; chain < 3000; ++chain) {
    const u64 first = draw();
    SmallRational small = first;
    Rational plain = first;
    for (int step = 0; step < 8; ++step) {
      const u64 top = chain % 2 == 0 ? random.below(50U) : draw();
      const u64 bottom = 1 + (chain % 3 == 0 ? draw() / 2 : random.below(30U));
      const SmallRational other = SmallRational(top) / bottom;
      const Rational exact = fraction(top, bottom);
      REQUIRE((small <= other) == (plain <= exact));
      const u32 operation = random.below(top == 0 ? 3U : 4U);
      small = operation == 0   ? small + other
              : operation == 1 ? small - other
              : operation == 2 ? small * other
                               : small / other;
      plain = operation == 0   ? plain + exact
              : operation == 1 ? plain - exact
              : operation == 2 ? plain * exact
                               : plain / exact;
      REQUIRE((small.exact() == plain && small <= SmallRational(plain)));
      if (plain >= 0 && plain < never) REQUIRE(small.whole_part() == static_cast<u64>(round_down(plain)));
    }
  }
}

TEST_CASE("tables of powers and the quick logarithm change no bit", "[cover]") {
  const double log_base = portable::log(1.03);
  const cover::Powers powers(log_base, -50, 100);
  for (i64 exponent = -300; exponent < 300; ++exponent) {
    const double power = portable::exp(static_cast<double>(exponent) * log_base);
    REQUIRE(powers(exponent) == power);
    for (const double x :
         {power, std::nextafter(power, 0), std::nextafter(power, HUGE_VAL), power * 1.01, 0.0, -1.0})
      for (const double divisor : {log_base, -log_base})
        REQUIRE(portable::floor_of_log_over(x, divisor) == std::floor(portable::log(x) / divisor));
  }
}

}  // namespace
}  // namespace congest::test
