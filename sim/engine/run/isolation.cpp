#include "sim/engine/run/isolation.hpp"

#include <map>

#include "sim/support/errors.hpp"
#include "sim/support/process/child.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/random.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// A prime, so that the parts seldom line up with a regular graph's own.
constexpr u32 most_isolated_processes = 7;
// The first letter of what a copy sends.
constexpr char has_batches = 'b';
constexpr char has_conduct = 'c';

/// The isolated run cannot go on.
struct Derailed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The parent passes the batches on.
class RanksByParent final : public Ranks {
 public:
  RanksByParent(u32 rank, u32 size) : rank_(rank), size_(size) {}
  u32 rank() const override { return rank_; }
  u32 size() const override { return size_; }
  void exchange(std::vector<Words>& batches) override {
    batches = from_bytes<std::vector<Words>>(ForkedWorkers::ask_parent(has_batches + to_bytes(batches)));
  }

 private:
  u32 rank_;
  u32 size_;
};

/// The least key under which the two lists add up to different sums.
template <class Key>
std::optional<Key> first_unequal(const std::vector<std::pair<Key, u64>>& one,
                                 const std::vector<std::pair<Key, u64>>& other) {
  std::map<Key, u64> balance;
  for (const auto& [key, digest] : one) balance[key] += digest;
  for (const auto& [key, digest] : other) balance[key] -= digest;
  const auto found = std::ranges::find_if(balance, [](const auto& entry) { return entry.second != 0; });
  return found == balance.end() ? std::nullopt : std::optional(found->first);
}

std::vector<std::pair<NodeId, u64>> senders_in(const MailDigests& mail, Round wanted) {
  std::vector<std::pair<NodeId, u64>> senders;
  for (const auto& [round, node, digest] : mail.by_sender)
    if (round == wanted) senders.emplace_back(node, digest);
  return senders;
}

}  // namespace

std::vector<u64> output_digests(const OutputTable& outputs, u32 nodes) {
  std::vector<u64> digests(nodes);
  for (NodeId node = 0; node < nodes; ++node) {
    Hash hash;
    for (const OutputValues& column : outputs.columns) {
      if (!column.has(node)) continue;
      column.for_each_item(node, [&](const OutputValues::Item& item) {
        column.type() == OutputValues::Type::text ? hash.add(item.text()) : hash.add(item.word());
      });
      hash.add(column.name);
    }
    digests[node] = hash.value();
  }
  return digests;
}

Isolation::Isolation(const Instance& instance, NetworkKind kind,
                     const std::function<Conduct(Ranks&, Round)>& play)
    : instance_(instance),
      kind_(kind),
      processes_(std::clamp(instance.nodes(kind), 1U, most_isolated_processes)),
      workers_(processes_, [&](const std::string& order) {
        silence_process();
        const auto [rank, limit] = from_bytes<std::pair<u32, Round>>(order);
        RanksByParent ranks(rank, processes_);
        return has_conduct + to_bytes(play(ranks, limit));
      }) {
  if (workers_.size() < processes_) throw FileError("the system refused the processes that isolate needs");
}

std::string Isolation::difference_from(const Conduct& here, double seconds,
                                       const std::function<void()>& advanced) {
  std::string difference;
  try {
    const Round limit = here.rounds + (here.status == Status::round_limit ? 0 : 1);
    difference = first_difference(here, play_out(limit, 10 + 20 * seconds, advanced));
  } catch (const ForkedWorkers::Died& death) {
    difference = death.what();
  } catch (const Derailed& reason) {
    difference = reason.what();
  }
  if (difference.empty()) return "";
  return cat("not local: with the nodes in separate processes, ", difference,
             "; they share state, or depend on outside coins or on addresses in memory");
}

std::vector<std::string> Isolation::letters_of_all(double patience) {
  std::vector<std::string> letters(processes_);
  const Stopwatch clock;
  for (u32 count = 0; count < processes_;) {
    if (interrupted() || clock.seconds() > patience) throw Derailed("a step does not return");
    if (auto letter = workers_.receive()) {
      letters[letter->from] = std::move(letter->text);
      ++count;
    }
  }
  if (std::ranges::any_of(letters, [&](const std::string& letter) { return letter[0] != letters[0][0]; }))
    throw Derailed("some end before the others");
  return letters;
}

Conduct Isolation::play_out(Round limit, double patience, const std::function<void()>& advanced) {
  for (u32 rank = 0; rank < processes_; ++rank) workers_.send(rank, to_bytes(std::pair(rank, limit)));
  std::vector<std::string> letters = letters_of_all(patience);
  for (; letters[0][0] == has_batches; letters = letters_of_all(patience)) {
    advanced();
    std::vector<std::vector<Words>> by_receiver(processes_);
    for (const std::string& letter : letters) {
      auto batches = from_bytes<std::vector<Words>>(letter.substr(1));
      for (u32 rank = 0; rank < processes_; ++rank) by_receiver[rank].push_back(std::move(batches[rank]));
    }
    for (u32 rank = 0; rank < processes_; ++rank) workers_.send(rank, to_bytes(by_receiver[rank]));
  }
  auto all = from_bytes<Conduct>(letters[0].substr(1));
  for (const std::string& letter : std::span(letters).subspan(1)) {
    const MailDigests own = from_bytes<Conduct>(letter.substr(1)).mail;
    std::ranges::copy(own.by_round, std::back_inserter(all.mail.by_round));
    std::ranges::copy(own.by_sender, std::back_inserter(all.mail.by_sender));
    all.mail.first_without_senders = std::min(all.mail.first_without_senders, own.first_without_senders);
  }
  return all;
}

std::string Isolation::first_difference(const Conduct& here, const Conduct& apart) const {
  const std::optional<Round> round = first_unequal(here.mail.by_round, apart.mail.by_round);
  const bool has_failed_apart = apart.status == Status::error && here.status != Status::error;
  if (round && !(has_failed_apart && *round >= apart.last_step)) {
    const bool has_senders =
        *round < std::min(here.mail.first_without_senders, apart.mail.first_without_senders);
    const auto node = first_unequal(senders_in(here.mail, *round), senders_in(apart.mail, *round));
    return cat(has_senders && node ? instance_.node_name(kind_, *node) : "some node",
               " sends other messages in round ", *round);
  }
  if (here.status != apart.status && apart.status != Status::round_limit)
    return cat("the run ends as ", name_of(apart.status),
               apart.error.empty() ? "" : cat(" (", apart.error.substr(0, apart.error.find('\n')), ')'),
               " and not as ", name_of(here.status));
  if (here.status != apart.status || here.last_step != apart.last_step)
    return "the run takes another number of rounds";
  const auto node = std::ranges::mismatch(here.outputs, apart.outputs).in1;
  if (node == here.outputs.end()) return "";
  return instance_.node_name(kind_, static_cast<NodeId>(node - here.outputs.begin())) + " has another output";
}

}  // namespace congest::detail
