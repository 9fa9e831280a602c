#include "sim/graph/formats/graphs/dot_tokens.hpp"

#include <algorithm>
#include <array>

#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

bool is_dot_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_dot_letter(char letter) {
  return std::isalpha(static_cast<u8>(letter)) != 0 || letter == '_' || static_cast<u8>(letter) >= 128;
}

}  // namespace

bool DotTokens::accept(std::string_view word) {
  if (!at(word)) return false;
  advance();
  return true;
}

void DotTokens::expect(std::string_view word) {
  if (!accept(word)) fail_syntax();
}

std::string DotTokens::take_id() {
  std::string id;
  do {
    if (!is_id_) fail_syntax();
    id += token_;
    advance();
  } while (accept("+"));
  return id;
}

void DotTokens::fail_syntax() const {
  source_.fail(start_,
               at("") ? "the file ends before the closing }" : "bad DOT syntax near " + quote(token_));
}

void DotTokens::skip_comments() {
  for (;;) {
    while (at_ < text_.size() && (text_[at_] == ' ' || text_[at_] == '\t' || text_[at_] == '\n')) ++at_;
    const std::string_view rest = text_.substr(at_);
    if (rest.starts_with("/*")) {
      const std::size_t end = rest.find("*/", 2);
      if (end == std::string_view::npos) source_.fail(at_, "a comment is not closed");
      at_ += end + 2;
    } else if (rest.starts_with("//") || rest.starts_with('#')) {
      at_ += std::min(rest.find('\n'), rest.size());
    } else {
      return;
    }
  }
}

void DotTokens::advance() {
  skip_comments();
  start_ = at_;
  token_.clear();
  is_id_ = at_ < text_.size();
  if (!is_id_ || read_numeral()) return;
  if (text_[at_] == '"') return read_string();
  if (text_[at_] == '<') return read_html();
  if (is_dot_letter(text_[at_])) return read_name();
  is_id_ = false;
  token_ =
      text_.substr(at_, text_.substr(at_).starts_with("--") || text_.substr(at_).starts_with("->") ? 2 : 1);
  at_ += token_.size();
}

void DotTokens::read_string() {
  for (++at_; at_ < text_.size() && text_[at_] != '"'; ++at_) {
    const char next = at_ + 1 < text_.size() ? text_[at_ + 1] : ' ';
    const bool escapes = text_[at_] == '\\' && (next == '"' || next == '\\' || next == '\n');
    if (!escapes || next == '\\') token_ += text_[at_];
    if (escapes && next != '\n') token_ += next;
    if (escapes) ++at_;
  }
  if (at_++ >= text_.size()) source_.fail(start_, "a string is not closed");
}

void DotTokens::read_html() {
  for (u64 depth = 0; at_ < text_.size();) {
    const char letter = text_[at_++];
    if (letter == '<') ++depth;
    if (letter == '>' && --depth == 0) return void(token_ = text_.substr(start_ + 1, at_ - start_ - 2));
  }
  source_.fail(start_, "a string is not closed");
}

bool DotTokens::read_numeral() {
  std::size_t end = at_ + (text_[at_] == '-' ? 1 : 0);
  bool has_digit = false;
  for (bool has_point = false; end < text_.size(); ++end) {
    if (!is_dot_digit(text_[end]) && (text_[end] != '.' || std::exchange(has_point, true))) break;
    has_digit = has_digit || text_[end] != '.';
  }
  if (!has_digit) return false;
  token_ = text_.substr(at_, end - at_);
  if (end < text_.size() && (is_dot_letter(text_[end]) || text_[end] == '.') && run_on_.empty())
    run_on_ = token_ + text_[end];
  at_ = end;
  return true;
}

void DotTokens::read_name() {
  while (at_ < text_.size() && (is_dot_letter(text_[at_]) || is_dot_digit(text_[at_]))) ++at_;
  token_ = text_.substr(start_, at_ - start_);
  constexpr std::array keywords{"node", "edge", "graph", "digraph", "subgraph", "strict"};
  const std::string lower = lowercase(token_);
  is_id_ = std::ranges::find(keywords, lower) == keywords.end();
  if (!is_id_) token_ = lower;
}

}  // namespace congest::formats
