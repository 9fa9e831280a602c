#include "sim/trace/recorder.hpp"
#include "tests/engine/script.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

auto essence(const RunResult& result) {
  return std::tuple(result.error, result.rounds, result.tally.messages, result.tally.bits,
                    result.tally.longest, result.fingerprint.value(), result.phases);
}

/// Without the chunks, whose boundaries depend on the lanes.
std::string content_of(const std::string& trace) {
  std::string bytes;
  for (ChunkReader reader(trace); !reader.at_end();) bytes += static_cast<char>(reader.byte());
  return bytes;
}

TEST_CASE("every protocol gives the same run and the same trace on 1, 2 and 7 threads", "[threads]") {
  const TemporaryFolder folder;
  const bool prunes = GENERATE(false, true);
  for (const ProtocolEntry& protocol : builtins().all()) {
    if (prunes && protocol.name != "mwhvc" && protocol.name != "bcs") continue;
    CAPTURE(protocol.name, prunes);
    const Sample sample = sample_for(protocol);
    const Instance instance = sample.instance();
    const RunResult plain = run(protocol, instance,
                                {.params = sample.params,
                                 .bandwidth = {.policy = Policy::split},
                                 .prune = prunes,
                                 .model = sample.model});
    CHECK(plain.error.empty());
    for (const u32 threads : {1U, 2U, 7U}) {
      Recorder recorder(folder / cat(threads), {.network = protocol.network}, instance);
      const RunOptions options{.params = sample.params,
                               .bandwidth = {.policy = Policy::split},
                               .threads = threads,
                               .least_work_per_lane = 1,
                               .observer = &recorder,
                               .prune = prunes,
                               .model = sample.model};
      CHECK(essence(run(protocol, instance, options)) == essence(plain));
      recorder.close("{}");
      CHECK((content_of(folder / cat(threads)) == content_of(folder / "1")));
    }
  }
}

TEST_CASE("a failure is the same on any number of threads", "[threads]") {
  const bool throws = GENERATE(false, true);
  const auto step = [&](Node& node, const Script& kinds) {
    if (node.round() == 3 && throws && node.id() % 300 == 299) node.send(9, kinds.ping);
    node.round() == 3 && node.id() % 100 == 99 ? node.send_all(kinds.wide, 1) : node.send_all(kinds.ping);
  };
  const auto on = [&](u32 threads) {
    return run_script(path(1000), step,
                      {.bandwidth = {.bits = 4}, .threads = threads, .least_work_per_lane = 1});
  };
  CHECK_HAS(on(1).error, throws ? "node 300" : "node 100");
  CHECK(essence(on(7)) == essence(on(1)));
}

}  // namespace
}  // namespace congest::test
