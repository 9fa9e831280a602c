// The one place where files, as people save them, become plain text.
#pragma once

#include <string>

namespace congest {

/// The limit on a file's size, also after decompression.
inline constexpr std::size_t largest_file = std::size_t{8} << 30;

/// Undoes gzip, xz, zstd or bzip2. Other bytes come back as they are.
std::string decompress(std::string bytes, const std::string& name, std::size_t limit = largest_file);
/// The same, and takes the one file out of a zip or tar archive.
std::string unpack(std::string bytes, const std::string& name, std::size_t limit = largest_file);

/// UTF-8 without a byte-order mark, with "\n" at the end of each line.
std::string to_plain_text(std::string bytes, const std::string& name);

/// Reads, unpacks and decodes a file, or standard input for "-".
std::string read_text(const std::string& path, std::size_t limit = largest_file);

}  // namespace congest
