#include "sim/graph/formats/source.hpp"

#include <algorithm>
#include <charconv>

#include "sim/support/decimal.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {

std::string Source::place(std::size_t offset) const {
  const std::string_view before = text.substr(0, std::min(offset, text.find_last_not_of('\n')));
  return cat(name, ':', 1 + std::ranges::count(before, '\n'));
}

void Source::fail(std::size_t offset, const std::string& cause) const {
  throw ReadError(cat(place(offset), ": ", cause), offset);
}

void Draft::set_weight(u32 vertex, std::string_view token, const Source& source, std::size_t offset) {
  std::vector<Weight>& weights = graph().weights;
  const char* const end = token.data() + token.size();
  if (instance.decimals == 0) {
    const auto parsed = std::from_chars(token.data(), end, weights[vertex]);
    if (parsed.ec == std::errc{} && parsed.ptr == end && weights[vertex] <= heaviest_weight) return;
  }
  weights[vertex] = 0;
  const auto number = Decimal::parse(token);
  if (!number) source.fail(offset, cat("the weight ", quote(token), " is not a number"));
  if (number->negative) source.fail(offset, cat("the weight ", quote(token), " is negative"));
  const auto fail_range = [&] {
    source.fail(offset,
                cat("with ", quote(token),
                    " the weights, scaled to integers, pass the limit of 10^18; round them to fewer digits"));
  };
  if (number->exponent < -18) fail_range();
  for (; static_cast<int>(instance.decimals) < -number->exponent; ++instance.decimals) {
    for (Weight& weight : weights) {
      if (weight > heaviest_weight / 10) fail_range();
      weight *= 10;
    }
  }
  weights[vertex] = number->whole(static_cast<int>(instance.decimals)).value_or(never);
  if (weights[vertex] > heaviest_weight) fail_range();
}

Weight Draft::unit() const {
  Weight one = 1;
  for (u32 place = 0; place < instance.decimals; ++place) one *= 10;
  return one;
}

u32 Draft::add_vertex(std::string name) {
  graph().weights.push_back(unit());
  instance.vertex_names.push_back(std::move(name));
  return graph().vertices() - 1;
}

}  // namespace congest::formats
