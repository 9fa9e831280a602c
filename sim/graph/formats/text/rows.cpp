#include "sim/graph/formats/text/rows.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "sim/support/decimal.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

constexpr std::size_t rows_that_vote = 200;

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// How well a separator cuts the first rows. A heading counts as any row does, and so breaks a tie between
/// its separator and one that is only in the data.
struct Vote {
  Vote() = default;
  explicit Vote(const std::vector<Row>& rows) : seen(rows.size()) {
    std::map<std::size_t, std::size_t> by_width;
    for (const Row& row : rows) {
      // Blanks after another separator are padding.
      if (row.fields.size() < 2 || row.fields[0].ends_with(',') || row.fields[0].ends_with(';')) continue;
      ++cut;
      alike = std::max(alike, ++by_width[row.width]);
      if (Decimal::parse(row.fields[0]) && Decimal::parse(row.fields[1])) ++numeric;
      starts_empty = starts_empty || row.fields[0].empty() || row.fields[1].empty();
    }
  }
  auto strength() const { return std::pair(cut + alike, numeric == seen); }

  std::size_t seen = 0;
  std::size_t cut = 0;
  std::size_t alike = 0;
  std::size_t numeric = 0;
  bool starts_empty = false;
};

/// Tabs either part cells, which may be empty or hold blanks, or only align columns.
bool tabs_part_cells(const Vote& tabs, const Vote& blanks) {
  if (tabs.starts_empty && blanks.alike == blanks.seen) return false;
  if (blanks.numeric == blanks.seen && tabs.numeric == 0) return false;
  return tabs.cut == blanks.seen || tabs.strength() >= blanks.strength();
}

/// The names that stand both first and second in some row, as vertices do.
std::vector<std::string_view> names_at_both_ends(const std::vector<Row>& rows) {
  std::array<std::set<std::string_view>, 2> names;
  for (const Row& row : rows)
    for (std::size_t side = 0; side < 2 && side < row.fields.size(); ++side)
      names.at(side).insert(row.fields[side]);
  std::vector<std::string_view> both;
  std::ranges::set_intersection(names[0], names[1], std::back_inserter(both));
  return both;
}

}  // namespace

bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

void read_decimal_commas(std::vector<std::string>& cells) {
  // Empty unless it is a number whose points, if any, part thousands.
  const auto with_point = [](const std::string& cell) -> std::string {
    const std::size_t comma = std::min(cell.find(','), cell.size());
    std::string number;
    for (std::size_t at = 0; at < cell.size(); ++at) {
      if (cell[at] == '.' && (at >= comma || (comma - at) % 4 != 0)) return "";
      if (cell[at] != '.') number += cell[at] == ',' ? '.' : cell[at];
    }
    return Decimal::parse(number) ? number : "";
  };
  const auto has_comma = [&](const std::string& cell) {
    return cell.find(',') != std::string::npos && !with_point(cell).empty();
  };
  if (std::ranges::none_of(cells, has_comma)) return;
  for (std::string& cell : cells)
    if (std::string number = with_point(cell); !number.empty()) cell = std::move(number);
}

bool is_spreadsheet_error(std::string_view cell) {
  constexpr std::array errors{"#DIV/0!", "#N/A",   "#VALUE!", "#REF!",  "#NAME?",  "#NUM!",  "#NULL!",
                              "#SPILL!", "#CALC!", "#ERROR!", "#WERT!", "#BEZUG!", "#ZAHL!", "#NV"};
  return cell.starts_with('#') && std::ranges::find(errors, cell) != errors.end();
}

std::string bare_name(std::string_view name) {
  std::string bare = lowercase(name);
  std::erase_if(bare, [](char letter) { return letter == '_' || letter == ' ' || letter == '-'; });
  return bare;
}

std::optional<std::size_t> find_column(const std::vector<std::string_view>& heading,
                                       std::initializer_list<std::string_view> words) {
  std::vector<std::string> names(heading.size());
  std::ranges::transform(heading, names.begin(), bare_name);
  for (const std::string_view word : words)
    if (const auto found = std::ranges::find(names, word); found != names.end()) return found - names.begin();
  return {};
}

