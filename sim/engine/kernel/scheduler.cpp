#include "sim/engine/kernel/scheduler.hpp"

#include <algorithm>

namespace congest::detail {

Scheduler::Scheduler(const Network& network)
    : network_(network),
      blocks_(network.blocks()),
      running_(network.blocks()),
      due_(network.places()),
      listed_(network.blocks()) {
  for (u32 side = 0; side < 2; ++side) {
    const Network::Side& nodes = network.sides.at(side);
    for (u32 index = nodes.first_block(); index < nodes.end_block(); ++index) {
      const u32 place = index * block_size;
      Block& block = blocks_[index];
      running_[index] = block.running = block.due_soon[1] = low_bits(nodes.first_place + nodes.count - place);
      block.running_ends = network.first[place + block_size] - network.first[place];
      running_ends_.at(side) += block.running_ends;
    }
    visit_side(side);
  }
}

void Scheduler::visit_side(u32 side) {
  const Network::Side& nodes = network_.sides.at(side);
  for (u32 index = nodes.first_block(); index < nodes.end_block(); ++index)
    if (running_[index] != 0) visit(index);
}

std::span<const u32> Scheduler::open(Round round) {
  std::vector<u32>& soon = soon_[round % near_rounds];
  for (const u32 index : soon) visit(index);
  soon.clear();
  for (; calendar_.first_round() <= round; drop_first_day()) {
    for (const u32 place : calendar_.first_items()) {
      if (!is_set({calendar_.first_round(), place})) continue;
      const u64 bit = u64{1} << place % block_size;
      Block& block = blocks_[place / block_size];
      block.due_later &= ~bit;
      block.due_soon[round % near_rounds] |= bit;
      visit(place / block_size);
    }
  }
  current_.clear();
  if (coming_.size() * 16 > listed_.size()) {
    for (u32 index = 0; index < listed_.size(); ++index)
      if (listed_[index]) current_.push_back(index);
  } else {
    current_.swap(coming_);
    if (current_.size() > 1) std::ranges::sort(current_);
  }
  coming_.clear();
  for (const u32 index : current_) listed_[index] = false;
  return current_;
}

void Scheduler::leave(u32 side, Lane& lane) {
  const u32 index = lane.first_place / block_size;
  Block& block = blocks_[index];
  u32 retired = 0;
  const u32* first = lane.block_first;
  for_each_bit(lane.halted, [&](u32 node) { retired += first[node + 1] - first[node]; });
  block.running_ends -= retired;
  lane.timers.retired_ends_[side] += retired;
  block.running &= ~lane.halted;
  if (lane.halted != 0) running_.store_relaxed(index, block.running);
  block.resting = (block.resting & ~lane.awake) | lane.resting;
  if (block.recalled != 0) lane.timers.timed_blocks_[1].push_back(index);
  for (Round ahead = 1; ahead < near_rounds; ++ahead)
    if ((block.due_soon[(lane.round + ahead) % near_rounds] & lane.awake) != 0)
      lane.timers.timed_blocks_[ahead].push_back(index);
}

void Scheduler::remove(u32 place) {
  Block& block = blocks_[place / block_size];
  const u32 ends = network_.first[place + 1] - network_.first[place];
  running_[place / block_size] = block.running &= ~(u64{1} << place % block_size);
  block.running_ends -= ends;
  running_ends_.at(network_.side_of(place)) -= ends;
}

void Scheduler::collect(Round round, TimerSheet& sheet) {
  for (u32 side = 0; side < 2; ++side) running_ends_[side] -= std::exchange(sheet.retired_ends_[side], 0);
  for (Round ahead = 1; ahead < near_rounds; ++ahead) {
    std::vector<u32>& timed = sheet.timed_blocks_[ahead];
    if (timed.empty()) continue;
    std::vector<u32>& soon = soon_[(round + ahead) % near_rounds];
    soon.insert(soon.end(), timed.begin(), timed.end());
    timed.clear();
  }
  if (!sheet.alarms_.empty()) set_alarms(sheet.alarms_);
  sheet.alarms_.clear();
}

void Scheduler::set_alarms(std::span<const Alarm> alarms) {
  for (const Alarm& alarm : alarms) calendar_.items_of(alarm.round).push_back(alarm.place);
  // Without this, a node that keeps moving a far timer would grow the calendar with the rounds.
  alarms_ += alarms.size();
  constexpr std::size_t too_few_to_matter = 16384;
  if (alarms_ <= 4 * std::size_t{network_.places()} + too_few_to_matter) return;
  alarms_ = 0;
  calendar_.edit_all([&](Round round, std::vector<u32>& places) {
    std::erase_if(places, [&](u32 place) { return !is_set({round, place}); });
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    alarms_ += places.size();
  });
}

void Scheduler::drop_first_day() {
  alarms_ -= calendar_.first_items().size();
  calendar_.drop_first();
}

Round Scheduler::next_timer(Round round) {
  Round far = never;
  while (!calendar_.empty() && far == never) {
    const Round day = calendar_.first_round();
    std::vector<u32>& places = calendar_.first_items();
    for (; !places.empty() && !is_set({day, places.back()}); --alarms_) places.pop_back();
    places.empty() ? drop_first_day() : void(far = day);
  }
  for (Round near = round + 1; near < round + near_rounds; ++near)
    for (const u32 index : soon_[near % near_rounds])
      if (const Block& block = blocks_[index];
          ((block.due_soon[near % near_rounds] | block.recalled) & block.running) != 0)
        return std::min(near, far);
  return far;
}

Scheduler::Unfinished Scheduler::unfinished(bool with_resting) const {
  Unfinished found;
  for (u32 index = 0; index < blocks_.size(); ++index) {
    for_each_bit(blocks_[index].running & ~(with_resting ? 0 : blocks_[index].resting), [&](u32 bit) {
      if (++found.count <= Unfinished::named)
        found.first_few.push_back(network_.id_of(index * block_size + bit));
    });
  }
  return found;
}

bool Scheduler::is_set(const Alarm& alarm) const {
  const Block& block = blocks_[alarm.place / block_size];
  return ((block.due_later & block.running) >> alarm.place % block_size & 1) != 0 &&
         due_[alarm.place] == alarm.round;
}

}  // namespace congest::detail
