#pragma once

#include "sim/experiment/run/runner.hpp"

namespace congest::detail {

/// An experiment as a front end asks for it: a scenario, and what overrides it.
struct Request {
  std::string path;                 ///< Of the scenario. Empty if there is no file.
  std::optional<Setting> scenario;  ///< In place of a file.
  Overrides overrides;
  std::string stale;                ///< "keep", "redo", or empty to refuse stale runs.
  std::vector<std::string> loads;   ///< The files of protocols in Python.
  std::string program = "congest";  ///< As the user has called it.

  Experiment experiment(const Registry& registry) const;
  Session session(const Registry& registry, const Experiment& experiment) const;
  /// The files that it reads, besides those that the scenario names.
  std::vector<std::string> files() const;
};

}  // namespace congest::detail
