// What a report shows, and under which names. The page and the figures both follow it.
#pragma once

#include "sim/experiment/scenario/report_spec.hpp"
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
  std::optional<std::size_t> against{};  ///< A swept key. By default, each.
  std::set<std::size_t> without{};       ///< Protocols.
};

struct TableColumn {
  std::string heading;
  std::function<Json(const Cell&)> value;  ///< Null for an empty cell.
  int digits = 4;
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

  Survey survey;
  std::vector<std::string> key_labels;
  std::vector<PlotChoice> plots;
  std::vector<TableColumn> columns;
  std::vector<Cell> cells;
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
