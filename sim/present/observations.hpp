// One field of many runs, by point and protocol: what pairs and fits are made of.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>

#include "sim/support/json.hpp"

namespace congest::present {

/// Whether a column of results.csv has a swept key. Empty if not, and else the key.
std::string swept_key_in(const std::string& column);
/// The column that a name means. It may go without "result." or "point.", and a swept key by its last part.
/// Empty if there is none.
std::string column_meant(const std::string& name, const std::vector<std::string>& columns);

/// A number that runs are plotted or fitted against: a column, or as "1/NAME" its reciprocal.
struct Abscissa {
  /// Without a name it is the only swept key. Throws InputError.
  static Abscissa named(const std::string& name, const std::vector<std::string>& columns);
  /// As a user would write it.
  std::string name() const;
  bool operator==(const Abscissa&) const = default;

  std::string column;
  bool is_reciprocal = false;
};

class Observations {
 public:
  struct Run {
    std::string instance;  ///< The same for all protocols of a repetition.
    bool has_failed = false;
    std::optional<double> x{};
    std::optional<double> y{};  ///< Empty if the run has failed.
  };
  /// One protocol at one point.
  struct Group {
    std::vector<Json> point;  ///< By key.
    std::string protocol;     ///< Its label.
    std::vector<Run> runs{};

    std::optional<double> mean_x() const;
  };

  /// `columns` are those of results.csv. Throws InputError if the field is not among them.
  Observations(const std::vector<std::string>& columns, const std::string& y, Abscissa x = {});

  /// A record, or a row of results.csv as an object.
  void add(const Json& record);
  /// The record's, without runs.
  Group group_of(const Json& record) const;
  /// The keys that x follows from. The others are to be held at one value.
  std::set<std::size_t> keys_behind_x() const;
  /// Throws InputError unless some valid run has the field, and x if there is one.
  void require_numbers() const;

  std::string field;
  Abscissa abscissa;
  std::vector<std::string> keys;  ///< Those that are swept.
  std::vector<Group> groups;      ///< In the order of their first runs.

 private:
  std::map<std::string, std::size_t> places_;
};

}  // namespace congest::present
