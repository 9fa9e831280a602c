// Everything here goes to standard error, which keeps standard output for results.
#pragma once

#include <string_view>

namespace congest::log {

void note(std::string_view text);
void warning(std::string_view text);
void error(std::string_view text);

/// Rewrites the line of progress, on a terminal only. An empty text removes it.
void status(std::string_view text);

/// Hides notes, warnings and progress.
void set_quiet(bool quiet);

}  // namespace congest::log
