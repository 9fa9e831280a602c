#pragma once

#include <deque>

#include "sim/graph/formats/source.hpp"

namespace congest::formats {

/// The rows of a table as people and spreadsheets write it: fields parted by commas, semicolons, tabs,
/// bars or blanks, perhaps in quotes. Comments, empty rows and empty last fields are left out.
class Rows {
 public:
  explicit Rows(const Source& source);

  /// Moves to the next row. The fields stay valid as long as this object.
  bool next();
  const std::vector<std::string_view>& fields() const { return fields_; }
  std::size_t offset() const { return row_start_; }
  /// ' ' stands for any run of blanks.
  char separator() const { return separator_; }

 private:
  void cut(std::string_view line);
  std::string_view take_quoted(std::string_view& line);

  const Source& source_;
  char separator_ = ' ';
  std::size_t row_start_ = 0;
  std::size_t next_start_ = 0;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
};

bool is_digits(std::string_view text);

/// For a column of a table with semicolons. If it has a decimal comma, 2,5 becomes 2.5 and 4.000 becomes
/// 4000.
void read_decimal_commas(std::vector<std::string>& cells);

}  // namespace congest::formats
