#pragma once

#include <string>

#include "sim/support/files/decode.hpp"

namespace congest::formats {

struct InstanceText {
  std::string member;  ///< Its path, if it came out of an archive.
  std::string text;
};

/// Unpacks and decodes a file. Of an archive it takes the one instance among its files. `format` is empty
/// unless the user named one.
InstanceText instance_text(std::string bytes, const std::string& name, const std::string& format,
                           std::size_t limit = largest_file);

}  // namespace congest::formats
