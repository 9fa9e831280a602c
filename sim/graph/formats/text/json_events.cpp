#include "sim/graph/formats/text/json_events.hpp"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// Lets the parser read the text in place, and tells how far it has come.
class TextBuffer : public std::streambuf {
 public:
  explicit TextBuffer(std::string_view text) {
    char* begin = const_cast<char*>(text.data());
    setg(begin, begin, begin + text.size());
  }
  /// The parser looks one letter ahead.
  std::size_t offset() const {
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(gptr() - eback() - 1, 0));
  }
};

/// Past the string or comment that starts here, or else past the letter.
std::size_t past_item(std::string_view text, std::size_t at) {
  if (text[at] == '"') {
    for (++at; at < text.size() && text[at] != '"';) at += text[at] == '\\' ? 2U : 1U;
  } else if (text[at] == '/') {
    at = text.substr(at).starts_with("/*") ? std::min(text.find("*/", at + 2), text.size()) + 1
                                           : text.find('\n', at);
  }
  return std::min(at, text.size() - 1) + 1;
}

/// The text with a number of the same length for each NaN and Infinity, or "" if it has none.
std::string with_only_finite_numbers(std::string_view text) {
  if (text.find("NaN") == std::string_view::npos && text.find("Infinity") == std::string_view::npos)
    return "";
  std::string finite(text);
  for (std::size_t at = 0; at < text.size(); at = past_item(text, at))
    for (const std::string_view word : {"NaN", "Infinity"})
      if (text[at] == word[0] && text.substr(at).starts_with(word))
        finite.replace(at, word.size(), std::string_view("0.000000").substr(0, word.size()));
  return finite;
}

}  // namespace

std::vector<std::string_view> outermost_keys(std::string_view text,
                                             std::initializer_list<std::string_view> final_keys) {
  std::vector<std::string_view> keys;
  std::string_view last;
  i64 depth = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char letter = text[at];
    const std::size_t start =
        std::exchange(at, letter == '"' || letter == '/' ? past_item(text, at) : at + 1);
    depth += letter == '{' || letter == '[' ? 1 : letter == '}' || letter == ']' ? -1 : 0;
    if (letter == '"') last = text.substr(start + 1, at - start - 2);
    if (letter != ':' || depth != 1) continue;
    keys.push_back(last);
    if (std::ranges::count(final_keys, last) != 0) break;
  }
  return keys;
}

class JsonReader::Events final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit Events(JsonReader& reader)
      : reader_(reader),
        finite_(with_only_finite_numbers(reader.source_.text)),
        buffer_(finite_.empty() ? reader.source_.text : finite_) {}

  void run() {
    std::istream stream(&buffer_);
    nlohmann::json::sax_parse(stream, this, nlohmann::json::input_format_t::json, true, true);
  }

  bool null() override { return value(Type::other, "null"); }
  bool boolean(bool flag) override { return value(Type::other, flag ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(Type::integer, cat(number)); }
  bool number_unsigned(number_unsigned_t number) override { return value(Type::integer, cat(number)); }
  /// From the file itself, since the parser's text has the decimal point of the locale.
  bool number_float(number_float_t /*number*/, const string_t& text) override {
    const std::size_t start = buffer_.offset() - std::min(buffer_.offset(), text.size());
    return value(Type::real, std::string(reader_.source_.text.substr(start, text.size())));
  }
  bool string(string_t& text) override { return value(Type::string, text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Type::object, "{...}"); }
  bool start_array(std::size_t /*size*/) override { return open(Type::array, "[...]"); }
  bool end_array() override { return close(Type::array); }
  bool end_object() override { return close(Type::object); }
  bool key(string_t& name) override {
    constexpr std::size_t most_sections = 1000;
    here().keys_.back() = name;
    if (reader_.keys_.size() != 1) return true;
    if (std::ranges::count(reader_.sections_, name) != 0) reader_.fail(cat("a second field ", quote(name)));
    if (reader_.sections_.size() == most_sections)
      reader_.fail(cat("more than the limit of ", most_sections, " fields"));
    reader_.sections_.push_back(name);
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view text = error.what();
    const std::string_view cause =
        text.substr(text.find(text.find(": ") == std::string_view::npos ? "] " : ": ") + 2);
    here().fail(cat("bad JSON: ", printable(cause.substr(0, utf8_prefix(cause.substr(0, 120))))));
  }

 private:
  JsonReader& here() {
    reader_.offset_ = buffer_.offset();
    return reader_;
  }
  bool value(Type type, const std::string& text) {
    here().value(type, text);
    return true;
  }
  bool open(Type type, const std::string& text) {
    if (reader_.keys_.size() == deepest_nesting)
      here().fail(cat("values are nested deeper than the limit of ", deepest_nesting));
    value(type, text);
    reader_.keys_.emplace_back();
    return true;
  }
  bool close(Type type) {
    here().end(type);
    reader_.keys_.pop_back();
    return true;
  }

  JsonReader& reader_;
  std::string finite_;
  TextBuffer buffer_;
};

void JsonReader::parse() { Events(*this).run(); }

void JsonReader::demand(bool holds, const char* expected, const std::string& text) const {
  if (!holds)
    fail(cat(keys_.empty() || keys_.back().empty() ? "this value" : quote(keys_.back()), " must be ",
             expected, ", not ", quote(text)));
}

}  // namespace congest::formats
