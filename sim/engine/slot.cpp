#include "sim/engine/slot.hpp"

#include <algorithm>

namespace congest {

void Arena::fail_empty() { throw ProtocolError("a message needs at least one bit"); }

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
