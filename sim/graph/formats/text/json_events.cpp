#include "sim/graph/formats/text/json_events.hpp"

#include <istream>
#include <nlohmann/json.hpp>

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

}  // namespace

class JsonReader::Events final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit Events(JsonReader& reader) : reader_(reader), buffer_(reader.source_.text) {}

  void run() {
    std::istream stream(&buffer_);
    nlohmann::json::sax_parse(stream, this, nlohmann::json::input_format_t::json, true, true);
  }

  bool null() override { return value(Type::other, "null"); }
  bool boolean(bool flag) override { return value(Type::other, flag ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(Type::integer, cat(number)); }
  bool number_unsigned(number_unsigned_t number) override { return value(Type::integer, cat(number)); }
  bool number_float(number_float_t /*number*/, const string_t& text) override {
    return value(Type::real, text);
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
  TextBuffer buffer_;
};

void JsonReader::parse() { Events(*this).run(); }

void JsonReader::demand(bool holds, const char* expected, const std::string& text) const {
  if (!holds)
    fail(cat(keys_.empty() || keys_.back().empty() ? "this value" : quote(keys_.back()), " must be ",
             expected, ", not ", quote(text)));
}

}  // namespace congest::formats
