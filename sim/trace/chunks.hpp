// The outer layer of a trace: a stream of bytes in compressed, checksummed chunks. See docs/trace-format.md.
#pragma once

#include <cstring>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

#include "sim/support/buffer.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/types.hpp"

struct ZSTD_CCtx_s;

namespace congest {

inline constexpr u32 trace_version = 8;

/// The trace cannot be read past this point.
struct TraceDamage : InputError {
  using InputError::InputError;
};

/// A buffer to append to. The hot paths reserve room once, and then write through a pointer.
class Bytes {
 public:
  static constexpr std::size_t longest_number = 10;

  static u8* put_number(u8* out, u64 value) {
    for (; value >= 128; value >>= 7) *out++ = static_cast<u8>(value | 128);
    *out++ = static_cast<u8>(value);
    return out;
  }
  static u8* put_word(u8* out, u64 value) {
    static_assert(std::endian::native == std::endian::little, "traces are little-endian");
    std::memcpy(out, &value, sizeof value);
    return out + sizeof value;
  }

  /// The count of significant bytes, and those. Unlike a number this takes no branch, whatever its length.
  static u8* put_counted(u8* out, u64 value) {
    const u32 bytes = (bits_for(value) + 7) / 8;
    *out = static_cast<u8>(bytes);
    put_word(out + 1, value);
    return out + 1 + bytes;
  }

  u8* room_for(std::size_t count) {
    if (data_.size() < size_ + count) grow(4 * (size_ + count));
    return data_.data() + size_;
  }
  void keep_up_to(const u8* end) { size_ = static_cast<std::size_t>(end - data_.data()); }

  void byte(u8 value) { raw({reinterpret_cast<const char*>(&value), 1}); }
  void number(u64 value) { keep_up_to(put_number(room_for(longest_number), value)); }
  void word(u64 value) { keep_up_to(put_word(room_for(sizeof value), value)); }
  void raw(std::string_view bytes) {
    size_ += bytes.copy(reinterpret_cast<char*>(room_for(bytes.size())), bytes.size());
  }
  void text(std::string_view value) {
    number(value.size());
    raw(value);
  }

  u8& operator[](std::size_t index) { return data_[index]; }
  std::string_view view() const { return {reinterpret_cast<const char*>(data_.data()), size_}; }
  std::size_t size() const { return size_; }
  void truncate(std::size_t size = 0) { size_ = size; }

 private:
  void grow(std::size_t capacity) {
    Buffer<u8> larger(capacity);
    std::copy_n(data_.data(), size_, larger.data());
    data_ = std::move(larger);
  }

  Buffer<u8> data_;
  std::size_t size_ = 0;
};

class ChunkWriter {
 public:
  explicit ChunkWriter(const std::string& path);

  Bytes& pending() { return pending_; }
  /// Writes what is pending if that is worth a chunk. Early chunks are small, so that a short trace that is
  /// cut still has whole ones.
  void flush_if_full() {
    if (pending_.size() >= threshold_) flush();
  }
  void flush();
  /// Flushes, and waits for the disk.
  void sync();
  /// As appending to `pending`, but a long piece goes out without a copy.
  void append(std::string_view bytes);

 private:
  void write_chunks(std::string_view rest);

  std::string path_;
  std::ofstream out_;
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> context_;
  Bytes pending_;
  std::string packed_;
  std::size_t threshold_ = 256;
  u32 sequence_ = 0;
};

class ChunkReader {
 public:
  /// Refuses a file that is no trace, or is of a newer version.
  explicit ChunkReader(const std::string& path);

  u32 version() const { return version_; }
  u8 byte() {
    if (at_ == chunk_.size()) next_chunk();
    return static_cast<u8>(chunk_[at_++]);
  }
  u64 number();
  u64 number_below(u64 limit, const char* what);
  u64 word(u64 bytes = 8);
  std::string text();
  bool at_end();

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void next_chunk();

  std::string path_;
  std::ifstream in_;
  std::string chunk_;
  std::size_t at_ = 0;
  u64 chunk_start_ = 0;
  u64 next_start_ = 0;
  u32 version_ = 0;
  u32 sequence_ = 0;
};

}  // namespace congest
