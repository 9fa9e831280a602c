#include "sim/graph/formats/text/scanner.hpp"

#include <algorithm>

#include "sim/support/decimal.hpp"
#include "sim/support/system.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {

bool Scanner::seek_further() {
  while (line_done() || (letter_c_ && *at_ == 'c')) {
    if (at_ == end_) return false;
    skip_line();
  }
  return true;
}

bool Scanner::seek_line() {
  const char* start = at_;
  for (; line_done() && at_ != end_ && *at_ != '\n'; start = at_) skip_line();
  return start != end_;
}

void Scanner::end_line() {
  if (!line_done()) fail(cat("unexpected ", quote(token("")), " at the end of the line"));
  skip_line();
}

void Scanner::skip_line() {
  const std::size_t end = source_.text.find('\n', offset());
  at_ = end == std::string_view::npos ? end_ : source_.text.data() + end + 1;
}

std::string_view Scanner::token(const char* what) {
  if (line_done()) fail_missing(what);
  const char* const start = at_;
  while (at_ != end_ && !is_blank(*at_) && *at_ != '\n' && *at_ != '%' && *at_ != '#') ++at_;
  return {start, at_};
}

u64 Scanner::unusual_integer(const char* start, const char* what) {
  at_ = start;
  const std::string_view text = token(what);
  const auto number = Decimal::parse(text);
  // "1.000" may be a thousand written the German way, so a point is taken only in "3.0" and "1.5e3".
  const bool looks_grouped =
      text.size() > 4 && text[text.size() - 4] == '.' && text.find_first_of("eE") == std::string_view::npos;
  const auto value = number && !looks_grouped ? number->whole() : std::nullopt;
  if (!value) fail(cat("expected ", what, " as a whole number, but found ", quote(text)));
  return *value;
}

u32 Scanner::count(const char* what) {
  const u64 value = integer(what);
  return source_.allow(value, what, offset());
}

void Scanner::weight(Draft& draft, u32 vertex) {
  const std::string_view text = token("a weight");
  draft.set_weight(vertex, text, source_, offset());
}

void Scanner::edge_weight(Draft& draft, u32 edge, const char* what) {
  const std::string_view text = number(what).text;
  draft.add_edge_weight(edge, text, source_, offset());
}

Scanner::Number Scanner::number(const char* what) {
  const std::string_view text = token(what);
  const char* const end = text.data() + text.size();
  double value = 1;
  if (detail::read_double(text.substr(text.size() > 1 && text[0] == '+' ? 1 : 0), value).ptr != end)
    fail(cat("expected ", what, " as a number, but found ", quote(text)));
  return {text, value == 0};
}

void Scanner::expect_end(const char* things, u64 due) {
  if (seek_token()) fail(cat("more data than the header's ", grouped(due), ' ', things));
}

void Scanner::fail_short(const char* things, u64 done, u64 due) const {
  fail(cat("the file ends after ", grouped(done), " of the ", grouped(due), ' ', things,
           " that it announces"));
}

void Scanner::fail_missing(const char* what) const {
  fail(cat("expected ", what, ", but the ", at_ == end_ ? "file" : "line", " ends"));
}

void Scanner::fail_id(const char* what, u64 value, u64 count) const {
  fail(cat("expected ", what, " from 1 to ", count, ", but found ", value,
           value == 0 ? "; this format counts from 1" : ""));
}

}  // namespace congest::formats
