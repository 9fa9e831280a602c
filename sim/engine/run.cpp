#include "sim/engine/run.hpp"

#include "sim/support/stopwatch.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

bool has_need(const Description& protocol, Need need) {
  return std::ranges::find(protocol.needs, need) != protocol.needs.end();
}

void require_fit(const Description& protocol, const Instance& instance) {
  if (protocol.network == NetworkKind::graph || has_need(protocol, Need::ring_or_forest))
    if (const std::string reason = why_not_a_graph(instance); !reason.empty())
      throw Unfit("needs a simple graph, but " + reason);
  if (!has_need(protocol, Need::unit_weights)) return;
  for (u32 vertex = 0; vertex < instance.graph.vertices(); ++vertex)
    if (const Weight weight = instance.graph.weights[vertex]; weight != 1 || instance.decimals != 0)
      throw Unfit(cat("needs unit weights, but vertex ", printable(instance.vertex_name(vertex)), " weighs ",
                      scaled_text(weight, instance.decimals), " (--weights unit replaces them)"));
}

}  // namespace

Run::Run(const ProtocolEntry& protocol, const Instance& instance, const Shape& shape, RunOptions options)
    : protocol_(protocol),
      instance_(instance),
      shape_(shape),
      options_(std::move(options)),
      params_(protocol.params, options_.params) {
  require_fit(protocol, instance);
  if (has_need(protocol, Need::ring_or_forest)) {
    if (protocol.network != NetworkKind::graph)
      throw ProtocolError("Need::ring_or_forest needs NetworkKind::graph");
    parents_ = orient(instance);
  }
  result_.budget = options_.bandwidth.resolve(instance.nodes(protocol.network), shape.max_weight);
  Setup setup(protocol, params_, instance, shape, result_.plan);
  program_ = protocol.make(setup);
}

RunResult Run::finish() && {
  simulate_to_outputs();
  if (result_.status == Status::ok) verify();
  program_.reset();
  return std::move(result_);
}

void Run::simulate_to_outputs() {
  Ranks* const ranks = options_.ranks;
  const Stopwatch building;
  const Network network(instance_.graph, protocol_.network, ranks != nullptr ? ranks->rank() : 0,
                        ranks != nullptr ? ranks->size() : 1);
  result_.seconds_building = building.seconds();

  const Stopwatch simulating;
  program_->create_nodes(network);
  static_cast<Outcome&>(result_) =
      simulate({instance_, network, parents_, result_.plan, *program_, options_, result_.budget});
  if (result_.status == Status::ok) program_->collect_outputs(network);
  result_.seconds_simulating = simulating.seconds();
}

void Run::verify() {
  const Stopwatch verifying;
  if (options_.ranks != nullptr) {
    program_->gather_outputs(*options_.ranks);
    if (options_.ranks->rank() != 0) return;
  }
  program_->hash_outputs(result_.fingerprint);
  const Verdict& verdict =
      result_.verdict.emplace(program_->check({instance_, shape_, result_.logical_rounds}));
  if (!verdict.valid()) {
    result_.status = Status::invalid;
    result_.error = verdict.fault;
  }
  result_.seconds_verifying = verifying.seconds();
}

RunResult run(const ProtocolEntry& protocol, const Instance& instance, RunOptions options) {
  const Shape shape = measure(instance);
  return Run(protocol, instance, shape, std::move(options)).finish();
}

}  // namespace congest
