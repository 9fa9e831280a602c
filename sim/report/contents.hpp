// What a report shows, and under which names. The page and the figures both follow it.
#pragma once

#include "sim/present/observations.hpp"
#include "sim/present/tables/sheet.hpp"
#include "sim/report/cells.hpp"

namespace congest::present {

struct PlotChoice {
  std::string field;
  std::string label;
  std::string limit_field{};  ///< Empty if there is no dashed line.
  std::string limit_label{};
  bool starts_at_zero = true;
  bool shows_limit = true;
  std::optional<bool> is_log{};
  std::optional<std::size_t> against{};  ///< An axis. By default, each key that varies.
  std::set<std::size_t> without{};       ///< Protocols.
};

/// What plots run along: a swept key as it is, or a number from the runs.
struct PlotAxis {
  std::string name;
  std::set<std::size_t> keys;          ///< Those that it takes the place of.
  std::optional<Observations> runs{};  ///< For a number from the runs. Its groups are the cells.
};

struct TableColumn {
  std::string heading;
  std::function<Json(const Cell&)> value;  ///< Null for an empty cell.
  int digits = 4;
  std::string field{};  ///< Empty unless it sums up runs.
  std::string part{};   ///< Empty for their mean.
  bool tells_rows_apart = false;
};

class Contents {
 public:
  /// A name that the records lack is left out, and noted in `complaints`.
  Contents(Survey found, const ReportSpec& spec);
  Contents(const Contents&) = delete;
  Contents& operator=(const Contents&) = delete;

  /// Fills `cells`, in one pass over the records, which `also` sees too.
  void gather(const RecordVisitor& also);

  /// For a legend. It names the network if the protocols differ in theirs.
  std::string series_label(const Cell& cell) const;

  /// Of a swept key, an axis, a protocol or a field.
  std::string words_for(const std::string& name) const;
  Naming naming() const {
    return [this](const std::string& name) { return words_for(name); };
  }

  Survey survey;
  ReportSpec::Band band;
  bool is_wide;
  std::vector<PlotAxis> axes;                ///< The first are the swept keys.
  std::optional<std::size_t> axis_of_sizes;  ///< For graphs from memory, whose names say nothing.
  std::vector<PlotChoice> plots;
  std::vector<TableColumn> columns;
  std::vector<TableColumn> wide_columns;  ///< Each is a table of its own.
  std::vector<Cell> cells;
  std::string baseline;
  std::optional<Observations> paired;
  std::optional<Observations> fitted;  ///< Its groups are the cells.
  std::vector<std::string> complaints;

 private:
  std::string label(const std::string& name, const std::string& fallback) const;
  std::string field_label(const std::string& field) const;
  /// A result's field may go without "result.".
  std::string full_name(const std::string& field) const;
  bool has_field(const std::string& field) const;
  void complain(const Setting& name, std::string_view what, const std::vector<std::string>& known);
  std::vector<std::string> short_names(bool only_numeric) const;

  void read_labels(const std::vector<Setting>& labels);
  std::vector<std::string> known_columns() const;
  /// Returns its index.
  std::size_t add_axis(const Abscissa& abscissa);
  std::optional<std::size_t> axis_named(const Setting& name);
  void add_pairs(const Setting& name);
  void add_fit(const Setting& field, const std::optional<Setting>& against);
  /// Turns an InputError into a complaint at that place.
  void attempt(const Setting& place, const std::function<void()>& action);
  PlotChoice plot_of(const std::string& field) const;
  void add_default_plots();
  void add_plot(const ReportSpec::Plot& wanted);
  std::optional<TableColumn> column_named(const std::string& name);
  void add_default_columns();
  void add_columns(const std::vector<Setting>& names);

  bool has_default_columns_;
  std::map<std::string, std::string> labels_;
  std::set<std::string> fields_in_use_;
};

}  // namespace congest::present
