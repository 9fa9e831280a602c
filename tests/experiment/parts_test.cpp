#include "protocols/cover/central/checker.hpp"
#include "protocols/paths/checkers.hpp"
#include "sim/experiment/mpi/load_part.hpp"
#include "sim/experiment/run/runner.hpp"
#include "tests/helpers.hpp"
#include "tests/thread_ranks.hpp"

namespace congest::test {
namespace {

NetworkSpec generated(const std::string& name, ParamValues params, const std::string& weights = "uniform") {
  NetworkSpec spec;
  spec.generator = Choice{name, std::move(params)};
  spec.weights = Choice{weights};
  return spec;
}

/// All that a record and a solution file say of a run.
std::string story(const ProtocolEntry& protocol, const Loaded& loaded, Ranks* ranks, NetworkModel model) {
  const Instance& instance = loaded.instance;
  std::string text = to_line(instance_json(instance, loaded.shape));
  const RunOptions options{.bandwidth = {.policy = Policy::local},
                           .max_rounds = 20'000,
                           .ranks = ranks,
                           .ports = PortOrder::shuffled,
                           .keeps_outputs = false,
                           .model = model,
                           .measures = {model != NetworkModel::congest, model != NetworkModel::congest}};
  const std::string error = error_of([&] {
    const RunResult result = Run(protocol, instance, loaded.shape, options).finish();
    text += to_line(outcome_json(result)) + result.error;
    text += cat(' ', result.side.awake_rounds, ' ', result.side.max_link_bits);
    for (const auto& [name, value] : result.plan.params) text += cat(' ', name, '=', value);
    if (result.verdict && result.verdict->solution)
      for (const u32 vertex : *result.verdict->solution) text += ' ' + instance.vertex_name(vertex);
  });
  return text + error;
}

/// What rank 0 finds, or "whole" if the source cannot be read in parts.
std::string on_parts(const NetworkSpec& spec, u32 ranks,
                     const std::function<std::string(const Loaded&, Ranks&)>& find) {
  std::string found;
  on_ranks(ranks, [&](Ranks& own) {
    const std::optional<Loaded> part = load_part(spec, 5, own);
    const std::string text = part ? find(*part, own) : "whole";
    if (own.rank() == 0) found = text;
  });
  return found;
}

void check_same(const NetworkSpec& spec, const std::string& name, u32 ranks,
                NetworkModel model = NetworkModel::congest) {
  const ProtocolEntry& protocol = builtins().at(name);
  CAPTURE(name, ranks);
  CHECK(on_parts(spec, ranks, [&](const Loaded& part, Ranks& own) {
          return story(protocol, part, &own, model);
        }) == story(protocol, load(spec, 5), nullptr, model));
}

TEST_CASE("parts of generated instances give the whole's records and solutions", "[parts]") {
  u32 turn = 0;
  for (const Generator& generator : all_generators()) {
    if (generator.stream == nullptr) continue;
    CAPTURE(generator.name);
    const std::string& rule = all_weight_rules()[++turn % all_weight_rules().size()].name;
    for (const char* name : {"mwhvc", "bcs", "gossip"})
      check_same(generated(generator.name, {}, rule), name, 2 + turn % 4);
  }
  CHECK(turn >= 16);
  check_same(generated("path", {{"vertices", "2"}}), "mwhvc", 5);
  check_same(generated("path", {{"vertices", "1"}}), "bcs", 3);
  check_same(generated("ring", {{"vertices", "70001"}}), "gossip", 3);
}

TEST_CASE("every protocol that runs on parts does so as on the whole", "[parts]") {
  for (const ProtocolEntry& protocol : builtins().all()) {
    if (!protocol.runs_on_parts) continue;
    for (const char* rule : {"unit", "uniform"}) {
      check_same(generated("gnp", {{"vertices", "40"}, {"degree", "3"}}, rule), protocol.name, 3);
      check_same(generated("ring", {{"vertices", "9"}}, rule), protocol.name, 2);
    }
  }
}

TEST_CASE("so it does in the other models, and in what it measures", "[parts]") {
  for (const NetworkModel model : {NetworkModel::broadcast, NetworkModel::clique})
    for (const char* name : {"mwhvc", "ky", "gossip"}) check_same(generated("gnp", {}), name, 3, model);
}

TEST_CASE("a rank keeps little more than its share of a torus", "[parts]") {
  CHECK(on_parts(generated("torus", {{"rows", "100"}, {"columns", "10"}}), 4,
                 [](const Loaded& part, Ranks& /*own*/) {
                   return cat(part.instance.graph.vertices(), ' ', part.instance.graph.hyperedges());
                 }) == "270 510");
}

TEST_CASE("plain files are read in parts, and all others whole", "[parts]") {
  const TemporaryFolder folder;
  Random random(3);
  std::string pairs;
  for (int line = 0; line < 300; ++line)
    pairs += cat(7 * random.below(30U), ' ', 7 * random.below(30U), '\n');
  const auto parted_by = [&](char separator) {
    std::string text = pairs;
    std::ranges::replace(text, ' ', separator);
    return text;
  };
  const std::map<std::string, std::string> plain{
      {"snap.txt", "# a comment\n" + parted_by('\t')},
      {"bare", pairs},
      {"pandas.csv", "source,target\r\n" + parted_by(',') + "5,6\r\n8,9"},
      {"h.hgr", "% c\n4 6 10\n1 2 3 \n\n4\n2  5\n1 2 3\n3\n0\n9\n1\n1\n7\n"},
      {"twice.hgr", "4 4\n1 2\n3 4\n2 3\n4 3\n"}};
  NetworkSpec spec;
  for (const auto& [name, text] : plain) {
    CAPTURE(name);
    spec.file = write_file(folder / name, text);
    for (const bool drops : {false, true}) {
      spec.read.drop_self_loops = drops;
      for (const char* protocol : {"mwhvc", "bcs"}) check_same(spec, protocol, 3);
    }
  }
  shell("gzip snap.txt; head -c 200 snap.txt.gz > cut.txt.gz", folder / "");
  spec.file = folder / "snap.txt.gz";
  check_same(spec, "mwhvc", 2);

  const auto is_read_whole = [&](const std::string& path) {
    spec.file = path;
    return on_parts(spec, 2, [](const Loaded& /*part*/, Ranks& /*own*/) { return "part"; }) == "whole";
  };
  CHECK(is_read_whole(folder / "cut.txt.gz"));
  const std::map<std::string, std::string> others{
      {"counts.txt", "30 300\n" + pairs}, {"hmetis.txt", "300 500\n" + pairs},
      {"names.txt", pairs + "a b\n"},     {"weights.txt", "1 2 3\n2 3 4\n"},
      {"zeros.txt", pairs + "01 2\n"},    {"konect.txt", "% bip\n" + pairs},
      {"short.hgr", "3 4\n1 2\n"},        {"long.hgr", "1 4\n1 2\n3 4\n"},
      {"pace.hgr", "p hs 2 1\n1 2\n"},    {"half.hgr", "1 2 10\n1 2\n1.5\n1\n"},
      {"again.hgr", "1 2\n1 2 1\n"},      {"empty.txt", ""}};
  for (const auto& [name, text] : others) {
    CAPTURE(name);
    CHECK(is_read_whole(write_file(folder / name, text)));
  }
}

template <class T>
std::vector<T> own_values(const std::vector<T>& all, const Kept& kept, const Ranks& ranks) {
  return {all.begin() + kept.starts()[ranks.rank()], all.begin() + kept.starts()[ranks.rank() + 1]};
}

TEST_CASE("checkers find the same faults in parts as in the whole", "[parts]") {
  const NetworkSpec spec = generated("ring", {{"vertices", "30"}}, "unit");
  const Loaded whole = load(spec, 5);
  for (u32 place = 0; place < 30; ++place) {
    const u32 next = (place + 1) % 30;
    std::vector<bool> all(30, true);
    std::vector<bool> gap = all;
    gap[place] = gap[next] = false;
    std::vector<double> fair(30, 0.5);
    std::vector<double> heavy = fair;
    heavy[place] = 0.6;
    std::vector<double> light = fair;
    light[place] = 0.4;
    std::vector<VertexShare> shares(30, {true, {fraction(1, 2), fraction(1, 2)}});
    shares[place].second[1] = fraction(1, 3);
    std::vector<NodeId> least(60, 0);
    least[2 * place + 1] = 1;

    const auto faults = [&](const Loaded& loaded, Ranks* ranks) {
      const Finished run{.instance = loaded.instance, .shape = loaded.shape, .rounds = 1, .ranks = ranks};
      const Part* const part = loaded.instance.part.get();
      const auto at_vertices = [&](const auto& values) {
        return part ? own_values(values, part->vertices, *ranks) : values;
      };
      const auto at_edges = [&](const auto& values) {
        return part ? own_values(values, part->hyperedges, *ranks) : values;
      };
      std::vector<NodeId> own_least = at_vertices(std::vector(least.begin(), least.begin() + 30));
      std::ranges::copy(at_edges(std::vector(least.begin() + 30, least.end())),
                        std::back_inserter(own_least));
      return join({check_cover(run, at_vertices(gap), at_edges(fair), 2).fault,
                   check_cover(run, at_vertices(all), at_edges(heavy), 2).fault,
                   check_cover(run, at_vertices(all), at_edges(light), 2).fault,
                   check_cover(run, at_vertices(shares), 2).fault, check_gossip(run, 100, own_least).fault},
                  "\n");
    };
    const std::string due = faults(whole, nullptr);
    for (const char* part :
         {"is not covered", "infeasible", "is more than 2 times", "disagree", "holds 1 instead of 0"})
      CHECK_HAS(due, part);
    CHECK(on_parts(spec, 4, [&](const Loaded& part, Ranks& own) { return faults(part, &own); }) == due);
  }
}

}  // namespace
}  // namespace congest::test
