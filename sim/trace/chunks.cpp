#include "sim/trace/chunks.hpp"

#include <zlib.h>
#include <zstd.h>

#include <array>
#include <filesystem>

#include "sim/support/files/files.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

constexpr std::string_view magic =
    "\x89"
    "CONGEST";
constexpr std::size_t largest_chunk = 1 << 18;
constexpr std::size_t usual_chunk = 1 << 16;

/// Level 1 would save a third of the bytes, and take twice as long.
constexpr int compression_level = -1;

struct ChunkHead {
  u32 raw_size;
  u32 packed_size;
  u32 checksum;
};

/// The sequence number goes in, so that a chunk that is lost, repeated or moved is noticed too.
u32 checksum(u32 sequence, const ChunkHead& head, const std::string& packed) {
  const std::array<u32, 3> prefix{sequence, head.raw_size, head.packed_size};
  const uLong start = crc32(0, reinterpret_cast<const Bytef*>(prefix.data()), sizeof prefix);
  return static_cast<u32>(crc32(start, reinterpret_cast<const Bytef*>(packed.data()), head.packed_size));
}

}  // namespace

ChunkWriter::ChunkWriter(const std::string& path) : path_(path), context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  require_writable(path);
  out_.open(path, std::ios::binary);
  if (!out_) fail_on_file(path, "write");
  out_ << magic;
  out_.write(reinterpret_cast<const char*>(&trace_version), sizeof trace_version);
}

void ChunkWriter::write_chunks(std::string_view rest) {
  while (!rest.empty()) {
    const std::string_view piece = rest.substr(0, largest_chunk);
    rest.remove_prefix(piece.size());
    packed_.resize(std::max(packed_.size(), ZSTD_compressBound(piece.size())));
    const std::size_t size = ZSTD_compressCCtx(context_.get(), packed_.data(), packed_.size(), piece.data(),
                                               piece.size(), compression_level);
    if (ZSTD_isError(size) != 0) throw std::bad_alloc();
    ChunkHead head{static_cast<u32>(piece.size()), static_cast<u32>(size), 0};
    head.checksum = checksum(sequence_++, head, packed_);
    out_.write(reinterpret_cast<const char*>(&head), sizeof head).write(packed_.data(), head.packed_size);
  }
}

void ChunkWriter::append(std::string_view bytes) {
  if (bytes.size() < usual_chunk) return pending_.raw(bytes);
  flush();
  write_chunks(bytes);
}

void ChunkWriter::flush() {
  write_chunks(pending_.view());
  pending_.truncate();
  threshold_ = std::min(2 * threshold_, usual_chunk);
  if (!out_.flush()) fail_on_file(path_, "write");
}

void ChunkWriter::sync() {
  flush();
  if (std::error_code ignored; std::filesystem::is_regular_file(path_, ignored)) sync_path(path_, path_);
}

ChunkReader::ChunkReader(const std::string& path) : path_(printable(path)), in_(path, std::ios::binary) {
  if (!in_) fail_on_file(path, "open");
  std::string start(magic.size(), '\0');
  in_.read(start.data(), magic.size()).read(reinterpret_cast<char*>(&version_), sizeof version_);
  if (!in_ || start != magic || version_ == 0) throw InputError(path_ + ": not a congest trace");
  if (version_ > trace_version)
    throw InputError(cat(path_, ": the trace has format version ", version_,
                         ", and needs a newer congest; this one reads up to ", trace_version));
  next_start_ = magic.size() + sizeof version_;
}

void ChunkReader::next_chunk() {
  chunk_start_ = next_start_;
  ChunkHead head{};
  if (!in_.read(reinterpret_cast<char*>(&head), sizeof head)) fail("the file is cut short");
  if (head.raw_size == 0 || head.raw_size > largest_chunk ||
      head.packed_size > ZSTD_compressBound(largest_chunk))
    fail("a chunk has an impossible size");
  std::string packed(head.packed_size, '\0');
  if (!in_.read(packed.data(), head.packed_size)) fail("the file is cut short");
  if (head.checksum != checksum(sequence_++, head, packed)) fail("a chunk fails its checksum");
  chunk_.resize(head.raw_size);
  at_ = 0;
  if (ZSTD_decompress(chunk_.data(), chunk_.size(), packed.data(), packed.size()) != chunk_.size())
    fail("a chunk does not decompress");
  next_start_ += sizeof head + head.packed_size;
}

u64 ChunkReader::number() {
  u64 value = 0;
  for (u32 shift = 0; shift < 64; shift += 7) {
    const u8 next = byte();
    value |= u64{next & 127U} << shift;
    if (next < 128) return value;
  }
  fail("a number is too long");
}

u64 ChunkReader::number_below(u64 limit, const char* what) {
  const u64 value = number();
  if (value >= limit) fail(cat(what, " is out of range"));
  return value;
}

u64 ChunkReader::word(u64 bytes) {
  u64 value = 0;
  for (u64 index = 0; index < bytes; ++index) value |= u64{byte()} << 8 * index;
  return value;
}

std::string ChunkReader::text() {
  std::string value;
  for (u64 left = number_below(1 << 28, "the length of a text"); left > 0; --left)
    value += static_cast<char>(byte());
  return value;
}

bool ChunkReader::at_end() { return at_ == chunk_.size() && in_.peek() == std::ifstream::traits_type::eof(); }

void ChunkReader::fail(const std::string& cause) const {
  throw TraceDamage(cat(path_, ": at byte ", chunk_start_, ": ", cause));
}

}  // namespace congest
