#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
using Catch::Approx;
#else
#include <catch2/catch.hpp>
#endif

#include <congest/congest.hpp>
#include <nlohmann/json.hpp>

#include "sim/support/files/files.hpp"
#include "sim/support/json.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::test {

/// Makes the group exit as skipped, unless something failed.
void skip(const std::string& reason);
/// The same outside CI, where it is a failure.
void skip_for_want_of(const std::string& tool);
bool was_skipped();

const Registry& builtins();
std::string source_path(const std::string& relative);
std::string build_path(const std::string& relative);
/// The public instances, in ../shared/instances or $CONGEST_INSTANCES. Empty if they are absent.
std::string instances_folder();

Instance make_instance(std::vector<Weight> weights, const std::vector<std::vector<u32>>& edges);
/// The graph G and the hypergraph H of the test vectors.
Instance graph_g();
Instance hypergraph_h();
Instance unweighted(Instance instance);
/// Up to ten vertices. The seed also picks the awkward cases: regular, unweighted, zero weights, one-vertex
/// edges, isolated vertices, small degrees and rank 1.
Instance small_instance(u64 seed, bool as_graph);
u64 brute_force_optimum(const Hypergraph& graph);

RunResult run_named(const std::string& name, const Instance& instance, ParamValues params = {},
                    Policy policy = Policy::enforce, u64 seed = 1);
/// Fails the test if the run has no such field.
double field(const RunResult& result, const char* name);
std::vector<u32> solution(const RunResult& result);

/// An instance that the protocol fits, with a few blocks of nodes, and parameters that keep the run short.
struct Sample {
  std::string generator;
  ParamValues shape;
  bool weighted;
  ParamValues params;
  NetworkModel model = NetworkModel::congest;

  Instance instance() const;
  std::string flags() const;
};
Sample sample_for(const ProtocolEntry& protocol);

/// The text of the exception, or "" if there is none.
std::string error_of(const std::function<void()>& action);
inline bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

std::string read_file(const std::string& path);
std::string write_file(const std::string& path, const std::string& text);

struct Shell {
  int status;
  std::string out;
  std::string err;

  std::vector<Json> records() const;
};
/// Runs a command in which `congest` is the program under test.
Shell shell(const std::string& command, const std::string& folder = ".");
std::vector<Json> parse_lines(const std::string& text);
std::vector<Json> without_times(std::vector<Json> records);

}  // namespace congest::test

// A macro, so that a failure shows the whole text.
#define CHECK_HAS(text, part)                    \
  do {                                           \
    const std::string& whole_text = (text);      \
    INFO(whole_text);                            \
    CHECK(congest::test::has(whole_text, part)); \
  } while (false)
