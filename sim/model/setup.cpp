#include "sim/model/setup.hpp"

#include "sim/support/text.hpp"

namespace congest {

Setup::Setup(const Description& description, const Params& params, const Instance& instance,
             const Shape& shape, Plan& plan)
    : description_(description), params_(params), instance_(instance), shape_(shape), plan_(plan) {
  plan_.params = params.values();
}

u32 Setup::nodes() {
  use(Fact::nodes);
  return instance_.nodes(description_.network);
}

u64 Setup::links() {
  use(Fact::links);
  return instance_.links(description_.network);
}

u32 Setup::rank() {
  use(Fact::rank);
  return std::max(shape_.rank, 1U);
}

u32 Setup::max_degree() {
  use(Fact::max_degree);
  return std::max(shape_.max_degree, 1U);
}

Weight Setup::max_weight() {
  use(Fact::max_weight);
  return std::max<Weight>(shape_.max_weight, 1);
}

Weight Setup::least_weight() {
  use(Fact::least_weight);
  Weight least = std::max<Weight>(shape_.max_weight, 1);
  for (const Weight weight : instance_.graph.weights)
    if (weight != 0) least = std::min(least, weight);
  return least;
}

bool Setup::any_zero_weight() {
  use(Fact::any_zero_weight);
  return shape_.min_weight == 0;
}

double Setup::weight_spread() {
  use(Fact::weight_spread);
  const std::vector<u32> degree = instance_.graph.degrees();
  double spread = 0;
  for (std::size_t vertex = 0; vertex < degree.size(); ++vertex)
    if (const Weight weight = instance_.graph.weights[vertex]; weight != 0)
      spread = std::max(
          spread, degree[vertex] * static_cast<double>(shape_.max_weight) / static_cast<double>(weight));
  return spread;
}

void Setup::settle(const std::string& param, const std::string& value) {
  if (value.empty()) {
    plan_.params.erase(param);
  } else {
    plan_.params[param] = value;
  }
}

KindId Setup::declare(KindInfo kind) {
  if (plan_.kinds.size() > std::numeric_limits<KindId>::max())
    throw ProtocolError("a protocol can have at most 256 kinds of message");
  plan_.kinds.push_back(std::move(kind));
  return static_cast<KindId>(plan_.kinds.size() - 1);
}

void Setup::use(Fact fact) {
  if (std::ranges::find(description_.facts, fact) == description_.facts.end())
    throw ProtocolError(cat(description_.name, " reads a global fact that it does not declare; add Fact::",
                            name_of(fact), " to .facts in describe()"));
  plan_.facts_used.insert(fact);
}

}  // namespace congest