// In a tie the later wins, since a comma may be a decimal one and a blank part of a name.
Rows::Rows(const Source& source, bool has_percent_comments)
    : source_(source), separator_(source.options.separator), has_percent_comments_(has_percent_comments) {
  if (separator_ != 0) return;
  is_settled_ = false;
  std::map<char, Vote> votes;
  char best = ' ';
  for (const char candidate : std::string_view(" |,\t;")) {
    separator_ = candidate;
    const Vote& vote = votes[separator_] = Vote(peek(rows_that_vote));
    if (vote.cut != 0 && vote.strength() >= votes[best].strength()) best = separator_;
  }
  if (is_blank(best)) best = votes['\t'].cut != 0 && tabs_part_cells(votes['\t'], votes[' ']) ? '\t' : ' ';
  separator_ = best;
  is_settled_ = true;
  if (!is_blank(best) && votes[' '].cut != 0) prefer_blanks_if_they_explain();
}

/// The separator may be a letter of names that blanks part, as in "0,0 0,1".
void Rows::prefer_blanks_if_they_explain() {
  const char rival = separator_;
  const std::size_t by_rival = names_at_both_ends(peek(rows_that_vote)).size();
  separator_ = ' ';
  const std::vector<Row> rows = peek(rows_that_vote);
  const auto has_rival = [&](std::string_view name) {
    return name.substr(0, name.size() - 1).find(rival) != std::string_view::npos;
  };
  if (static_cast<std::size_t>(std::ranges::count_if(names_at_both_ends(rows), has_rival)) > by_rival) return;
  separator_ = rival;
  const auto has_two_such_names = [&](const Row& row) {
    return row.fields.size() >= 2 && has_rival(row.fields[0]) && has_rival(row.fields[1]);
  };
  if (std::ranges::all_of(rows, has_two_such_names))
    doubt_ = cat("took '", rival, "' as the separator; if it is a part of the names, say --separator blank");
}

std::vector<Row> Rows::sample() & {
  constexpr std::size_t parts = 8;
  constexpr std::size_t rows_per_part = 128;
  std::vector<Row> rows = peek(parts * rows_per_part);
  if (rows.size() < parts * rows_per_part) return rows;
  const std::size_t start = at_;
  rows.resize(rows_per_part);
  for (std::size_t part = 1; part < parts; ++part) {
    const std::size_t line_end = text_.find('\n', start + (text_.size() - start) / parts * part);
    at_ = line_end == std::string_view::npos ? text_.size() : line_end + 1;
    // A row may start within a quoted field, and then has another width.
    for (Row& row : peek(rows_per_part))
      if (row.width == rows[0].width && row.offset > rows.back().offset) rows.push_back(std::move(row));
  }
  at_ = start;
  return rows;
}

std::vector<std::string> Rows::fields_in(std::string_view line) const {
  const Source alone{line, ""};
  Rows rows(alone, separator_ == ' ' && line.find(',') != std::string_view::npos ? ',' : separator_);
  const std::vector<Row> found = rows.peek(1);
  return found.empty() ? std::vector<std::string>()
                       : std::vector<std::string>(found[0].fields.begin(), found[0].fields.end());
}

std::vector<Row> Rows::peek(std::size_t count) & {
  const auto before = std::tuple(at_, row_, doubt_);
  std::vector<Row> rows;
  try {
    while (rows.size() < count && next()) rows.push_back(row_);
  } catch (const ReadError&) {
    // Whoever reads on will meet it again.
  }
  std::tie(at_, row_, doubt_) = before;
  return rows;
}

std::vector<std::string_view> Rows::take_heading() {
  has_heading_ = true;
  std::vector<std::string_view> names = row_.fields;
  const std::vector<Row> below = peek(rows_that_vote);
  std::set<std::string_view> firsts;
  bool are_quoted = true;
  bool count_up = below.size() > 1;
  bool stand_out = false;
  for (const Row& row : below) {
    if (row.fields.size() != row_.width + 1 || !firsts.insert(row.fields[0]).second) return names;
    are_quoted = are_quoted && row.starts_quoted;
    count_up = count_up && row.fields[0] == cat(firsts.size());
    stand_out = stand_out || !parse_real(row.fields[1]);
  }
  if (!below.empty() && (are_quoted || (count_up && stand_out))) {
    names.insert(names.begin(), "");
  } else if (!below.empty()) {
    doubt_ =
        "the rows have one field more than the heading, and the first is taken as data; if it names the "
        "rows, start the heading with an empty name";
  }
  return names;
}

