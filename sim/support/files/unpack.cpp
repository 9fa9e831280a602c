// Each compressor is on its own library, since libarchive checks no gzip checksum, refuses zstd's long
// windows, and passes over a damaged later stream of bzip2.
#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>
#define ZLIB_CONST
#include <zlib.h>

#include <memory>

#include "sim/support/errors.hpp"
#include "sim/support/files/archive.hpp"
#include "sim/support/files/decode.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

const u8* as_bytes(std::string_view text) { return reinterpret_cast<const u8*>(text.data()); }

void gunzip(std::string_view in, Expansion& sink) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  for (;;) {
    stream.next_in = as_bytes(in);
    stream.avail_in = static_cast<uInt>(std::min<std::size_t>(in.size(), 1 << 30));
    stream.next_out = sink.piece();
    stream.avail_out = Expansion::piece_size;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) sink.fail();
    in.remove_prefix(static_cast<std::size_t>(stream.next_in - as_bytes(in)));
    sink.keep(Expansion::piece_size - stream.avail_out);
    if (status != Z_STREAM_END) continue;
    if (in.find_first_not_of('\0') == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

void unxz(std::string_view in, Expansion& sink) {
  lzma_stream stream{};
  if (lzma_stream_decoder(&stream, u64{2} << 30, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> guard(&stream, lzma_end);
  stream.next_in = as_bytes(in);
  stream.avail_in = in.size();
  for (lzma_ret status = LZMA_OK; status != LZMA_STREAM_END;) {
    stream.next_out = sink.piece();
    stream.avail_out = Expansion::piece_size;
    status = lzma_code(&stream, LZMA_FINISH);
    if (status != LZMA_OK && status != LZMA_STREAM_END) sink.fail();
    sink.keep(Expansion::piece_size - stream.avail_out);
  }
}

void unzstd(std::string_view bytes, Expansion& sink) {
  const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_DCtx_setParameter(context.get(), ZSTD_d_windowLogMax,
                         ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
  for (;;) {
    ZSTD_outBuffer out{sink.piece(), Expansion::piece_size, 0};
    const std::size_t wanted = ZSTD_decompressStream(context.get(), &out, &in);
    if (ZSTD_getErrorCode(wanted) == ZSTD_error_memory_allocation)
      sink.fail("needs a window that is larger than the free memory");
    if (ZSTD_isError(wanted) != 0) sink.fail();
    sink.keep(out.pos);
    if (in.pos == in.size && wanted == 0) return;
    if (in.pos == in.size && out.pos < out.size) sink.fail();
  }
}

bool is_zstd(std::string_view bytes) {
  const bool is_skippable =
      bytes.size() >= 8 && (bytes[0] & 0xF0) == 0x50 && bytes.substr(1, 3) == "\x2a\x4d\x18";
  return is_skippable || bytes.starts_with("\x28\xb5\x2f\xfd");
}

bool is_bzip2(std::string_view bytes) {
  return bytes.size() >= 10 && bytes.starts_with("BZh") &&
         (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 2) == "\x17\x72");
}

}  // namespace

void bunzip2(std::string_view bytes, Expansion& out) {
  while (bytes.find_first_not_of('\0') != std::string_view::npos) {
    bz_stream stream{};
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
    const std::unique_ptr<bz_stream, int (*)(bz_stream*)> guard(&stream, BZ2_bzDecompressEnd);
    for (int status = BZ_OK; status != BZ_STREAM_END;) {
      stream.next_in = const_cast<char*>(bytes.data());
      stream.avail_in = static_cast<unsigned>(std::min<std::size_t>(bytes.size(), 1 << 30));
      stream.next_out = reinterpret_cast<char*>(out.piece());
      stream.avail_out = Expansion::piece_size;
      status = BZ2_bzDecompress(&stream);
      bytes.remove_prefix(static_cast<std::size_t>(stream.next_in - bytes.data()));
      const bool is_cut_short = status == BZ_OK && bytes.empty() && stream.avail_out != 0;
      if (is_cut_short || (status != BZ_OK && status != BZ_STREAM_END)) out.fail();
      out.keep(Expansion::piece_size - stream.avail_out);
    }
  }
}

std::string decompress(std::string bytes, const std::string& name, std::size_t limit) {
  const auto by = [&](const char* method, void (*expand)(std::string_view, Expansion&)) {
    return Expansion::of(bytes.size(), name, method, limit, [&](Expansion& out) { expand(bytes, out); });
  };
  if (bytes.starts_with("\x1f\x8b")) return by("gzip", gunzip);
  if (bytes.starts_with("\xfd\x37zXZ")) return by("xz", unxz);
  if (is_zstd(bytes)) return by("zstd", unzstd);
  if (is_bzip2(bytes)) return by("bzip2", bunzip2);
  if (bytes.starts_with("7z\xbc\xaf") || bytes.starts_with("Rar!\x1a"))
    throw InputError(name + ": 7z and rar archives are not read; extract the file");
  return bytes;
}

std::string unpack(std::string bytes, const std::string& name, std::size_t limit) {
  bytes = decompress(std::move(bytes), name, limit);
  if (!is_archive(bytes)) return bytes;
  const std::vector<std::string> paths = without_documents(archive_members(bytes, name));
  if (paths.size() > 1) fail_several_members(name, paths);
  return decompress(archive_member(bytes, name, paths[0], limit), name, limit);
}

}  // namespace congest
