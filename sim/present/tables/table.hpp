#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace congest::present {

enum class TableStyle : char { text, csv, markdown, latex };

/// Text in aligned columns.
class Table {
 public:
  /// One letter per column: l for flush left, r for flush right.
  explicit Table(std::string alignment) : alignment_(std::move(alignment)) {}

  /// A remark follows the cells, and takes no part in the widths.
  void add(std::vector<std::string> cells, std::string remark = {}) {
    rows_.push_back({std::move(cells), std::move(remark)});
  }
  void print(std::ostream& out, const char* indent = "") const;
  /// The first row is the heading, and remarks get a column, `note`. For CSV the cells must be quoted
  /// already, since only the caller can tell a number from text.
  void print(std::ostream& out, TableStyle style, bool may_have_notes = true) const;
  /// As LaTeX that fits an article's page. Each part repeats so many columns. Remarks are left out.
  void print_fitted(std::ostream& out, std::size_t leading) const;

  std::string caption;  ///< Stands below, except in CSV.

 private:
  struct Row {
    std::vector<std::string> cells;
    std::string remark;
  };
  std::string alignment_;
  std::vector<Row> rows_;
};

}  // namespace congest::present
