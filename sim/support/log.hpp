// Everything here goes to standard error, which keeps standard output for results.
#pragma once

#include <functional>
#include <string_view>

#include "sim/support/types.hpp"

namespace congest::log {

enum class Level : u8 {
  quiet,   ///< Only errors.
  normal,  ///< Also warnings, notes and progress.
  verbose
};

/// Shown only at the level `verbose`.
void debug(std::string_view text);
void note(std::string_view text);
void warning(std::string_view text);
void error(std::string_view text);

/// Rewrites the line of progress, on a terminal only. An empty text removes it.
void status(std::string_view text);

void set_level(Level level);
/// The level `quiet`, or else `normal`.
void set_quiet(bool quiet);

/// Gives all that is not hidden to `take` instead: "debug", "note", "warning", "error" or "status", and the
/// text. It is called on any thread, one call at a time, and must not log. An empty function goes back to
/// standard error.
void redirect(std::function<void(std::string_view, std::string_view)> take);

}  // namespace congest::log
