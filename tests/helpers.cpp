#include "tests/helpers.hpp"

#include <sys/wait.h>

#include <filesystem>
#include <iostream>

namespace congest::test {
namespace {

bool skipped = false;

}  // namespace

void skip(const std::string& reason) {
  std::cout << "skipped: " << reason << '\n';
  skipped = true;
  SUCCEED(reason);
}

void skip_for_want_of(const std::string& tool) {
  if (std::getenv("CI") != nullptr) FAIL("in CI no test may skip for want of " + tool);
  skip("it needs " + tool);
}

bool was_skipped() { return skipped; }

const Registry& builtins() {
  static const Registry registry = builtin_protocols();
  return registry;
}

std::string source_path(const std::string& relative) { return CONGEST_SOURCE "/" + relative; }
std::string build_path(const std::string& relative) { return CONGEST_BUILD "/" + relative; }

std::string instances_folder() {
  const char* named = std::getenv("CONGEST_INSTANCES");
  const std::string folder = named != nullptr ? named : source_path("../shared/instances");
  return std::filesystem::exists(folder + "/expected.tsv") ? folder + "/" : "";
}

Instance make_instance(std::vector<Weight> weights, const std::vector<std::vector<u32>>& edges) {
  Instance instance;
  instance.graph.weights = std::move(weights);
  for (const auto& members : edges) instance.graph.add_edge(members);
  return instance;
}

Instance graph_g() {
  return make_instance({3, 5, 4, 9, 2, 7}, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {1, 5}});
}
Instance hypergraph_h() {
  return make_instance({3, 5, 4, 9, 2, 7}, {{0, 1, 2}, {0, 3}, {1, 3, 4}, {2, 4, 5}, {0, 5}, {1, 5}});
}

Instance unweighted(Instance instance) {
  assign_weights(instance, "unit", {}, 0);
  return instance;
}

Instance small_instance(u64 seed, bool as_graph) {
  Random random(seed, "small");
  const u32 n = 4 + random.below(7U);
  const u32 rank = as_graph ? 2 : 1 + random.below(4U);
  const std::string degree = cat(1 + random.below(4U));
  Instance instance;
  if (as_graph) {
    instance = seed % 4 == 0 ? generate_instance(
                                   "random_regular",
                                   {{"vertices", cat(n + n % 2 + 2 * u32{n < 5})}, {"degree", degree}}, seed)
                             : generate_instance("gnp", {{"vertices", cat(n)}, {"degree", degree}}, seed);
  } else if (seed % 4 == 0) {
    instance = generate_instance(
        "bounded_hypergraph",
        {{"vertices", cat(n)}, {"rank", cat(rank)}, {"max_degree", degree}, {"min_degree", degree}}, seed);
  } else {
    instance.graph = Hypergraph(n);
    std::vector<u32> order(n);
    std::iota(order.begin(), order.end(), 0);
    for (u32 left = random.below(2 * n); left > 0; --left) {
      random.shuffle(order);
      instance.graph.add_edge(std::span(order).first(1 + random.below(rank)));
    }
  }
  const std::array<ParamValues, 3> ranges{{{{"min", "0"}, {"max", "3"}}, {{"max", "10"}}, {{"max", "1e6"}}}};
  if (const u64 choice = random.below(5U); choice < ranges.size())
    assign_weights(instance, "uniform", ranges.at(choice), seed);
  return instance;
}

u64 brute_force_optimum(const Hypergraph& graph) {
  std::vector<u32> masks(graph.hyperedges());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge)) masks[edge] |= 1U << vertex;
  u64 best = never;
  for (u32 set = 0; set < 1U << graph.vertices(); ++set) {
    u64 weight = 0;
    for_each_bit(set, [&](u32 vertex) { weight += graph.weights[vertex]; });
    if (weight < best && std::ranges::all_of(masks, [&](u32 mask) { return (mask & set) != 0; }))
      best = weight;
  }
  return best;
}

RunResult run_named(const std::string& name, const Instance& instance, ParamValues params, Policy policy,
                    u64 seed) {
  return run(builtins().at(name), instance,
             {.params = std::move(params), .bandwidth = {.policy = policy}, .seed = seed});
}

double field(const RunResult& result, const char* name) {
  INFO(name << "; " << result.error);
  const std::optional<double> number = result.verdict.value_or(Verdict{}).number(name);
  REQUIRE(number.has_value());
  return number.value_or(0);
}

std::vector<u32> solution(const RunResult& result) {
  return result.verdict.value_or(Verdict{}).solution.value_or(std::vector<u32>{});
}

Instance Sample::instance() const {
  Instance made = generate_instance(generator, shape, 1);
  if (weighted) assign_weights(made, "uniform", {{"min", "0"}, {"max", "50"}}, 1);
  return made;
}

std::string Sample::flags() const {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : shape) pairs.push_back(cat(key, '=', value));
  std::string text = cat(" --policy split --generator ", generator, ':', join(pairs, ","),
                         weighted ? " --weights uniform:min=0,max=50" : "");
  text += cat(" --model ", name_of(model));
  for (const auto& [key, value] : params) text += cat(" --param ", key, '=', value);
  return text;
}

Sample sample_for(const ProtocolEntry& protocol) {
  const auto needs = [&](Need need) { return std::ranges::count(protocol.needs, need) != 0; };
  Sample sample{"gnp", {{"vertices", "400"}, {"degree", "3"}}, !needs(Need::unit_weights), {}};
  if (protocol.network == NetworkKind::incidence)
    sample = {"bounded_hypergraph", {{"vertices", "300"}, {"max_degree", "4"}}, sample.weighted, {}};
  if (needs(Need::ring_or_forest)) sample = {"tree", {{"vertices", "400"}}, false, {}};
  if (needs(Need::ring)) sample = {"ring", {{"vertices", "400"}}, false, {}};
  if (needs(Need::clique)) sample.model = NetworkModel::clique;
  if (protocol.name == "kmw") sample.params = {{"kp", "6"}, {"kd", "3"}};
  return sample;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "";
}

std::string read_file(const std::string& path) { return read_bytes(path, std::size_t{1} << 30); }

std::string write_file(const std::string& path, const std::string& text) {
  std::ofstream(path, std::ios::binary) << text;
  return path;
}

Shell shell(const std::string& command, const std::string& folder) {
  const TemporaryFolder scratch;
  write_file(scratch / "script",
             cat("export PATH='", build_path(""), "':$PATH\ncd '", folder, "' || exit 99\n", command, '\n'));
  const int status = std::system(
      cat("bash '", scratch / "script", "' </dev/null >'", scratch / "out", "' 2>'", scratch / "err", '\'')
          .c_str());
  return {WEXITSTATUS(status), read_file(scratch / "out"), read_file(scratch / "err")};
}

std::vector<Json> parse_lines(const std::string& text) {
  std::vector<Json> lines;
  for (const std::string& line : split(text, '\n'))
    if (!line.empty()) lines.push_back(Json::parse(line));
  return lines;
}

std::vector<Json> Shell::records() const { return parse_lines(out); }

std::vector<Json> without_times(std::vector<Json> records) {
  for (Json& record : records) record.erase("seconds");
  return records;
}

}  // namespace congest::test
