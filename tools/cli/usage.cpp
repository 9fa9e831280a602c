#include "tools/cli/usage.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <ostream>

#include "sim/support/text.hpp"
#include "sim/support/version.hpp"

namespace congest::cli {
namespace {

std::string roff(const std::string& text) {
  std::string out = "\\&";
  for (const char letter : text)
    out += letter == '-' ? "\\-" : letter == '\\' ? "\\e" : std::string(1, letter);
  return out;
}

/// The shell expands the words of a completion, so only plain names are offered.
std::string names_in(const Json& entries) {
  std::vector<std::string> names;
  for (const Json& entry : entries)
    if (const std::string name = plain_text(entry["name"]);
        std::ranges::all_of(name, [](unsigned char letter) {
          return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
        }))
      names.push_back(name);
  return join(names, " ");
}

}  // namespace

void write_manual(std::ostream& out, const Usage& usage) {
  out << R"(.TH CONGEST 1 "" "congest )" << version() << "\"\n.SH NAME\ncongest \\- " << roff(usage.summary)
      << "\n.SH SYNOPSIS\n.B congest\n.I COMMAND\n.RI [ ARGUMENTS ]\n.SH COMMANDS\n";
  std::map<std::string, std::string> first_told;
  for (const CommandUsage& command : usage.commands) {
    out << ".SS " << command.name << '\n' << roff(command.summary) << ".\n";
    std::map<std::string, std::vector<std::string>> shared;
    for (const FlagUsage& flag : command.flags) {
      const auto [told, is_new] = first_told.try_emplace(flag.name + flag.help, command.name);
      if (!is_new && flag.name.starts_with('-')) {
        shared[told->second].push_back(flag.name);
        continue;
      }
      out << ".TP\n\\fB" << roff(flag.name) << "\\fR \\fI" << roff(flag.value) << "\\fR\n"
          << roff(flag.help) << '\n';
    }
    for (const auto& [other, names] : shared)
      out << ".PP\n.nh\n.na\nAs for \\fB" << other << "\\fR: " << roff(join(names)) << ".\n.ad\n.hy\n";
  }
  out << ".SH EXIT STATUS\n" << roff(usage.exit_status) << '\n';
}

void write_completion(std::ostream& out, const Usage& usage, const Json& catalogue) {
  const std::map<std::string, const char*> sections{{"--protocol", "protocols"},   {"--against", "protocols"},
                                                    {"--generator", "generators"}, {"--weights", "weights"},
                                                    {"--edge-weights", "weights"}, {"--format", "formats"}};
  std::string values;
  std::string flags;
  for (const CommandUsage& command : usage.commands) {
    std::vector<std::string> names{"--help"};
    for (const FlagUsage& flag : command.flags) {
      if (!flag.name.starts_with('-')) continue;
      names.push_back(flag.name);
      const auto section = sections.find(flag.name);
      if (section == sections.end() && flag.value.find('|') == std::string::npos) continue;
      const std::string line = cat("    *' ", flag.name, "') words='",
                                   section != sections.end() ? names_in(catalogue[section->second])
                                                             : join(split(flag.value, '|'), " "),
                                   "' ;;\n");
      if (values.find(line) == std::string::npos) values += line;
    }
    flags += cat("      ", command.name, ") words='", join(names, " "), "' ;;\n");
  }
  out << R"script(# Completion of congest's commands, flags and names. In zsh it needs compinit.
if [ -n "${ZSH_VERSION:-}" ]; then autoload -U +X bashcompinit && bashcompinit; fi
_congest() {
  local word=${COMP_WORDS[COMP_CWORD]} words='' listed=''
  case "$COMP_CWORD ${COMP_WORDS[COMP_CWORD - 1]}" in
    '1 '*) words=')script"
      << join(names_of(usage.commands), " ") << "' ;;\n"
      << "    '2 generate') words='" << names_in(catalogue["generators"]) << "' ;;\n"
      << "    '2 list') words='" << names_in(catalogue["protocols"]) << ' '
      << names_in(catalogue["generators"]) << "' ;;\n"
      << values << "  esac\n  if [[ $word == -* ]]; then\n    case ${COMP_WORDS[1]} in\n"
      << flags << R"script(    esac
  fi
  if [[ $word == *,* ]]; then listed=${word%,*},; fi
  # shellcheck disable=SC2207
  COMPREPLY=($(compgen -P "$listed" -W "$words" -- "${word##*,}"))
}
complete -o default -F _congest congest
)script";
}

}  // namespace congest::cli
