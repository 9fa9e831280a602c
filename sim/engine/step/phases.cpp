#include "sim/engine/step/phases.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace congest {

PhaseChange& PhaseSheet::operator[](const PhaseMark& phase) {
  const auto found = std::find_if(entries_.rbegin(), entries_.rend(),
                                  [&](const auto& entry) { return entry.first == phase; });
  return found != entries_.rend() ? found->second : entries_.emplace_back(phase, PhaseChange{}).second;
}

void PhaseSheet::move_all_to(std::vector<NamedPhaseChange>& changes) {
  for (const auto& [phase, change] : entries_) changes.push_back({phase.ordinal, phase.name, change});
  entries_.clear();
}

void PhaseSheet::take_entries_of(PhaseSheet& guest) {
  for (const auto& [phase, change] : guest.entries_) (*this)[phase].entered += change.entered;
  guest.entries_.clear();
}

void PhaseLedger::pass_time(Round logical) {
  if (!accounts_.empty() && logical > credited_) accounts_[waiting_].rounds += logical - credited_;
  credited_ = std::max(credited_, logical);
}

void PhaseLedger::note(Round round, const std::vector<NamedPhaseChange>& changes, Round surcharge) {
  pass_time(round - 1);
  std::optional<std::pair<u64, std::string>> hindmost;
  for (const auto& [ordinal, name, change] : changes) {
    Account& account = accounts_[name];
    account.first_ordinal = std::min(account.first_ordinal, ordinal);
    account.messages += change.messages;
    account.bits += change.bits;
    const std::pair key(ordinal, name);
    nodes_in_[key] += change.entered;
    if (nodes_in_[key] == 0) nodes_in_.erase(key);
    if (change.bits != 0 && (!hindmost || key < *hindmost)) hindmost = key;
  }
  const bool any_sent = hindmost.has_value();
  if (!nodes_in_.empty() && (!hindmost || nodes_in_.begin()->first < *hindmost))
    hindmost = nodes_in_.begin()->first;
  if (hindmost) {
    current_ = hindmost->second;
    current_number_ = PhaseMark::number_in(hindmost->first);
  }
  if (current_.empty() && !accounts_.empty()) current_ = accounts_.begin()->first;
  waiting_ = nodes_in_.empty() ? current_ : nodes_in_.begin()->first.second;
  if (!any_sent) return;
  accounts_[current_].rounds += 1 + surcharge;
  credited_ = round;
}

std::string PhaseLedger::current() const {
  return current_number_ == 0 ? current_ : current_ + ' ' + std::to_string(current_number_);
}

std::vector<PhaseCount> PhaseLedger::counts(Round rounds, Round factor) const {
  std::vector<Account> accounts;
  for (const auto& [name, account] : accounts_) {
    Account& copy = accounts.emplace_back(account);
    copy.name = name;
    rounds -= copy.rounds *= factor;
  }
  // A limit can cut a stretched round short.
  if (!accounts.empty()) std::ranges::find(accounts, waiting_, &Account::name)->rounds += rounds;
  std::erase_if(accounts, [](const Account& account) { return account.rounds == 0 && account.bits == 0; });
  std::ranges::stable_sort(accounts, {}, &Account::first_ordinal);
  return {accounts.begin(), accounts.end()};
}

}  // namespace congest
