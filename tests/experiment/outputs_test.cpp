// Outputs as columns, problems as checkers, and results as tables.
#include <iostream>

#include "sim/experiment/run/outputs_file.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tests/engine/script.hpp"

namespace congest::test {
namespace {

/// Sends nothing, and outputs what a test's lambda makes of the node.
template <class T>
struct Says {
  static inline std::function<T(Node&)> say;
  static Description describe() { return {.name = "says"}; }
  struct State {
    T said;
  };
  explicit Says(Setup& /*setup*/) {}
  void step(Node& node, State& me) const {
    me.said = say(node);
    node.halt();
  }
  static T output(const State& me) { return me.said; }
};

template <class Say>
RunResult saying(const Instance& instance, Description description, const Say& say) {
  using T = std::invoke_result_t<Say, Node&>;
  Says<T>::say = say;
  return run({std::move(description), program<Says<T>>}, instance);
}

std::string written(const RunResult& result, const Instance& instance, const char* name) {
  const TemporaryFolder folder;
  OutputsFile(folder / name).write(result.outputs.value(), instance);
  return read_file(folder / name);
}

struct Report {
  int balance = 0;
  bool is_leaf = false;
  Port towards = no_port;
  std::vector<Port> all;
  std::string remark;
  Rational share;
};

TEST_CASE("a plain struct becomes columns with its fields' names", "[outputs]") {
  Instance instance = parse_instance("from,to\n=a,\"b, #c\"\n\"b, #c\",d\n", "g");
  const RunResult result = saying(
      instance, {.outputs = {OutputColumn::port("all"), OutputColumn::port("towards")}}, [](Node& node) {
        return node.degree() == 1 ? Report{-2, true, 0, {0}, "", fraction(1, 4)}
                                  : Report{3, false, no_port, {1, 0}, "say \"hi\"", 1};
      });
  CHECK(result.verdict.value().is_unchecked);
  CHECK(result.outputs.value().at("balance")[2].number() == -2);
  CHECK(result.outputs.value().at("towards")[2].node() == 1);
  const std::string csv = written(result, instance, "o.csv");
  CHECK(csv == R"(node,balance,is_leaf,towards,all,remark,share
'=a,-2,1,"b, #c","""b, #c""",,0.25
"b, #c",3,0,,"d ""=a""","say ""hi""",1
d,-2,1,"b, #c","""b, #c""",,0.25
)");
  const std::string json = written(result, instance, "o.jsonl");
  CHECK(
      parse_lines(json).at(1).dump() ==
      R"({"node":"b, #c","balance":3,"is_leaf":false,"towards":null,"all":["d","=a"],"remark":"say \"hi\"","share":1})");
  for (const std::string& text : {csv, json}) {
    parse_inputs(instance, text, "o");
    CHECK(instance.inputs.find("towards")->by_node == std::vector<std::string>{"b, #c", "", "b, #c"});
  }
}

TEST_CASE("other outputs are named by the protocol, by its problem, or by number", "[outputs]") {
  const auto heading = [](Description description) {
    const RunResult result =
        saying(path(1), std::move(description), [](Node&) { return std::pair(u64{0}, no_port); });
    return names_of(result.outputs.value().columns);
  };
  CHECK(heading({}) == std::vector<std::string>{"output_1", "output_2"});
  CHECK(heading({.outputs = {"x", "y"}}) == std::vector<std::string>{"x", "y"});
  CHECK(heading({.problem = "bfs_tree"}) == std::vector<std::string>{"depth", "parent"});
}

TEST_CASE("a protocol that names a problem is held to its checker", "[outputs]") {
  const Instance line = parse_instance("u,v,w\n1,2,0\n2,3,0\n3,4,1.5\n", "g");
  const auto error = [&](const char* problem, const auto& by_id) {
    return saying(line, {.problem = problem}, [&](Node& node) { return by_id.at(node.id()); }).error;
  };
  using Wholes = std::vector<u64>;
  using Places = std::vector<TreePlace>;
  CHECK(error("distances", Wholes{0, 0, 0, 15}).empty());
  CHECK(error("distances", Wholes{0, 0, 0, 14}) == "the distance of node 4 is 1.5, not 1.4");
  CHECK_HAS(error("distances", Wholes{0, 0, 0, never}), "not infinite");
  CHECK(error("distances", Places{{0, no_port}, {0, 0}, {0, 0}, {15, 0}}).empty());
  CHECK_HAS(error("distances", Places{{0, no_port}, {0, 1}, {0, 0}, {15, 0}}), "form a cycle");
  CHECK_HAS(error("distances", Places{{0, no_port}, {0, 0}, {0, 1}, {15, 0}}), "not on a shortest path");
  CHECK_HAS(error("distances", Places{{0, 0}, {0, 0}, {0, 0}, {15, 0}}), "should have no parent");
  CHECK_HAS(error("distances", Places{{0, no_port}, {0, 0}, {0, 0}, {15, 7}}),
            "'parent' of node 4 must be none, or a port below its degree of 1, not 7");
  CHECK_HAS(error("bfs_tree", Wholes{0, 1, 2, 3}), "there is no output 'parent', only depth");
  for (const auto& [problem, right, wrong] : {std::tuple{"cover", Wholes{0, 1, 1, 0}, Wholes{1, 0, 0, 1}},
                                              {"independent_set", {1, 0, 0, 1}, {1, 0, 0, 0}},
                                              {"colouring", {7, 900, 7, 900}, {7, 900, 900, 7}},
                                              {"leader", {2, 2, 2, 2}, {4, 4, 4, 4}},
                                              {"reach", {1, 1, 1, 1}, {1, 1, 1, 0}}}) {
    CAPTURE(problem);
    CHECK(error(problem, right).empty());
    CHECK_FALSE(error(problem, wrong).empty());
  }
  const auto with_duals = [&](double dual) {
    return saying(path(2), {.problem = "cover"},
                  [&](Node& node) { return std::pair(node.id() == 0, std::vector{dual}); });
  };
  CHECK(field(with_duals(0.5), "ratio") == 2);
  CHECK_HAS(with_duals(1.5).error, "infeasible");
}

TEST_CASE("a stalled run has outputs, and a run at its limit has none", "[outputs]") {
  const RunResult stalled = run_script(path(3), [](Node&, const Script&) {});
  CHECK(stalled.status == Status::stalled);
  CHECK(stalled.outputs.value().at("output")[2].whole() == 1);
  CHECK_FALSE(run(builtins().at("flood"), path(9), {.max_rounds = 2}).outputs);
}

TEST_CASE("every built-in protocol writes outputs, which are valid inputs", "[outputs]") {
  const TemporaryFolder folder;
  for (const ProtocolEntry& protocol : builtins().all()) {
    CAPTURE(protocol.name);
    const std::string command =
        cat("congest run --ports shuffled --protocol ", protocol.name, sample_for(protocol).flags());
    const Shell ran = shell(cat(command, " --outputs o.csv >/dev/null && ", command,
                                " --inputs o.csv >/dev/null && head -n 1 o.csv"),
                            folder / "");
    // port_cover's certificate is its matching, from which its checker makes a dual.
    const std::string columns = protocol.name == "port_cover"
                                    ? "in_cover,white_mate"
                                    : join(names_of(problem_named(protocol.problem).outputs), ",");
    CHECK(ran.out == cat("node,", columns, '\n'));
  }
  write_file(folder / "g.dot", "graph { a [weight=0.5]; a -- b; c }");
  const auto outputs = [&](const char* flags) {
    return shell(cat("congest run --input g.dot --outputs o >/dev/null ", flags, "; cat o"), folder / "").out;
  };
  CHECK(outputs("--protocol bfs --ids sparse --param source=1") ==
        "node,depth,parent\na,1,b\nb,0,\nc,inf,\n");
  CHECK(outputs("--protocol kvy") == "node,in_cover,dual\na,1,\nb,0,\nc,0,\nclient:1,,0.5\n");
  CHECK(outputs("--protocol astrand_suomela") == "node,in_cover,dual\na,1,b=0.5\nb,0,a=0.5\nc,0,\n");
  CHECK(outputs("--protocol leader") == "node,leader\na,a\nb,a\nc,c\n");
  CHECK(shell("congest run --input g.dot --outputs g.dot", folder / "").status == 2);
}

TEST_CASE("the new keys can be swept, and are in each record's scenario", "[outputs]") {
  const TemporaryFolder folder;
  write_file(folder / "in.csv", "node,x\n1,1\n");
  write_file(folder / "s.yaml", R"(network: {generator: gnp, inputs: in.csv, edge_weights: uniform}
protocols: [leader]
outputs: o.csv
sweep: {network.ids: [sequential, sparse], network.ports: [input, shuffled]})");
  CHECK(shell("congest sweep s.yaml --out s >/dev/null; ls s/outputs | wc -l", folder / "").out == "4\n");
  const std::vector<Json> records = parse_lines(read_file(folder / "s/results.jsonl"));
  CHECK(records.at(0)["instance"] == records.at(3)["instance"]);
  CHECK(records.at(0)["fingerprint"] != records.at(3)["fingerprint"]);
  write_file(folder / "again.yaml", records.at(3)["scenario"].dump());
  CHECK(shell("congest run again.yaml --json --trace t", folder / "").records().at(0)["fingerprint"] ==
        records.at(3)["fingerprint"]);
  CHECK_HAS(shell("echo 2,1 >> in.csv; congest sweep s.yaml --out s", folder / "").err, "other input files");
  CHECK(shell("rm in.csv; congest replay t --verify", folder / "").status == 0);
}

/// Takes the name of a built-in protocol.
struct OwnLuby {
  static Description describe() { return {.name = "luby", .params = {Param::text("motto", "none", "")}}; }
  struct State {};
  explicit OwnLuby(Setup& setup) : motto(setup.params().text("motto")) {}
  static void step(Node& node, State& /*me*/) { node.halt(); }
  static bool output(const State& /*me*/) { return true; }
  Verdict check(const Finished& run, const std::vector<bool>& /*outputs*/) const {
    return Verdict()
        .add("three", 3)
        .add("debt", -4)
        .add("motto", motto)
        .add("beside_first", run.network().link(0, 0).neighbour);
  }
  std::string motto;
};

std::string printed_by(std::vector<const char*> words) {
  words.insert(words.begin(), "mine");
  Says<bool>::say = [](Node&) { return true; };
  std::ostringstream out;
  std::streambuf* const before = std::cout.rdbuf(out.rdbuf());
  const int status = command_line<OwnLuby, Says<bool>>(static_cast<int>(words.size()), words.data());
  std::cout.rdbuf(before);
  log::set_quiet(true);
  CHECK(status == 0);
  std::string text = out.str();
  text.erase(
      std::unique(text.begin(), text.end(), [](char one, char other) { return one == ' ' && other == ' '; }),
      text.end());
  return text;
}

TEST_CASE("tables have the problem's columns, and a protocol's own", "[outputs]") {
  const std::string sets =
      shell("congest compare --generator ring --protocol luby --protocol ghaffari | tr -s ' '").out;
  CHECK_HAS(sets, "longest/budget size iterations\n");
  const std::string own = printed_by({"compare", "--generator", "ring", "--protocol", "luby", "--protocol",
                                      "says", "--param", "motto=one for all"});
  CHECK_HAS(own, "longest/budget three debt motto beside first\n");
  CHECK_HAS(own, " 3 -4 one for all 1\n");
  CHECK_HAS(own, "0/64 unchecked\n");

  const TemporaryFolder folder;
  write_file(folder / "s.yaml",
             "network: {generator: ring}\nprotocols: [luby]\nsweep: {protocols.luby.motto: ['007']}");
  printed_by({"sweep", (folder / "s.yaml").c_str(), "--out", (folder / "s").c_str()});
  CHECK_HAS(read_file(folder / "s/results.csv"), ",3,-4,007,1,");
  CHECK_HAS(read_file(folder / "s/report.html"), R"({"name":"result.beside_first","label":"beside first")");
}

TEST_CASE("only a built-in protocol gives up its name", "[outputs]") {
  Registry registry = builtin_protocols();
  registry.add(protocol<OwnLuby>());
  CHECK(registry.all().size() == builtins().all().size());
  CHECK_HAS(error_of([&] { registry.add(protocol<OwnLuby>()); }), "already");
}

TEST_CASE("after an interrupt is reset, the next run works", "[outputs]") {
  request_interrupt();
  CHECK(run_named("flood", path(9)).was_interrupted);
  reset_interrupt();
  CHECK(run_named("flood", path(9)).status == Status::ok);
}

}  // namespace
}  // namespace congest::test
