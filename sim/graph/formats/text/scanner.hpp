#pragma once

#include <algorithm>

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// Reads the formats that are lines of numbers. In all of them `%` and `#` start a comment.
class Scanner {
 public:
  /// With `letter_c`, so does a `c` at the start of a line.
  explicit Scanner(const Source& source, bool letter_c = false)
      : source_(source), at_(source.text.data()), end_(at_ + source.text.size()), letter_c_(letter_c) {}

  /// Whether the line has no more tokens.
  [[gnu::always_inline]] bool line_done() {
    if (at_digit()) return false;
    while (at_ != end_ && is_blank(*at_)) ++at_;
    return at_ == end_ || *at_ == '\n' || *at_ == '%' || *at_ == '#';
  }
  /// Moves to the next token, on this line or a later one. False at the end of the text.
  [[gnu::always_inline]] bool seek_token() {
    if (at_ != end_ && (*at_ == ' ' || *at_ == '\n')) ++at_;
    return at_digit() || seek_further();
  }
  /// From the start of a line, passes comment lines but not empty ones. False at the end of the text.
  bool seek_line();
  /// Moves to the start of the next line. Fails if this one has tokens left.
  void end_line();
  void skip_line();
  void move_to(std::size_t offset) { at_ = source_.text.data() + offset; }

  /// The next token of the line.
  std::string_view token(const char* what);
  [[gnu::always_inline]] u64 integer(const char* what) {
    if (line_done()) fail_missing(what);
    const char* const start = at_;
    const char* const limit = start + std::min<std::ptrdiff_t>(end_ - start, 18);
    const char* at = start;
    u64 value = 0;
    for (; at != limit && *at >= '0' && *at <= '9'; ++at) value = value * 10 + static_cast<u64>(*at - '0');
    at_ = at;
    return at_ == end_ || *at_ == ' ' || *at_ == '\n' ? value : unusual_integer(start, what);
  }
  /// An id from 1 to `count`, as an index from 0.
  [[gnu::always_inline]] u32 id(const char* what, u64 count) {
    const u64 value = integer(what);
    if (value - 1 >= count) fail_id(what, value, count);
    return static_cast<u32>(value - 1);
  }
  /// A header's count of things that are allocated at once.
  u32 count(const char* what);
  void weight(Draft& draft, u32 vertex);
  struct Number {
    std::string_view text;
    bool is_zero;
  };
  /// Any decimal number.
  Number number(const char* what);
  /// The same, where its value is not needed. Returns whether it is other than 0.
  bool skip_number(const char* what) { return !number(what).is_zero; }
  void edge_weight(Draft& draft, u32 edge, const char* what);

  /// Moves to the next token, and fails if the text ends after `done` of `due` things.
  void expect(const char* things, u64 done, u64 due) {
    if (!seek_token()) fail_short(things, done, due);
  }
  /// Fails if there is more data than the header's `due` things.
  void expect_end(const char* things, u64 due);

  std::size_t offset() const { return static_cast<std::size_t>(at_ - source_.text.data()); }
  /// Room to reserve for `wanted` items: no more than the rest of the text can hold.
  u64 at_most_left(u64 wanted) const { return std::min(wanted, static_cast<u64>(end_ - at_) / 2 + 1); }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }
  [[noreturn]] void fail_short(const char* things, u64 done, u64 due) const;

 private:
  bool at_digit() const { return at_ != end_ && *at_ >= '0' && *at_ <= '9'; }
  bool seek_further();
  static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v';
  }
  u64 unusual_integer(const char* start, const char* what);
  [[noreturn]] void fail_missing(const char* what) const;
  [[noreturn]] void fail_id(const char* what, u64 value, u64 count) const;

  const Source& source_;
  const char* at_;
  const char* end_;
  bool letter_c_;
};

}  // namespace congest::formats
