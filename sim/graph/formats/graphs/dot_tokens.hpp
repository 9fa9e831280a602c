#pragma once

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// The words of the DOT language.
class DotTokens {
 public:
  explicit DotTokens(const Source& source) : source_(source), text_(source.text) { advance(); }

  /// A name, a numeral or a string, and no keyword.
  bool at_id() const { return is_id_; }
  /// Takes a sign, or a keyword in any case, if it is next.
  bool accept(std::string_view word);
  bool at(std::string_view word) const { return !is_id_ && token_ == word; }
  void expect(std::string_view word);
  /// With the strings that + joins to it.
  std::string take_id();

  std::size_t offset() const { return start_; }
  /// The first numeral that runs into a letter, which parts it as Graphviz does, or "".
  const std::string& run_on() const { return run_on_; }
  [[noreturn]] void fail_syntax() const;

 private:
  void advance();
  void skip_comments();
  void read_string();
  void read_html();
  bool read_numeral();
  void read_name();

  const Source& source_;
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  std::string token_;  ///< Empty at the end of the text.
  bool is_id_ = false;
  std::string run_on_;
};

}  // namespace congest::formats
