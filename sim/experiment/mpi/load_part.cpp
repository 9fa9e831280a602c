#include "sim/experiment/mpi/load_part.hpp"

#include <numeric>

#include "sim/engine/mpi/team.hpp"
#include "sim/engine/run/compatibility.hpp"
#include "sim/experiment/scenario/identity.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/graph/formats/streamed_file.hpp"
#include "sim/graph/generators/generators.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/stopwatch.hpp"

namespace congest {
namespace {

/// Passes on all but some hyperedges.
class Sieve final : public EdgeSink {
 public:
  Sieve(EdgeSink& next, const NumberSet& unwanted) : next_(next), unwanted_(unwanted) {}
  void start(u32 vertices, u64 hyperedges, u64 pins) override { next_.start(vertices, hyperedges, pins); }
  void add(std::span<const u32> members) override {
    if (!unwanted_.has(seen_++)) next_.add(members);
  }
  void weigh(u32 vertex, Weight weight) override { next_.weigh(vertex, weight); }

 private:
  EdgeSink& next_;
  const NumberSet& unwanted_;
  u64 seen_ = 0;
};

class PartLoader {
 public:
  PartLoader(const NetworkSpec& spec, u64 seed, Ranks& ranks) : spec_(spec), seed_(seed), ranks_(ranks) {}

  std::optional<Loaded> load() && {
    const Stopwatch clock;
    if (const std::string obstacle = open(); !obstacle.empty()) {
      log::note(cat("every rank reads all of ", printable(spec_.file), ", since ", obstacle));
      return {};
    }
    if (!spec_.generator || spec_.read.drop_self_loops) sift();
    weigh();
    measure_whole();
    instance_.part = std::make_shared<const Part>(std::move(part_));
    loaded_.seconds = clock.seconds();
    return std::move(loaded_);
  }

 private:
  /// Returns why it cannot be done, which all ranks agree on.
  std::string open() {
    std::string obstacle;
    try {
      spec_.generator ? open_generator() : open_file();
    } catch (const formats::NotPlain& reason) {
      obstacle = reason.what();
    }
    obstacle = team_.first_fault(obstacle);
    if (obstacle.empty())
      require_same_on_all_ranks(ranks_, {{"the instance " + printable(instance_.name), part_.digest}});
    return obstacle;
  }

  void open_generator() {
    instance_.name = spec_.generator->name;
    instance_.format = "generated";
    replay_ = [this](EdgeSink& sink) {
      stream_generated(spec_.generator->name, spec_.generator->params, seed_, sink);
    };
    origin_.blame([&] { keep(replay_); });
  }

  void open_file() {
    formats::StreamedFile file = formats::stream_file(spec_.file, spec_.read.format);
    instance_.name = file_name(printable(spec_.file));
    instance_.format = file.format;
    instance_.columns.used = file.columns;
    part_.names = std::move(file.names);
    replay_ = std::move(file.replay);
    keep(replay_);
  }

  void keep(const Replay& replay) {
    instance_.graph = {};
    instance_.graph = keep_part(replay, ranks_.rank(), ranks_.size(), part_);
  }

  /// Merges an edge list's repeated edges, and drops loops if that is asked for.
  void sift() {
    const Hypergraph& graph = instance_.graph;
    const Kept& edges = part_.hyperedges;
    // The owner of an end keeps all copies of an edge, and so tells the edge's owner.
    std::vector<u32> repeats(graph.hyperedges());
    if (instance_.format == "edgelist")
      for_each_repeated_pair(graph, [&](u32 /*first*/, u32 repeat) { repeats[repeat] = 1; });
    team_.add_up(edges, repeats);
    u64 merged = 0;
    u64 loops = 0;
    Words own_unwanted(ceil_div(edges.own_count(), 64));
    for (u32 own = 0; own < edges.own_count(); ++own) {
      const bool is_repeat = repeats[edges.own_begin() + own] != 0;
      const bool is_loop = !is_repeat && graph.members(edges.own_begin() + own).size() == 1;
      merged += is_repeat ? 1 : 0;
      loops += is_loop ? 1 : 0;
      if (is_repeat || (is_loop && spec_.read.drop_self_loops)) own_unwanted[own / 64] |= u64{1} << own % 64;
    }
    merged = static_cast<u64>(team_.sum(merged));
    loops = static_cast<u64>(team_.sum(loops));
    if (merged != 0) log::note(cat(printable(spec_.file), ": merged ", counted(merged, "repeated edge")));
    note_loops(instance_.name, loops, spec_.read);
    if (merged != 0 || (loops != 0 && spec_.read.drop_self_loops)) keep_without(team_.share(own_unwanted));
  }

