#pragma once

#include <filesystem>

#include "sim/experiment/run/runner.hpp"
#include "sim/experiment/scenario/identity.hpp"

namespace congest {

/// The runs of a sweep, numbered by point, then repetition, then protocol.
class SweepRuns {
 public:
  SweepRuns(const Experiment& experiment, const Registry& registry);

  /// A hash of all that decides each run's result, the bytes of its input files included.
  const std::vector<u64>& keys() const { return keys_; }
  bool need_interpreter() const { return need_interpreter_; }
  /// What all ranks of a sweep must have alike.
  Possessions possessions() const;

  static constexpr const char* out_of_memory = "out of memory";
  struct Done {
    std::string record;  ///< Empty if the run was interrupted.
    bool succeeded = false;
    bool ran_out_of_memory = false;
  };
  /// Its protocol, point and seed.
  std::string name_of(u64 run) const;
  bool writes_files() const;
  /// Whether the scenario asks for a trace or outputs of this stored run that it would give, and the folder
  /// lacks.
  bool lacks_files(u64 run, const Json& record, const std::string& folder) const;
  /// Whatever goes wrong with the run becomes its record, except a FileError.
  Done make(u64 run, const Session& session, InstanceCache& cache, const std::string& folder) const;

 private:
  struct Input {
    u64 digest;
    std::filesystem::file_time_type changed;
  };
  /// Empty where none is wanted.
  struct Files {
    std::string trace;
    std::string outputs;
  };
  u64 point_of(u64 run) const;
  RunSpec spec_of(u64 run, const Point& point) const;
  Files files_of(u64 run, const std::string& folder) const;
  const Input& read_input(const std::string& path);
  void require_unchanged(const std::string& path) const;

  const Experiment& experiment_;
  std::vector<u64> first_run_;  ///< Per point.
  std::vector<Files> wanted_;   ///< Per point, as the scenario names them.
  std::vector<u64> keys_;
  std::map<std::string, Input> inputs_;  ///< By absolute path.
  Possessions files_;                    ///< The same, in the order of their first use.
  Hash programs_;
  bool need_interpreter_ = false;
};

}  // namespace congest