bool Rows::next() {
  follows_number_ = has_heading_ && !row_.fields.empty() && is_digits(row_.fields[0].substr(0, 1));
  row_.fields.clear();
  while (row_.fields.empty() && at_ < text_.size()) {
    row_.offset = at_;
    if (cut_simple_row()) return true;
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    if (is_comment(trim(text_.substr(at_, end - at_)))) {
      at_ = end + 1;
      continue;
    }
    cut_row();
    row_.width = row_.fields.size();
    while (!row_.fields.empty() && row_.fields.back().empty()) row_.fields.pop_back();
  }
  return !row_.fields.empty();
}

/// Most rows are only letters, digits and single separators. Returns false, and takes nothing, for any other.
bool Rows::cut_simple_row() {
  for (std::size_t start = at_, at = at_; at < text_.size(); ++at) {
    const char letter = text_[at];
    if (letter != separator_ && letter != '\n') {
      if ((letter >= '0' && letter <= 'z') || letter == '.' || letter == '-') continue;
      break;
    }
    if (at == start) break;
    row_.fields.push_back(text_.substr(start, at - start));
    start = at + 1;
    if (letter != '\n') continue;
    at_ = start;
    row_.width = row_.fields.size();
    row_.starts_quoted = false;
    return true;
  }
  row_.fields.clear();
  return false;
}

bool Rows::is_comment(std::string_view line) {
  if (line.empty() || (!is_comment_mark(line[0]) && !line.starts_with("//"))) return false;
  if (is_spreadsheet_error(line.substr(0, line.find_first_of(" \t,;|")))) return false;
  const bool reads_as_remark = line.size() < 2 || std::isalpha(static_cast<u8>(line[1])) == 0;
  if (separator_ == ' ' && doubt_.empty() && words_of(line).size() == row_.width &&
      (!reads_as_remark || (line[0] == '%' && is_digits(line.substr(1, 1)))))
    doubt_ =
        cat("the line ", quote(line), " is taken as a comment; if it is data, put its first name in quotes");
  if (separator_ == ' ' || line.find(separator_) == std::string_view::npos) return true;
  if (has_heading_ && !line.starts_with("# ")) return false;
  const bool is_data = has_heading_ && !follows_number_;
  if (doubt_.empty() && (has_heading_ || (!reads_as_remark && row_.width != 0)))
    doubt_ = cat("the line ", quote(line),
                 is_data ? " is taken as data, since it is below the heading" : " is taken as a comment");
  return !is_data;
}

void Rows::cut_row() {
  char separator = separator_;
  // Hand-edited lines in a file with tabs often have blanks instead.
  if (separator == '\t' && is_settled_ && text_.find_first_of("\t\n", at_) == text_.find('\n', at_))
    separator = ' ';
  skip_padding(separator);
  row_.starts_quoted = at_ < text_.size() && text_[at_] == '"';
  for (;;) {
    const bool is_quoted = at_ < text_.size() && text_[at_] == '"';
    row_.fields.push_back(is_quoted ? take_quoted(separator) : take_plain(separator));
    skip_padding(separator);
    if (at_ >= text_.size() || text_[at_] == '\n') break;
    if (separator == ' ' ? starts_remark(at_, separator) : text_[at_] != separator) {
      at_ = std::min(text_.find('\n', at_), text_.size());
      break;
    }
    if (separator != ' ') ++at_;
    skip_padding(separator);
  }
  ++at_;
}

