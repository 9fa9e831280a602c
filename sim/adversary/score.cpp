#include "sim/adversary/score.hpp"

#include "sim/model/problem.hpp"

namespace congest::adversary {
namespace {

/// Notes when each vertex ran last, and how full it then showed itself.
class Aftermath final : public Lookout {
 public:
  explicit Aftermath(detail::Pulse& pulse) : Lookout(pulse, 0) {}

  void begin_run(const Plan& /*plan*/, const Program& program, const Network& network,
                 u32 /*lanes*/) override {
    program_ = &program;
    const std::vector<Column> columns = program.columns(0);
    const auto fill = std::ranges::find(columns, Column::Type::fill, &Column::type);
    if (fill != columns.end()) fill_column_ = static_cast<std::size_t>(fill - columns.begin());
    vertices_.assign(network.sides[0].count, {});
  }

  void see_block(u32 lane_index, const BlockEvents& events) override {
    Lookout::see_block(lane_index, events);
    if (events.side != 0) return;
    if (fill_column_) program_->show(events.lane, 0, shown_.data());
    for_each_bit(events.lane.awake, [&](u32 node) {
      vertices_[events.lane.first_id + node] = {
          events.lane.round, fill_column_ ? shown_.at(*fill_column_ * block_size + node) : 0};
    });
  }

  /// From 0 to 1. The run would have gone on if some edge that lasted to the end had no full vertex. Without
  /// a fill, it is the nearer to going on the more edges lasted that long.
  double promise(const Instance& instance) const {
    const Hypergraph& graph = instance.graph;
    Round latest = 0;
    double room = 0;
    double lasting = 0;
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
      Round end = never;
      double fullest = 0;
      for (const u32 vertex : graph.members(edge)) {
        end = std::min(end, vertices_[vertex].last_round);
        fullest =
            std::max(fullest, graph.weights[vertex] == 0
                                  ? 1
                                  : vertices_[vertex].fill / static_cast<double>(graph.weights[vertex]));
      }
      if (end > latest) room = lasting = 0;
      latest = std::max(latest, end);
      if (end != latest) continue;
      room = std::max(room, 1 - fullest);
      ++lasting;
    }
    return fill_column_ ? room : lasting / (lasting + 8);
  }

 private:
  struct Vertex {
    Round last_round = 0;
    double fill = 0;
  };

  const Program* program_ = nullptr;
  std::optional<std::size_t> fill_column_;
  std::array<double, std::size_t{View::most_columns} * block_size> shown_;
  std::vector<Vertex> vertices_;
};

std::optional<Score> score_of(const Subject& subject, Aim aim, const Case& given, detail::Pulse& pulse) {
  const Instance instance = subject.posed(given);
  Aftermath aftermath(pulse);
  Lookout plain(pulse, 0);
  const RunResult result = (aim == Aim::rounds ? aftermath : plain).run(subject, given, instance);
  if (result.status != Status::ok) return {};
  if (aim == Aim::rounds) return Score{static_cast<double>(result.rounds), aftermath.promise(instance)};
  if (aim == Aim::bits) return Score{static_cast<double>(result.tally.bits)};
  const auto ratio = true_ratio(subject.protocol, instance, *result.verdict);
  return ratio ? std::optional(Score{*ratio}) : std::nullopt;
}

}  // namespace

std::optional<double> true_ratio(const Description& protocol, const Instance& instance,
                                 const Verdict& verdict) {
  constexpr double solver_seconds = 1;
  const CentralYardsticks& yardsticks = problem_named(protocol.problem).yardsticks;
  std::optional<double> optimum =
      yardsticks.small_optimum ? yardsticks.small_optimum(instance) : std::nullopt;
  if (!optimum) optimum = yardsticks.find(instance, solver_seconds).number("optimum");
  const auto achieved = verdict.number(yardsticks.objective);
  if (!optimum || !achieved) return {};
  return *optimum == 0 ? 1 : *achieved / *optimum;
}

std::optional<Score> Goal::score(const Case& given, detail::Pulse& pulse) const {
  try {
    const auto own = score_of(subject, aim, given, pulse);
    if (!own || rival == nullptr) return own;
    const auto other = score_of(*rival, aim, given, pulse);
    if (!other) return {};
    return Score{own->value - other->value, own->promise};
  } catch (...) {
    return {};
  }
}

}  // namespace congest::adversary
