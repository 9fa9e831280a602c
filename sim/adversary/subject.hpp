#pragma once

#include "sim/adversary/case.hpp"
#include "sim/experiment/run/runner.hpp"

namespace congest::adversary {

/// What an instance of a search must keep to.
struct Bounds {
  u32 vertices;
  u32 rank;  ///< 2 stands for simple graphs.
  Weight min_weight;
  Weight max_weight;
  bool is_connected = false;
};

/// When a search ends: after so many tries, or without those, seconds.
struct Effort {
  u64 tries = 0;
  double seconds = 0;
  u32 processes = 0;  ///< 0 stands for all cores.
  /// The seconds after which a step is taken never to return.
  double patience = 2;
  std::vector<std::string> only{};  ///< The kinds of failure that stress looks for. Empty for all.
  bool isolates_some = false;       ///< Of the cases of stress.
};

/// A protocol with the settings of its scenario, ready to run any case.
class Subject {
 public:
  Subject(const Scenario& settings, const Choice& chosen, const Registry& registry);

  bool needs_graph() const;
  bool has_source() const { return find_param(protocol.params, "source") != nullptr; }

  /// Takes over the scale of its weights, and with inputs those and its names.
  void start_from(const Instance& instance);
  /// As it would be written, before any posing.
  Instance instance_of(const Case& given) const;
  /// As it is run.
  Instance posed(const Case& given) const;
  /// Throws InputError if the protocol does not take the case.
  RunOptions options_for(const Case& given, const Instance& instance) const;

  Scenario scenario;
  Choice choice;
  const ProtocolEntry& protocol;

 private:
  Instance blank_{{}, "instance"};
};

}  // namespace congest::adversary