  /// A bit for each hyperedge, by its owner.
  void keep_without(const std::vector<Words>& by_rank) {
    NumberSet unwanted;
    for (u32 rank = 0; rank < by_rank.size(); ++rank)
      for (u64 word = 0; word < by_rank[rank].size(); ++word)
        for_each_bit(by_rank[rank][word],
                     [&](u32 bit) { unwanted.insert(part_.hyperedges.starts()[rank] + word * 64 + bit); });
    keep([&](EdgeSink& sink) {
      Sieve sieve(sink, unwanted);
      replay_(sieve);
    });
  }

  void weigh() {
    Hypergraph& graph = instance_.graph;
    const Kept& vertices = part_.vertices;
    const auto own_degrees = [&] {
      const std::vector<u32> all = graph.degrees();
      return std::vector(all.begin() + vertices.own_begin(), all.begin() + vertices.own_end());
    };
    const WeightWindow own{vertices.whole_count(), vertices.starts()[ranks_.rank()],
                           std::span(graph.weights).subspan(vertices.own_begin(), vertices.own_count()),
                           own_degrees};
    if (spec_.weights)
      origin_.blame([&] { assign_weights(own, spec_.weights->name, spec_.weights->params, seed_); });
    team_.refresh_guests(vertices, graph.weights);
  }

  /// A guest shows its true weight and no more than its degree, so only the sum must leave guests out.
  void measure_whole() {
    const Shape own = measure(instance_);
    const auto weights = instance_.graph.weights.begin();
    Shape& shape = loaded_.shape = {
        .rank = team_.most(own.rank),
        .max_degree = team_.most(own.max_degree),
        .min_weight = team_.least(own.min_weight),
        .max_weight = team_.most(own.max_weight),
        .total_weight = team_.sum(std::accumulate(weights + part_.vertices.own_begin(),
                                                  weights + part_.vertices.own_end(), u128{0}))};
    part_.least_weight = team_.least(least_positive_weight(instance_, shape));
    part_.largest_degree_over_weight = team_.most(largest_degree_over_weight(instance_, shape));
  }

  const NetworkSpec& spec_;
  u64 seed_;
  Ranks& ranks_;
  Setting origin_{.place = spec_.place};
  Loaded loaded_;
  Instance& instance_ = loaded_.instance;
  Part part_;
  Team team_{part_, ranks_};
  Replay replay_;
};

}  // namespace

std::string why_not_on_parts(const Scenario& scenario, const Registry& registry) {
  const NetworkSpec& network = scenario.network;
  for (const Choice& choice : scenario.protocols)
    if (std::string obstacle = detail::what_needs_whole_instance(registry.at(choice.name),
                                                                 options_before_loading(scenario, choice));
        !obstacle.empty())
      return obstacle;
  // The rest is about loading, and not about the run.
  if (network.generator &&
      (network.generator->own || generator_named(network.generator->name).stream == nullptr))
    return "the generator " + network.generator->name;
  for (const detail::SettingRow& row : detail::settings_table())
    if (row.needs_whole_instance != nullptr && row.needs_whole_instance(scenario))
      return row.flag.name != nullptr ? row.flag.name : row.key;
  return "";
}

std::optional<Loaded> load_part(const NetworkSpec& spec, u64 seed, Ranks& ranks) {
  return PartLoader(spec, seed, ranks).load();
}

}  // namespace congest
