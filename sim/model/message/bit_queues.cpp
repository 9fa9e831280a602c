#include "sim/model/message/bit_queues.hpp"

namespace congest::detail {

void BitQueues::push_long(Entry& entry, BitReader bits) {
  if (!entry.is_long()) {
    if (unused_.empty()) {
      unused_.push_back(static_cast<u32>(long_ones_.size()));
      long_ones_.emplace_back();
    }
    BitReader so_far(entry.words.data(), entry.size());
    long_ones_[unused_.back()].bits.append(so_far, so_far.size());
    entry.set(unused_.back(), size_of_long);
    unused_.pop_back();
  }
  long_ones_[entry.words[0]].bits.append(bits, bits.left());
}

void BitQueues::pop_long(Entry& entry, u64 count) {
  Long& queue = long_ones_[entry.words[0]];
  queue.taken += count;
  BitReader left = queue.left();
  if (left.left() == 0) {
    queue.bits.clear();
    queue.taken = 0;
    unused_.push_back(static_cast<u32>(entry.words[0]));
    entry = {};
    --in_use_;
    return;
  }
  // A queue that never runs empty must not keep all that it ever held.
  constexpr u64 too_few_to_matter = 1024;
  if (queue.taken < left.left() + too_few_to_matter) return;
  Long shorter;
  shorter.bits.append(left, left.left());
  queue = std::move(shorter);
}

}  // namespace congest::detail
