// What `stress` and `worst` share.
#pragma once

#include "sim/adversary/subject.hpp"
#include "sim/search/search.hpp"

namespace congest::present {

class SearchSetup {
 public:
  SearchSetup(const SearchRequest& given, const Registry& protocols);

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

  const SearchRequest& request;
  const Registry& registry;
  Params params;
  Experiment experiment;
  Scenario scenario;
  adversary::Effort effort;
};

/// The vertices, weights and edges for a person to read, or nothing if they are too many.
std::vector<std::pair<std::string, std::string>> instance_lines(const adversary::Subject& subject,
                                                                const adversary::Case& given);
/// The command `run` of the program that has the protocols, with the files that it must load.
std::string run_command_text(const SearchRequest& request);
std::string shell_word(const std::string& word);

}  // namespace congest::present
