#pragma once

#include <deque>
#include <optional>

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

struct Row {
  std::vector<std::string_view> fields;  ///< Without empty last ones.
  std::size_t offset = 0;
  std::size_t width = 0;  ///< With them.
  bool starts_quoted = false;
};

/// The rows of a table: CSV as in RFC 4180, the same with semicolons, tabs or bars, or fields parted by
/// blanks. It also takes R's \" in quotes, and Python's (0, 1) and {...} as one field. Comments and empty
/// rows are left out.
class Rows {
 public:
  /// Finds the separator, unless the user has named it.
  explicit Rows(const Source& source, bool has_percent_comments = true);
  Rows(const Source& source, char separator) : source_(source), separator_(separator) {}

  /// Moves to the next row. The fields stay valid as long as this object.
  bool next();
  const Row& row() const { return row_; }
  const std::vector<std::string_view>& fields() const { return row_.fields; }
  std::size_t offset() const { return row_.offset; }
  /// ' ' stands for any run of blanks.
  char separator() const { return separator_; }
  /// Up to that many of the coming rows, and none from a faulty one on.
  std::vector<Row> peek(std::size_t count) &;
  /// All coming rows, or of many some from each part of the file.
  std::vector<Row> sample() &;
  /// The fields that a line would have, were it a row.
  std::vector<std::string> fields_in(std::string_view line) const;

  /// Takes this row as the heading, below which # is data. Returns its names, after an empty one if the rows
  /// have names of their own, as R writes them.
  std::vector<std::string_view> take_heading();
  /// The same for a heading whose names the caller takes.
  void end_comments() { has_heading_ = true; }
  /// What was passed over but may have been data, or "".
  const std::string& doubt() const { return doubt_; }

 private:
  void prefer_blanks_if_they_explain();
  bool is_comment_mark(char letter) const {
    return letter == '#' || (letter == '%' && has_percent_comments_);
  }
  bool is_comment(std::string_view line);
  bool cut_simple_row();
  void cut_row();
  bool starts_remark(std::size_t field_start, char separator) const;
  std::string_view take_plain(char separator);
  std::string_view take_quoted(char separator);
  std::optional<std::size_t> closing_quote(char separator, bool by_backslash) const;
  std::size_t end_of_group() const;
  void skip_padding(char separator);
  bool ends_field(std::size_t at, char separator) const;

  const Source& source_;
  std::string_view text_ = source_.text;
  char separator_ = ' ';
  bool is_settled_ = true;
  bool has_percent_comments_ = true;
  bool has_heading_ = false;
  bool follows_number_ = false;  ///< The row before starts with one.
  std::size_t at_ = 0;
  Row row_;
  std::string doubt_;
  std::deque<std::string> unescaped_;
};

bool is_digits(std::string_view text);
/// Such as #DIV/0!
bool is_spreadsheet_error(std::string_view cell);
/// A column's name without what does not count: its case, blanks, _ and -.
std::string bare_name(std::string_view name);
/// The first column whose bare name is one of the words, tried in their order.
std::optional<std::size_t> find_column(const std::vector<std::string_view>& heading,
                                       std::initializer_list<std::string_view> words);

/// For a column of a table with semicolons. If it has a decimal comma, 2,5 becomes 2.5 and 4.000 becomes
/// 4000.
void read_decimal_commas(std::vector<std::string>& cells);

}  // namespace congest::formats
