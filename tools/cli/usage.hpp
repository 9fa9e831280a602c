// The commands and flags as data, and what is made of them: the manual page and the shell's completion.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "sim/support/json.hpp"

namespace congest::cli {

struct FlagUsage {
  std::string name;   ///< "--seed", or "SCENARIO" for a positional argument.
  std::string value;  ///< "N" or "keep|drop"; empty for a switch.
  std::string help;
};

struct CommandUsage {
  std::string name;
  std::string summary;
  std::vector<FlagUsage> flags{};
};

struct Usage {
  std::string summary;
  std::string exit_status;
  std::vector<CommandUsage> commands{};
};

Usage usage();

void write_manual(std::ostream& out, const Usage& usage);
/// A script for bash and zsh. The catalogue is that of `list`.
void write_completion(std::ostream& out, const Usage& usage, const Json& catalogue);

}  // namespace congest::cli
