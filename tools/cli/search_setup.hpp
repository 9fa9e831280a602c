// What `stress` and `worst` share.
#pragma once

#include "sim/adversary/subject.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {

/// The flags of the command that are no keys of a scenario, with _ for -.
std::vector<Param> search_params(std::string_view command);

class SearchSetup {
 public:
  explicit SearchSetup(const Context& given);

  /// A limit, or that value if the user has set none.
  u64 limit(std::string_view name, u64 otherwise) const {
    return params.has(name) ? params.integer(name) : otherwise;
  }
  /// The scenario's own instance, before any posing.
  Instance own_instance() const;
  /// A `source` that is a name becomes the parameter, since vertices will be numbered anew.
  adversary::Subject subject_for(const Choice& choice, const Instance* own) const;
  /// The scenario's files.
  std::vector<std::string> inputs() const;

  const Context& context;
  Params params;
  Experiment experiment;
  Scenario scenario;
  adversary::Effort effort;
};

/// The vertices, weights and edges for a person to read, or nothing if they are too many.
std::vector<std::pair<std::string, std::string>> instance_lines(const adversary::Subject& subject,
                                                                const adversary::Case& given);
/// "congest run", with the files that it must load.
std::string run_command_text(const Arguments& arguments);
std::string shell_word(const std::string& word);

/// These give the reports as JSON, with their `text` for people.
Json stress_reports(const Context& context);
Json worst_report(const Context& context);

}  // namespace congest::cli
