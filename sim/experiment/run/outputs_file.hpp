#pragma once

#include "sim/graph/instance.hpp"
#include "sim/model/output_table.hpp"
#include "sim/support/files/files.hpp"

namespace congest {

/// A row per node, by the input's names: JSON Lines if the path ends in .jsonl, .ndjson or .json, else CSV.
class OutputsFile {
 public:
  /// Fails at once on a bad path. Nothing appears there before `write`.
  explicit OutputsFile(const std::string& path);
  void write(const OutputTable& table, const Instance& instance);

 private:
  AtomicFile file_;
  bool is_json_;
};

}  // namespace congest
