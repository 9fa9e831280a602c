#include "sim/model/setup.hpp"

#include "sim/graph/port_graph.hpp"
#include "sim/support/text.hpp"

namespace congest {

Setup::Setup(const Description& description, const Params& params, const Instance& instance,
             const Shape& shape, Plan& plan)
    : description_(description),
      params_(&params),
      instance_(instance),
      shape_(shape),
      plan_(plan),
      stage_{description.name} {
  plan_.params = params.values();
  if (description.is_oriented()) port_input("parent");
  for (const Fact of_nodes : {Fact::neighbour_ids, Fact::shared_random})
    if (description.has(of_nodes)) use(of_nodes);
}

u32 Setup::nodes() {
  use(Fact::nodes);
  return instance_.nodes(description_.network);
}

u64 Setup::links() {
  use(Fact::links);
  return links_.value_or(instance_.links(description_.network));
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
  return least_positive_weight(instance_, shape_);
}

bool Setup::any_zero_weight() {
  use(Fact::any_zero_weight);
  return shape_.min_weight == 0;
}

Weight Setup::max_edge_weight() {
  use(Fact::max_edge_weight);
  return std::max<Weight>(shape_.max_edge_weight, 1);
}

u32 Setup::distance_bits() {
  const u128 longest = u128{max_edge_weight()} * std::max(nodes(), 1U);
  if (longest >> 63 != 0) throw Unfit("needs lighter edges: the weight of a path could pass 2^63");
  return bits_for(static_cast<u64>(longest));
}

u32 Setup::total_weight_bits() {
  const u128 heaviest = u128{max_weight()} * std::max(nodes(), 1U);
  if (heaviest >> 64 != 0) throw Unfit("needs lighter vertices: the sum of their weights could pass 2^64");
  return bits_for(static_cast<u64>(heaviest));
}

u32 Setup::id_bits() {
  use(description_.has(Fact::id_bits) ? Fact::id_bits : Fact::nodes);
  return ceil_log2(plan_.numbering.id_limit(instance_.nodes(description_.network)));
}

u32 Setup::hop_diameter() {
  use(Fact::hop_diameter);
  if (!hop_diameter_) hop_diameter_ = PortGraph(instance_, description_.network).hop_diameter();
  return *hop_diameter_;
}

double Setup::derived(std::string_view name) {
  require_open();
  const auto fact = std::ranges::find(description_.derived_facts, name, &DerivedFact::name);
  if (fact == description_.derived_facts.end())
    throw ProtocolError(
        cat(description_.name, " reads the fact ", quote(name), ", which is not in its .derived_facts"));
  plan_.derived_facts_used.insert(fact->name);
  return fact->find(instance_, shape_);
}

double Setup::weight_spread() {
  use(Fact::weight_spread);
  return largest_degree_over_weight(instance_, shape_);
}

u32 Setup::ask_for(InputRequest request) {
  require_open();
  plan_.inputs.push_back(std::move(request));
  return static_cast<u32>(plan_.inputs.size() - 1);
}

u32 Setup::ask_edges_for(const InputRequest& request) {
  require_open();
  std::vector<InputRequest>& asked = plan_.edge_inputs;
  if (std::ranges::count(asked, request) == 0) asked.push_back(request);
  return static_cast<u32>(std::ranges::find(asked, request) - asked.begin());
}

void Setup::settle(const std::string& param, const std::string& value) {
  require_open();
  if (value.empty()) {
    plan_.params.erase(param);
  } else {
    plan_.params[param] = value;
  }
}

KindId Setup::declare(KindInfo kind, bool has_own_tag) {
  require_open();
  if (plan_.kinds.size() > std::numeric_limits<KindId>::max())
    throw ProtocolError("a protocol can have at most 256 kinds of message");
  if (const std::size_t index = plan_.kinds.size() - stage_.first_kind; index < stage_.tagged.size())
    kind.tag = stage_.tagged[index].tag;
  stage_.has_own_tag.push_back(has_own_tag);
  plan_.kinds.push_back(std::move(kind));
  return static_cast<KindId>(plan_.kinds.size() - 1);
}

void Setup::require_open() const {
  if (is_closed_)
    throw ProtocolError("the Setup was kept past the constructor; read facts and declare kinds there");
}

void Setup::use(Fact fact) {
  require_open();
  if (!description_.has(fact))
    throw ProtocolError(cat(description_.name, " reads a global fact that it does not declare; add Fact::",
                            name_of(fact), " to .facts in describe()"));
  plan_.facts_used.insert(fact);
}

}  // namespace congest
