// Reads hMETIS files and edge lists line by line, so that a rank need keep only its part. It takes only
// files that are plain enough to have one reading, and leaves all others, and all errors, to read_instance.
#pragma once

#include "sim/graph/formats/formats.hpp"

namespace congest::formats {

/// The file is not one that can be streamed, for the reason given.
struct NotPlain : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct StreamedFile {
  std::string format;
  Replay replay;  ///< Throws NotPlain. The edges of an edge list may repeat.
  std::optional<NumberSet> names{};
  ColumnRoles columns{};
};

/// `format` is empty unless the user named one. Throws NotPlain.
StreamedFile stream_file(const std::string& path, const std::string& format);

}  // namespace congest::formats
