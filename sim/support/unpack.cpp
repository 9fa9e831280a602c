#include <lzma.h>
#include <zstd.h>
#define ZLIB_CONST
#include <zlib.h>

#include <charconv>
#include <memory>
#include <optional>

#include "sim/support/decode.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

using namespace std::string_view_literals;

/// Collects the output of a decompressor, piece by piece.
class Sink {
 public:
  static constexpr u32 piece_size = 1 << 18;

  Sink(const std::string& name, const char* method, std::size_t limit)
      : name_(name), method_(method), limit_(limit) {}

  u8* piece() { return piece_.data(); }
  void keep(std::size_t count) {
    if (out_.size() + count > limit_) fail(cat("expands past the limit of ", counted(limit_, "byte")));
    out_.append(reinterpret_cast<const char*>(piece_.data()), count);
  }
  [[noreturn]] void fail(const std::string& cause = "is damaged or cut short") const {
    throw InputError(cat(name_, ": the ", method_, " data ", cause));
  }
  std::string take() { return std::move(out_); }

 private:
  const std::string& name_;
  const char* method_;
  std::size_t limit_;
  std::vector<u8> piece_ = std::vector<u8>(piece_size);
  std::string out_;
};

const u8* as_bytes(std::string_view text) { return reinterpret_cast<const u8*>(text.data()); }

std::string gunzip(std::string_view in, Sink sink) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  for (;;) {
    stream.next_in = as_bytes(in);
    stream.avail_in = static_cast<uInt>(std::min<std::size_t>(in.size(), 1 << 30));
    stream.next_out = sink.piece();
    stream.avail_out = Sink::piece_size;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) sink.fail();
    in.remove_prefix(static_cast<std::size_t>(stream.next_in - as_bytes(in)));
    sink.keep(Sink::piece_size - stream.avail_out);
    if (status != Z_STREAM_END) continue;
    if (in.find_first_not_of('\0') == std::string_view::npos) return sink.take();
    inflateReset(&stream);
  }
}

std::string unxz(std::string_view in, Sink sink) {
  lzma_stream stream{};
  if (lzma_stream_decoder(&stream, u64{2} << 30, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> guard(&stream, lzma_end);
  stream.next_in = as_bytes(in);
  stream.avail_in = in.size();
  for (lzma_ret status = LZMA_OK; status != LZMA_STREAM_END;) {
    stream.next_out = sink.piece();
    stream.avail_out = Sink::piece_size;
    status = lzma_code(&stream, LZMA_FINISH);
    if (status != LZMA_OK && status != LZMA_STREAM_END) sink.fail();
    sink.keep(Sink::piece_size - stream.avail_out);
  }
  return sink.take();
}

std::string unzstd(std::string_view bytes, Sink sink) {
  const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
  for (;;) {
    ZSTD_outBuffer out{sink.piece(), Sink::piece_size, 0};
    const std::size_t wanted = ZSTD_decompressStream(context.get(), &out, &in);
    if (ZSTD_isError(wanted) != 0) sink.fail();
    sink.keep(out.pos);
    if (in.pos == in.size && wanted == 0) return sink.take();
    if (in.pos == in.size && out.pos < out.size) sink.fail();
  }
}

std::string untar(std::string_view archive, const std::string& name) {
  constexpr std::size_t record = 512;
  std::optional<std::string_view> found;
  while (archive.size() >= record && archive[0] != '\0') {
    std::size_t size = 0;
    const std::string_view digits = trim(archive.substr(124, 12));
    std::from_chars(digits.data(), digits.data() + digits.size(), size, 8);
    if (size > archive.size() - record) throw InputError(name + ": the tar archive is cut short");
    const std::string_view path = archive.substr(0, 100);
    const bool is_macos_metadata = path.starts_with("._") || path.find("/._") != std::string_view::npos;
    if ((archive[156] == '0' || archive[156] == '\0') && !is_macos_metadata) {
      if (found) throw InputError(name + ": the tar archive holds several files; extract the one to read");
      found = archive.substr(record, size);
    }
    archive.remove_prefix(std::min(archive.size(), record + ceil_div(size, record) * record));
  }
  if (!found) throw InputError(name + ": the tar archive holds no file");
  return std::string(*found);
}

}  // namespace

std::string unpack(std::string bytes, const std::string& name, std::size_t limit) {
  if (bytes.starts_with("\x1f\x8b")) {
    bytes = gunzip(bytes, {name, "gzip", limit});
  } else if (bytes.starts_with("\xfd\x37zXZ")) {
    bytes = unxz(bytes, {name, "xz", limit});
  } else if (bytes.starts_with("\x28\xb5\x2f\xfd") || bytes.starts_with("\x50\x2a\x4d\x18")) {
    bytes = unzstd(bytes, {name, "zstd", limit});
  } else if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("BZh91AY")) {
    throw InputError(name + ": zip, xlsx and bzip2 files are not read; unpack it, or use gzip, xz or zstd");
  }
  const bool is_tar = bytes.size() >= 512 && bytes.compare(257, 5, "ustar"sv) == 0 && bytes[99] == '\0';
  return is_tar ? untar(bytes, name) : std::move(bytes);
}

}  // namespace congest
