#include "sim/model/message/slot.hpp"

#include <algorithm>

namespace congest {

void Arena::fail_empty() { throw ProtocolError("a message needs at least one bit"); }

Slot Arena::store_with_room(Cursor& cursor, BitReader bits, u64 room) {
  const u32 address = take(cursor, 1 + ceil_div(room, 64));
  *at(address) = 0;
  extend(in_arena + address, bits);
  return in_arena + address;
}

void Arena::extend(Slot slot, BitReader more) {
  u64* const stored = at(static_cast<u32>(slot - in_arena));
  for (u64& length = stored[0]; more.left() != 0;) {
    const u64 used = length % 64;
    const auto piece = static_cast<u32>(std::min(64 - used, more.left()));
    u64& word = stored[1 + length / 64];
    word = (used == 0 ? 0 : word) | more.take(piece) << used;
    length += piece;
  }
}

void Arena::pack(Slot slot, std::vector<u64>& out) const {
  const BitReader bits = open(slot);
  out.push_back(is_address(slot) ? heading(slot) : bits.size());
  for (u64 index = 0; index < bits.word_count(); ++index) out.push_back(bits.word(index));
}

Arena::Cursor Arena::take_page(u64 words) {
  const std::lock_guard lock(mutex_);
  if (used_ == most_pages) throw ProtocolError("the long messages of one round are past the limit of 16 GiB");
  if (!directory_) directory_ = std::make_unique_for_overwrite<u64*[]>(most_pages);
  if (used_ == pages_.size()) pages_.emplace_back();
  // The first pages are short, since a search makes many tiny runs. A message that is longer than a page
  // gets a stretched page to itself.
  const u32 room = used_ < short_pages ? page_words >> (short_pages - used_) : page_words;
  Page& page = pages_[used_];
  if (const u64 size = std::max<u64>(words, room); page.size < size)
    page = {size, std::make_unique_for_overwrite<u64[]>(size)};
  directory_[used_] = page.words.get();
  return {used_++ * page_words, room};
}

}  // namespace congest
