#include "sim/support/files/decode.hpp"

#include <iconv.h>

#include <algorithm>
#include <optional>

#include "sim/support/errors.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(bytes.size() * 3, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return {};
  text.resize(text.size() - out_left);
  return text;
}

/// By the byte-order mark, or else by the zero bytes of a first letter that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.substr(2, 2) == "\0\0"sv && bytes[0] != '\0') return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

bool is_ascii(std::string_view bytes) {
  u8 all = 0;
  for (const char letter : bytes) all |= static_cast<u8>(letter);
  return all < 128;
}

/// Takes "\r\n", a lone "\r", and the "\r\r\n" of files that were converted twice.
void unify_line_ends(std::string& text) {
  std::size_t out = text.find('\r');
  if (out == std::string::npos) return;
  for (std::size_t in = out; in < text.size(); ++in) {
    if (text[in] != '\r') {
      text[out++] = text[in];
    } else if (text[in + 1] != '\n' && text.compare(in, 3, "\r\r\n") != 0) {
      text[out++] = '\n';
    }
  }
  text.resize(out);
}

void replace_no_break_spaces(std::string& text) {
  std::size_t out = 0;
  for (std::size_t in = 0; in < text.size(); ++in) {
    const bool found = text[in] == '\xc2' && text[in + 1] == '\xa0';
    text[out++] = found ? ' ' : text[in];
    if (found) ++in;
  }
  text.resize(out);
}

}  // namespace

std::string to_plain_text(std::string bytes, const std::string& name) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = to_utf8(bytes, encoding);
    if (!text)
      throw InputError(cat(name, ": not a text file, or ", encoding, " that is damaged or cut short"));
    bytes = std::move(*text);
  }
  const auto line_at = [&](std::size_t at) {
    return 1 + std::ranges::count(std::string_view(bytes).substr(0, at), '\n');
  };
  if (const auto zero = bytes.find('\0'); zero != std::string::npos)
    throw InputError(cat(name, ':', line_at(zero), ": a zero byte; this is not a text file"));
  if (!is_ascii(bytes)) {
    while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
    if (const std::size_t valid = utf8_prefix(bytes); valid < bytes.size()) {
      log::note(cat(name, ':', line_at(valid), ": not UTF-8, so the file is read as Latin-1 (Windows-1252)"));
      auto text = to_utf8(bytes, "WINDOWS-1252");
      if (!text) text = to_utf8(bytes, "ISO-8859-1");
      if (!text) throw InputError(name + ": cannot convert the text to UTF-8");
      bytes = std::move(*text);
    }
    replace_no_break_spaces(bytes);
  }
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(bytes);
  return bytes;
}

std::string read_text(const std::string& path, std::size_t limit) {
  const std::string name = path == "-" ? "stdin" : printable(path);
  return to_plain_text(unpack(read_bytes(path, limit), name, limit), name);
}

}  // namespace congest
