#include "protocols/blocks/colour3.hpp"

#include "protocols/blocks/colour_reduction.hpp"

namespace congest {

Colour3::Colour3(Setup& setup, u64 bits, const char* name) {
  const std::vector<u64> widths = detail::colour_widths(bits);
  for (std::size_t step = 0; step < widths.size(); ++step) {
    const bool repeats = step + detail::final_colour_steps > widths.size();
    messages_.push_back(repeats ? messages_.back() : setup.message(name, Natural{"colour", widths[step]}));
  }
}

void Colour3::advance(u64 step, Colour& own, const std::optional<BigInt>& parent) const {
  detail::reduce_colour(steps() - step, own.now, own.before_shift, parent);
}

}  // namespace congest
