#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/support/json.hpp"
#include "sim/support/stopwatch.hpp"
#include "sim/support/types.hpp"

namespace congest {

/// Calls visit(record, offset, length) for each whole line of a results.jsonl, and returns where they end.
/// What a crash leaves is passed over: a last line that was cut short, and lines with zero bytes. Any other
/// that is no record is an error.
u64 for_each_record(const std::string& path, const std::function<void(const Json&, u64, u64)>& visit);

/// A sweep's results.jsonl, held under a lock. In memory it keeps only where each run's record is.
class ResultsStore {
 public:
  using Filter = std::function<bool(const Json&)>;

  /// `keys` identifies the sweep's runs, in order. Refuses a folder that is in use, or has other results.
  /// Records for which `keeps` says no are removed, once the whole file has been read without an error.
  ResultsStore(const std::string& folder, const std::vector<u64>& keys, const Filter& keeps = {});

  const std::string& path() const { return path_; }
  bool has(u64 run) const { return lines_[run].length != 0; }
  u64 stored() const { return stored_; }
  u64 failed() const { return failed_; }

  /// Of a run that it has.
  Json record(u64 run) const;

  /// On a full disk it throws, and leaves no part of the record.
  void append(u64 run, const std::string& record, bool succeeded);
  /// Waits for the disk. `append` does so too, about once a second.
  void sync();
  /// Rewrites the file in the order of the runs, which an unbroken sweep would give too.
  void put_in_order();

 private:
  class Descriptor {
   public:
    Descriptor(const std::string& path, int flags);
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();
    int number;
  };
  struct Line {
    u64 offset = 0;
    u64 length = 0;
  };

  void index_existing(const std::string& folder, const std::vector<u64>& keys, const Filter& keeps);
  std::string text_of(const Line& line) const;
  void rewrite();

  std::string path_;
  Descriptor lock_;
  Descriptor file_;
  std::vector<Line> lines_;
  u64 size_ = 0;
  u64 stored_ = 0;
  u64 failed_ = 0;
  Stopwatch since_sync_;
};

}  // namespace congest
