#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

/// Collects the output of a decompressor, piece by piece.
class Expansion {
 public:
  static constexpr u32 piece_size = 1 << 18;

  /// What expands suspiciously is first only counted, so that the limit is met before memory runs out. So
  /// `produce` may be called twice.
  static std::string of(std::size_t packed_size, const std::string& name, const char* method,
                        std::size_t limit, const std::function<void(Expansion&)>& produce);

  u8* piece() { return piece_.data(); }
  void keep(std::size_t count);
  void require_room(u64 bytes) const;
  [[noreturn]] void fail(const std::string& cause = "is damaged or cut short") const;

 private:
  Expansion(const std::string& name, const char* method, std::size_t limit)
      : name_(name), method_(method), limit_(limit) {}

  const std::string& name_;
  const char* method_;
  std::size_t limit_;
  std::size_t trusted_ = 0;
  std::size_t size_ = 0;
  std::vector<u8> piece_ = std::vector<u8>(piece_size);
  std::string out_;
};

}  // namespace congest
