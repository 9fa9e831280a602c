#pragma once

#include <array>
#include <map>
#include <vector>

#include "sim/support/random.hpp"

namespace congest::detail {

/// Items by the round in which they are due. It is quick where many share a round, and costs nothing for the
/// rounds between.
template <class Item>
class Calendar {
 public:
  bool empty() const { return days_.empty(); }
  /// `never` if there is none.
  Round first_round() const { return empty() ? never : days_.begin()->first; }
  /// In the order in which they were added.
  std::vector<Item>& first_items() { return days_.begin()->second; }

  std::vector<Item>& items_of(Round round) {
    RecentDay& recent = recent_day(round);
    if (recent.round != round) recent = {round, &find_or_add(round)};
    return *recent.items;
  }

  void drop_first() {
    constexpr std::size_t most_spare_days = 64;
    constexpr std::size_t most_spare_items = 1024;
    typename Days::node_type day = days_.extract(days_.begin());
    recent_day(day.key()) = {};
    day.mapped().clear();
    if (spare_days_.size() < most_spare_days && day.mapped().capacity() <= most_spare_items)
      spare_days_.push_back(std::move(day));
  }

  /// Calls edit(round, items) for each round, and drops those that are left empty.
  template <class Edit>
  void edit_all(const Edit& edit) {
    for (auto& [round, items] : days_) edit(round, items);
    recent_days_ = {};
    std::erase_if(days_, [](const auto& day) { return day.second.empty(); });
  }

 private:
  using Days = std::map<Round, std::vector<Item>>;
  struct RecentDay {
    Round round = 0;
    std::vector<Item>* items = nullptr;
  };

  RecentDay& recent_day(Round round) { return recent_days_[round * golden_ratio >> 56]; }
  std::vector<Item>& find_or_add(Round round) {
    const auto next = days_.lower_bound(round);
    if (next != days_.end() && next->first == round) return next->second;
    if (spare_days_.empty()) return days_.try_emplace(next, round)->second;
    spare_days_.back().key() = round;
    const auto day = days_.insert(next, std::move(spare_days_.back()));
    spare_days_.pop_back();
    return day->second;
  }

  Days days_;
  std::vector<typename Days::node_type> spare_days_;
  std::array<RecentDay, 256> recent_days_{};  ///< By a hash of the round; saves most searches.
};

}  // namespace congest::detail
