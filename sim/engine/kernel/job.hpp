#pragma once

#include <functional>

#include "sim/engine/kernel/budget.hpp"
#include "sim/engine/kernel/observer.hpp"
#include "sim/engine/kernel/outcome.hpp"

namespace congest {

namespace detail {
struct MailDigests;
}

struct RunOptions {
  ParamValues params{};
  Bandwidth bandwidth{};
  u64 seed = 1;
  Round max_rounds = never;
  u32 threads = 1;  ///< 0 stands for all cores.
  /// A round is shared out only in parts of at least this many link ends; smaller ones would not gain.
  u64 least_work_per_lane = 16384;
  Observer* observer = nullptr;
  Ranks* ranks = nullptr;
  /// Called now and then with the counts so far.
  std::function<void(const Outcome&)> progress{};
  /// A message that passes for another kind is an error, on a network of any size. Built-in protocols
  /// check their invariants.
  bool strict = false;
  IdScheme ids = IdScheme::sequential;
  PortOrder ports = PortOrder::input;
  /// Whether the result has the table of outputs, which costs a little time.
  bool keeps_outputs = true;
  /// Follows a cover protocol with one that makes its cover minimal.
  bool prune = false;
  NetworkModel model = NetworkModel::congest;
  NetworkFaults faults{};
  WantedMeasures measures{};
  /// The observer will be a recorder, which must see all nodes.
  bool is_traced = false;
  SynchroniserKind synchroniser = SynchroniserKind::none;
  /// Also runs with the nodes in separate processes, and is invalid if that makes a difference.
  bool isolate = false;
  /// Its checker judges the outputs, whatever the protocol declares.
  std::string required_problem{};
  /// A protocol that relies on any other fact is unfit.
  std::optional<std::vector<std::string>> allowed_facts{};

  bool is_synchronised() const { return synchroniser != SynchroniserKind::none; }
};

/// All that the round loop works on.
struct Job {
  const Instance& instance;
  const Network& network;
  const LocalInputs& inputs;
  const Plan& plan;
  Program& program;
  const RunOptions& options;
  u64 budget;
  KindAudit* audit = nullptr;
  detail::MailDigests* mail_digests = nullptr;
};

}  // namespace congest
