#include "sim/adversary/case_list.hpp"

#include <cmath>

namespace congest::adversary {
namespace {

constexpr u32 most_vertices_in_opening = 6;
constexpr u32 most_vertices_from_nauty = 9;
constexpr u32 most_vertices_of_all_hypergraphs = 4;
constexpr u64 most_pins_per_vertex = 60;

/// Parameters for about that many vertices, from what the generator declares of them.
ParamValues draw_params(const Generator& generator, u32 vertices, Random& random) {
  if (generator.sample != nullptr) return generator.sample(vertices, random);
  ParamValues values;
  for (const Param& param : generator.params) {
    const bool is_optional = param.fallback.empty() || !param.words.empty();
    if (param.type == Param::Type::word || (is_optional && random.coin())) continue;
    const double high = std::max(param.range.low, std::min<double>(param.range.high, vertices));
    if (param.name == "vertices") {
      values[param.name] = cat(vertices);
    } else if (param.type == Param::Type::integer) {
      values[param.name] =
          cat(log_uniform(random, static_cast<u64>(param.range.low), static_cast<u64>(high)));
    } else {
      values[param.name] =
          short_number(param.range.low + (high - param.range.low) * random.unit() * random.unit(), 3);
    }
  }
  return values;
}

}  // namespace

std::vector<Weight> awkward_weights(std::size_t count, Weight least, Weight most, Random& random) {
  const u64 pattern = random.below(8U);
  const Weight top = random.below(4U) == 0 ? most : log_uniform(random, least, most);
  std::vector<Weight> weights(count);
  for (Weight& weight : weights) {
    switch (pattern) {
      case 0: weight = 1; break;
      case 1: weight = top; break;
      case 2: weight = least + random.below(3U); break;
      case 3: weight = 1 + random.below(10U); break;
      case 4: weight = random.coin() ? top - random.below(std::min<u64>(top + 1, 2)) : 1; break;
      case 5: weight = (u64{1} << random.below(bits_for(top) + 1)) - random.below(2U); break;
      case 6: weight = 1 + random.below(top + 1); break;
      default: weight = log_uniform(random, least, top);
    }
    weight = std::clamp(weight, least, most);
  }
  return weights;
}

CaseList::CaseList(const Subject& subject, const Bounds& bounds, Pinned pinned, std::optional<Case> start)
    : subject_(subject), bounds_(bounds), pinned_(pinned), start_(std::move(start)) {
  if (pinned.network) return;
  const bool takes_hypergraphs = bounds.rank != 2;
  for (u32 vertices = 1; vertices <= std::min(bounds.vertices, most_vertices_in_opening); ++vertices) {
    if (bounds.rank > 1) add_shelf(SmallGraphs::graphs(vertices), true, vertices <= 4 ? 32 : 8);
    if (takes_hypergraphs && vertices < most_vertices_of_all_hypergraphs)
      add_shelf(SmallGraphs::hypergraphs(vertices, bounds.rank), false, 8);
  }
  opening_ = shelved();
  if (takes_hypergraphs && bounds.vertices >= most_vertices_of_all_hypergraphs)
    add_shelf(SmallGraphs::hypergraphs(most_vertices_of_all_hypergraphs, bounds.rank), false, 2);
  for (u32 vertices = most_vertices_in_opening + 1;
       bounds.rank > 1 && vertices <= std::min(bounds.vertices, most_vertices_from_nauty); ++vertices)
    add_shelf(vertices <= SmallGraphs::most_without_nauty ? SmallGraphs::graphs(vertices)
                                                          : SmallGraphs::from_nauty(vertices),
              true, 2);
}

void CaseList::add_shelf(SmallGraphs graphs, bool are_graphs, u64 variants) {
  if (graphs.size() != 0) shelves_.push_back({std::move(graphs), are_graphs, variants, shelved()});
}

std::optional<CaseList::Drawn> CaseList::at(u64 index) const {
  Random random(Hash().add(subject_.scenario.seed).add(index).value(), "stress");
  const u64 turn = index - std::min(index, opening_);
  const u64 place = index < opening_ ? index : opening_ + turn / 2;
  std::optional<Drawn> drawn;
  if (start_) {
    drawn = {*start_};
    weigh(drawn->chosen, random, false);
    settle_the_rest(drawn->chosen, random, index != 0);
  } else {
    drawn = turn % 2 == 0 && place < shelved() ? from_shelf(place, random) : generated(turn / 2, random);
  }
  return drawn && allows(drawn->chosen) ? drawn : std::nullopt;
}

bool CaseList::allows(const Case& given) const {
  if (given.vertices() == 0 || given.vertices() > bounds_.vertices) return false;
  if (bounds_.rank == 2 ? !given.is_simple_graph() : given.rank() > bounds_.rank) return false;
  return !bounds_.is_connected || given.is_connected();
}

CaseList::Drawn CaseList::from_shelf(u64 place, Random& random) const {
  const Shelf& shelf = *std::ranges::upper_bound(shelves_, place, {}, &Shelf::end);
  Case chosen = shelf.graphs[(place - shelf.first) / shelf.variants];
  const bool is_plain = (place - shelf.first) % shelf.variants == 0;
  if (!is_plain) {
    chosen.shuffle_vertices(random);
    random.shuffle(chosen.edges);
  }
  weigh(chosen, random, !is_plain);
  settle_the_rest(chosen, random, !is_plain);
  return {std::move(chosen)};
}

std::optional<CaseList::Drawn> CaseList::generated(u64 count, Random& random) const {
  const std::vector<Generator>& generators = all_generators();
  const auto& named = subject_.scenario.network.generator;
  // Null for a user's own.
  const Generator* const generator = !pinned_.network ? &generators[random.below(generators.size())]
                                     : named->own     ? nullptr
                                                      : &generator_named(named->name);
  const auto ceiling =
      static_cast<u32>(std::min<double>(bounds_.vertices, 8 + 2 * std::sqrt(static_cast<double>(count))));
  const auto vertices = static_cast<u32>(log_uniform(random, std::min(ceiling, 4U), ceiling));
  Drawn drawn{};
  if (generator != nullptr) drawn.generator = static_cast<std::size_t>(generator - generators.data());
  try {
    const Choice choice =
        pinned_.network ? *named : Choice{generator->name, draw_params(*generator, vertices, random)};
    const Instance instance = detail::generate(choice, random.next());
    if (!pinned_.network &&
        (instance.vertices() > ceiling || instance.graph.pins.size() > most_pins_per_vertex * ceiling))
      return {};
    drawn.chosen = Case::of(instance);
  } catch (const InputError&) {
    if (pinned_.network) throw;
    return {};
  }
  if (!pinned_.network) make_awkward(drawn.chosen, random);
  weigh(drawn.chosen, random, (generator != nullptr && generator->weigh_edges == nullptr) || random.coin());
  settle_the_rest(drawn.chosen, random, true);
  return drawn;
}

/// Generators give tidy instances: in order, and often connected.
void CaseList::make_awkward(Case& given, Random& random) const {
  if (random.below(4U) == 0)
    std::erase_if(given.edges, [&](const Case::Edge& /*edge*/) { return random.below(5U) == 0; });
  if (bounds_.rank != 2 && !given.edges.empty() && random.below(4U) == 0) {
    Case::Edge copy = given.edges[random.below(given.edges.size())];
    copy.members.resize(1 + random.below(copy.members.size()));
    given.edges.push_back(std::move(copy));
  }
  if (random.coin()) given.shuffle_vertices(random);
  if (random.coin()) random.shuffle(given.edges);
}

void CaseList::weigh(Case& given, Random& random, bool awkwardly) const {
  const NetworkSpec& network = subject_.scenario.network;
  const Description& protocol = subject_.protocol;
  const auto draw = [&](std::size_t count) {
    return awkwardly ? awkward_weights(count, bounds_.min_weight, bounds_.max_weight, random)
                     : std::vector<Weight>(count, std::max<Weight>(bounds_.min_weight, 1));
  };
  if (!start_ && !protocol.has(Need::unit_weights)) given.weights = draw(given.vertices());
  if (awkwardly && protocol.uses_edge_weights()) {
    const bool has_negatives =
        protocol.has(Need::signed_edge_weights) && bounds_.min_weight == 0 && random.below(3U) == 0;
    const std::vector<Weight> weights = draw(given.edges.size());
    for (std::size_t edge = 0; edge < weights.size(); ++edge)
      given.edges[edge].weight = static_cast<i64>(weights[edge]) * (has_negatives && random.coin() ? -1 : 1);
  } else if (!start_) {
    for (Case::Edge& edge : given.edges)
      edge.weight =
          std::clamp(edge.weight, static_cast<i64>(bounds_.min_weight), static_cast<i64>(bounds_.max_weight));
  }
  if (start_ || (!network.weights && !network.edge_weights)) return;
  Instance instance = subject_.instance_of(given);
  if (network.weights)
    assign_weights(instance, network.weights->name, network.weights->params, random.next());
  if (network.edge_weights)
    assign_edge_weights(instance, network.edge_weights->name, network.edge_weights->params, random.next());
  given = Case::of(instance);
}

void CaseList::settle_the_rest(Case& given, Random& random, bool awkwardly) const {
  const Scenario& scenario = subject_.scenario;
  given.seed = awkwardly ? random.below(1'000'000U) : scenario.seed;
  given.ids = pinned_.ids || !awkwardly ? scenario.network.ids : static_cast<IdScheme>(random.below(3U));
  given.ports =
      pinned_.ports || !awkwardly ? scenario.network.ports : static_cast<PortOrder>(random.below(2U));
  const auto source = subject_.choice.params.find("source");
  if (source != subject_.choice.params.end()) {
    given.source = static_cast<u32>(Decimal::parse(source->second).value_or(Decimal{}).whole().value_or(0));
  } else {
    given.source = awkwardly && given.vertices() != 0 ? random.below(given.vertices()) : 0;
  }
}

std::vector<std::string> CaseList::exhausted_before(u64 index) const {
  const u64 place = index <= opening_ ? index : opening_ + (index - opening_ + 1) / 2;
  std::vector<std::string> lines;
  for (const bool are_graphs : {true, false}) {
    const char* const noun = are_graphs ? "graph" : "hypergraph";
    u64 all = 0;
    u32 vertices = 0;
    std::string rest;
    for (const Shelf& shelf : shelves_) {
      if (shelf.are_graphs != are_graphs || shelf.first + shelf.variants > place) continue;
      if (shelf.end() > place) {
        rest = cat(grouped((place - shelf.first) / shelf.variants), " of the ",
                   counted(shelf.graphs.size(), noun), " of ",
                   counted(shelf.graphs.vertices(), "vertex", "vertices"));
        break;
      }
      all += shelf.graphs.size();
      vertices = shelf.graphs.vertices();
    }
    if (all != 0)
      lines.push_back(cat("all ", counted(all, noun), " of up to ", counted(vertices, "vertex", "vertices"),
                          rest.empty() ? "" : ", and " + rest));
    if (all == 0 && !rest.empty()) lines.push_back(rest);
  }
  return lines;
}

}  // namespace congest::adversary
