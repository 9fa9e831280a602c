#include "sim/support/files/expansion.hpp"

#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

std::string Expansion::of(std::size_t packed_size, const std::string& name, const char* method,
                          std::size_t limit, const std::function<void(Expansion&)>& produce) {
  Expansion expansion(name, method, limit);
  expansion.trusted_ = std::max<std::size_t>(32 << 20, 20 * packed_size);
  produce(expansion);
  if (expansion.size_ > expansion.trusted_) {
    expansion.trusted_ = std::exchange(expansion.size_, 0);
    expansion.out_.clear();
    expansion.out_.reserve(expansion.trusted_);
    produce(expansion);
  }
  return std::move(expansion.out_);
}

void Expansion::keep(std::size_t count) {
  require_room(size_ += count);
  if (size_ <= trusted_) out_.append(reinterpret_cast<const char*>(piece_.data()), count);
}

void Expansion::require_room(u64 bytes) const {
  if (bytes > limit_) fail(cat("expands past the limit of ", counted(limit_, "byte")));
}

void Expansion::fail(const std::string& cause) const {
  throw InputError(cat(name_, ": the ", method_, " data ", cause));
}

}  // namespace congest
