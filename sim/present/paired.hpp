// All protocols of a repetition share its instance, so they are best compared in pairs.
#pragma once

#include "sim/present/observations.hpp"
#include "sim/present/spread.hpp"
#include "sim/present/tables/sheet.hpp"

namespace congest::present {

/// The label that is meant: itself, as NAME:K=V, or by a name that only one has. Throws InputError.
std::string baseline_among(const std::string& name, const std::vector<std::string>& labels);

class PairedComparison {
 public:
  /// One protocol against the baseline, at one point.
  struct Row {
    std::vector<Json> point;
    std::string protocol;
    Spread differences{};  ///< This minus the baseline.
    u64 wins = 0;          ///< This has the smaller value.
    u64 ties = 0;
    u64 losses = 0;
    u64 failed = 0;   ///< These pairs are left out, since a run failed,
    u64 lacking = 0;  ///< and these since one is missing, or lacks the field.

    /// The mean difference, the ends of its 95% interval, and the wins, ties and losses.
    std::vector<Sheet::Entry> entries() const;
  };

  /// Throws InputError if there is no such baseline, or the runs cannot be paired.
  PairedComparison(const Observations& runs, const std::string& baseline);

  /// Null for the baseline itself.
  const Row* find(const Observations::Group& group) const;
  /// Of Row::entries.
  std::vector<std::string> headings(const Naming& name) const;
  /// One sentence, and another if pairs were left out.
  std::string conclusion(const Naming& name) const;
  Sheet sheet(const Naming& name) const;

 private:
  std::string verdict_on(const std::string& protocol, const std::string& measure) const;

  std::string field_;
  std::vector<std::string> keys_;
  std::string baseline_;
  std::vector<std::string> protocols_;  ///< The others.
  std::vector<Row> rows_;
};

}  // namespace congest::present
