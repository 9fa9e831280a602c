#pragma once

#include <functional>
#include <optional>

#include "sim/engine/kernel/budget.hpp"
#include "sim/experiment/scenario/conditions_spec.hpp"
#include "sim/experiment/scenario/registry.hpp"
#include "sim/experiment/scenario/report_spec.hpp"
#include "sim/experiment/scenario/setting.hpp"
#include "sim/graph/formats/formats.hpp"
#include "sim/trace/filter.hpp"

namespace congest {

inline constexpr u64 scenario_version = 1;
inline constexpr std::size_t largest_scenario = 4 << 20;

/// A user's family of instances, which an interpreter makes. Both functions throw InputError.
struct OwnGenerator {
  std::string identity;  ///< Changes with its code.
  std::function<void(const ParamValues&)> check;
  /// Its seeds have 32 bits, which is all that many libraries take.
  std::function<Instance(const ParamValues&, u64)> make;
};

/// A protocol, a generator or a rule for weights, with the parameters given for it.
struct Choice {
  std::string name;
  ParamValues params{};
  std::string label{};                        ///< The name, with what sets it apart from others of that name.
  std::shared_ptr<const OwnGenerator> own{};  ///< For a generator that is not built in.
  bool operator==(const Choice&) const = default;
};

struct NetworkSpec {
  std::string file;
  std::optional<Choice> generator;
  ReadOptions read;
  std::optional<Choice> weights;
  std::string weights_file;
  std::string place;
  std::optional<Choice> edge_weights{};
  std::string inputs_file{};
  IdScheme ids = IdScheme::sequential;
  PortOrder ports = PortOrder::input;
  /// In place of a file or a generator, with what stands for it in records.
  std::shared_ptr<const Instance> given{};
  std::string given_as{};

  bool has_own_generator() const { return generator && generator->own; }
  bool depends_on_seed() const { return generator || weights || edge_weights; }
  /// The files that it reads, and empty names for those that it does not.
  std::vector<std::string> files() const { return {file, weights_file, inputs_file}; }
};

/// A checked scenario, at one point of its sweep.
struct Scenario {
  std::string title;
  NetworkSpec network;
  std::vector<Choice> protocols;
  bool protocols_were_named = true;
  Bandwidth bandwidth;
  u64 seed = 1;
  u64 repeat = 1;
  u32 threads = 0;
  Round max_rounds = never;
  std::string trace_file;
  TraceFilter trace_filter;
  bool optimum = false;
  double optimum_seconds = 60;
  bool strict = false;
  std::string outputs_file{};
  bool prune = false;
  std::string source{};  ///< By the input's own name. It takes the place of the parameter `source`.
  ConditionsSpec conditions{};
  ReportSpec report{};
  bool isolate = false;
  std::string required_problem{};
  std::optional<std::vector<std::string>> allowed_facts{};
  double timeout = 0;  ///< In seconds. 0 is none.

  /// The files that it reads, and empty names for those that it does not.
  std::vector<std::string> files() const {
    std::vector<std::string> all = network.files();
    all.push_back(conditions.cut_file);
    return all;
  }
};

/// Labels each with its name, and the parameters in which it differs from others of that name.
void label_protocols(std::vector<Choice>& choices);

/// The keys within `network`, `bandwidth`, `faults` or `trace`, or for "" those at the top. Empty for any
/// other.
std::vector<std::string> scenario_keys(std::string_view section);

/// The value of `network.instance`. Its hash can leave out the inputs of the edges if no protocol reads them,
/// and is then the one by which the sweeps of release 0.2.0 know it.
Setting instance_setting(std::shared_ptr<const Instance> instance, std::string place,
                         bool with_edge_inputs = true);

/// Refuses a newer version of the format, and keys at the top that this one lacks.
void require_known_keys(const Setting& root);

/// Checks everything but `sweep`.
Scenario resolve(const Setting& root, const Registry& registry);

/// What the scenario says about a run, but for the seed and for the nodes that it names.
RunOptions options_before_loading(const Scenario& scenario, const Choice& choice);

}  // namespace congest
