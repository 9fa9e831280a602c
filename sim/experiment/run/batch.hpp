#pragma once

#include "sim/experiment/run/request.hpp"

namespace congest::detail {

/// Makes the runs of an experiment one after another, each with its trace and its file of outputs.
class Batch {
 public:
  Batch(const Experiment& experiment, const Session& session, const Request& request)
      : experiment_(experiment), session_(session), inputs_(request.files()) {}

  /// For the next run. With several, cover.txt becomes cover.mwhvc.txt, or cover.3.mwhvc.txt if a name can
  /// recur.
  std::string own_path(const std::string& path, const RunSpec& spec) const;
  /// Refuses a run whose files, with those further ones, would overwrite an input or each other.
  void protect(const RunSpec& spec, std::vector<std::string> outputs = {}) const;
  /// On the first rank it calls `report` before the outputs are written. `own_trace` is for a run whose
  /// scenario asks for no trace.
  Executed make(const RunSpec& spec, Loaded& loaded, const std::function<void(const Executed&)>& report = {},
                const std::string& own_trace = {});

 private:
  bool speaks() const { return session_.ranks == nullptr || session_.ranks->rank() == 0; }

  const Experiment& experiment_;
  const Session& session_;
  std::vector<std::string> inputs_;
  u64 made_ = 0;
};

}  // namespace congest::detail