/// Whether a comment runs from here to the end of the line. Within a cell it can only follow a number.
bool Rows::starts_remark(std::size_t field_start, char separator) const {
  if (!is_comment_mark(text_[at_])) return false;
  const std::string_view word = text_.substr(at_, text_.find_first_of(" \t\n", at_) - at_);
  if (is_spreadsheet_error(word)) return false;
  if (separator == ' ') return !has_heading_ || word.size() == 1;
  if (at_ == field_start) return separator == '\t' && !has_heading_ && word.size() == 1;
  return is_blank(text_[at_ - 1]) && (!has_heading_ || word == "#") &&
         Decimal::parse(trim(text_.substr(field_start, at_ - field_start)));
}

std::string_view Rows::take_plain(char separator) {
  const std::size_t start = at_;
  for (; at_ < text_.size(); ++at_) {
    const char letter = text_[at_];
    if ((letter == '(' || letter == '{') && (at_ == start || is_blank(text_[at_ - 1])) &&
        (letter == '{' || text_[start] == '(')) {
      at_ = std::max(end_of_group(), at_ + 1) - 1;
      continue;
    }
    if (letter == '\n' || letter == separator || (separator == ' ' && letter == '\t')) break;
    // A number is short, so a long cell need not be asked again and again.
    if ((letter == '#' || letter == '%') && separator != ' ' && at_ - start < 64 &&
        starts_remark(start, separator))
      break;
  }
  return trim(text_.substr(start, at_ - start));
}

/// Past the tuple or dictionary that starts here, or here if there is none.
std::size_t Rows::end_of_group() const {
  constexpr std::size_t longest_tuple = 256;
  if (text_[at_] == '{') {
    if (!text_.substr(at_).starts_with("{'")) return at_;
    const std::string_view rest = trim(text_.substr(at_, text_.find('\n', at_) - at_));
    if (!rest.ends_with('}')) source_.fail(at_, "a { is not closed at the end of its line");
    return at_ + rest.size();
  }
  const std::string_view rest = text_.substr(at_, longest_tuple);
  for (std::size_t length = 0, depth = 0; length < rest.size() && rest[length] != '\n';) {
    const char letter = rest[length++];
    if (letter == '(') ++depth;
    if (letter != ')' || --depth != 0) continue;
    return rest.substr(0, length).find(", ") != std::string_view::npos ? at_ + length : at_;
  }
  return at_;
}

void Rows::skip_padding(char separator) {
  while (at_ < text_.size() && (text_[at_] == ' ' || (text_[at_] == '\t' && separator != '\t'))) ++at_;
}

bool Rows::ends_field(std::size_t at, char separator) const {
  const std::size_t start = at;
  while (at < text_.size() && is_blank(text_[at]) && text_[at] != separator) ++at;
  if (at == text_.size() || text_[at] == '\n' || text_[at] == separator) return true;
  return at > start && (separator == ' ' || text_[at] == '#' || text_[at] == '%');
}

/// Empty if the field does not end there.
std::optional<std::size_t> Rows::closing_quote(char separator, bool by_backslash) const {
  for (std::size_t at = at_ + 1; at < text_.size() && (text_[at] != '\n' || separator != ' ' || has_heading_);
       ++at) {
    if (text_.compare(at, 2, by_backslash ? "\\\"" : "\"\"") == 0) {
      ++at;
    } else if (text_[at] == '"') {
      const bool may_be_escaped = !by_backslash && separator == ' ' && text_[at - 1] == '\\';
      return ends_field(at + 1, separator) && !may_be_escaped ? std::optional(at) : std::nullopt;
    }
  }
  return {};
}

std::string_view Rows::take_quoted(char separator) {
  std::optional<std::size_t> close = closing_quote(separator, false);
  const bool by_backslash = !close;
  if (by_backslash) close = closing_quote(separator, true);
  if (!close) source_.fail(at_, "a quote is not closed at the end of its field");
  const std::string_view inside = text_.substr(at_ + 1, *close - at_ - 1);
  at_ = *close + 1;
  if (inside.find('"') == std::string_view::npos) return trim(inside);
  std::string& field = unescaped_.emplace_back();
  for (std::size_t at = 0; at < inside.size(); ++at) {
    if (inside.compare(at, 2, by_backslash ? "\\\"" : "\"\"") == 0) ++at;
    field += inside[at];
  }
  return field;
}

}  // namespace congest::formats
