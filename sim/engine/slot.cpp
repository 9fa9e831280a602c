#include "sim/engine/slot.hpp"

#include <algorithm>

namespace congest {

Slot Arena::store(Cursor& cursor, const u64* words, u64 heading) {
  const u64 bits = heading & low_bits(length_bits);
  if (bits == 0) throw ProtocolError("a message needs at least one bit");
  if (heading <= slot_bits) return static_cast<Slot>(u64{1} << bits | words[0]);
  const u64 needed = 1 + ceil_div(bits, 64);
  if (needed > cursor.room) cursor = take_page(needed);
  const u32 address = cursor.address;
  u64* stored = at(address);
  stored[0] = heading;
  std::copy_n(words, needed - 1, stored + 1);
  const auto taken = static_cast<u32>(std::min<u64>(needed, cursor.room));
  cursor = {address + taken, cursor.room - taken};
  return in_arena + address;
}

Arena::Cursor Arena::take_page(u64 words) {
  const std::lock_guard lock(mutex_);
  if (used_ == most_pages) throw ProtocolError("the long messages of one round are past the limit of 16 GiB");
  if (!directory_) directory_ = std::make_unique_for_overwrite<u64*[]>(most_pages);
  if (used_ == pages_.size()) pages_.emplace_back();
  // A message longer than a page gets a stretched page to itself.
  std::vector<u64>& page = pages_[used_];
  page.resize(std::max<u64>(words, page_words));
  directory_[used_] = page.data();
  return {used_++ * page_words, page_words};
}

}  // namespace congest
