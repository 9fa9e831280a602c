// Builds Settings from yaml-cpp's events. Its own nodes would take duplicate keys silently, and read 010
// as 8.
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <charconv>
#include <map>
#include <optional>
#include <sstream>

#include "sim/experiment/scenario/setting.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

constexpr std::size_t deepest = 32;
constexpr std::size_t most_values = 200'000;
constexpr std::size_t most_keys = 1000;
constexpr std::size_t longest_value = 4096;

/// YAML forbids tabs in indentation, but editors put them there.
std::string expand_indenting_tabs(std::string_view text) {
  std::string out;
  bool indenting = true;
  for (const char letter : text) {
    indenting = letter == '\n' || (indenting && (letter == ' ' || letter == '\t'));
    if (letter != '\t') {
      out += letter;
    } else {
      out += indenting ? "    " : " ";
    }
  }
  return out;
}

/// JSON writes a letter past U+FFFF as two escapes, which yaml-cpp refuses.
std::string join_surrogates(std::string_view text) {
  const auto escape_at = [&](std::size_t at, u32 least) {
    u32 code = 0;
    const std::string_view escape = text.substr(std::min(at, text.size()), 6);
    if (escape.size() == 6 && escape.starts_with("\\u"))
      std::from_chars(escape.data() + 2, escape.data() + 6, code, 16);
    return code - least < 0x400 ? std::optional(code - least) : std::nullopt;
  };
  std::string out;
  bool in_quotes = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto high = in_quotes ? escape_at(at, 0xD800) : std::nullopt;
    if (const auto low = high ? escape_at(at + 6, 0xDC00) : std::nullopt; high && low) {
      out += utf8_of(0x10000 + (*high << 10) + *low);
      at += 11;
      continue;
    }
    out += text[at];
    in_quotes = text[at] != '\n' && in_quotes != (text[at] == '"');
    if (in_quotes && text[at] == '\\' && at + 1 < text.size()) out += text[++at];
  }
  return out;
}

/// What is wrong with the quoted value that starts at or after `start`, or "". yaml-cpp lets one run to the
/// end of the file, or over the keys below it to the next quote, and so drops them without a word.
std::string fault_of_quote(std::string_view text, std::size_t start) {
  // Past any anchor or tag.
  while (start < text.size() && (text[start] == '&' || text[start] == '!'))
    start = text.find_first_not_of(" \n\r", text.find_first_of(" \n\r", start));
  if (start >= text.size() || (text[start] != '"' && text[start] != '\'')) return "";
  const char mark = text[start];
  const auto indent_at = [&](std::size_t line) { return text.find_first_not_of(' ', line) - line; };
  const std::size_t first_line = text.rfind('\n', start) + 1;
  for (std::size_t at = start + 1; at < text.size(); ++at) {
    if (mark == '"' ? text[at] == '\\' : text.substr(at, 2) == "''") {
      ++at;
    } else if (text[at] == mark) {
      return "";
    } else if (text[at] == '\n' && indent_at(at + 1) <= indent_at(first_line)) {
      const std::string_view line = trim(text.substr(at + 1, text.find('\n', at + 1) - at - 1));
      const std::string_view word = line.substr(0, line.find(' '));
      if (word.ends_with(':') || word == "-") break;
    }
  }
  return cat("the quote ", mark, " that opens here is not closed");
}

class Builder : public YAML::EventHandler {
 public:
  Builder(std::string_view text, const std::string& path)
      : text_(text), name_(printable(path)), folder_(path.substr(0, path.rfind('/') + 1)) {}

  Setting at(const YAML::Mark& mark, Setting::Type type = Setting::Type::nothing) const {
    return {type, "", cat(name_, ':', std::max(mark.line, 0) + 1), folder_};
  }
  Setting take() { return root_.value_or(at(YAML::Mark())); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(at(mark), anchor); }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) at(mark).fail("an alias cannot refer to a value that contains it");
    count(found->second, open_.size());
    add(found->second, YAML::NullAnchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    Setting value = at(mark, Setting::Type::scalar);
    if (const std::string fault = fault_of_quote(text_, static_cast<std::size_t>(mark.pos)); !fault.empty())
      value.fail("bad YAML: " + fault);
    if (text.size() > longest_value)
      value.fail(cat("a value is longer than the limit of ", longest_value, " bytes"));
    value.text = trim(text);
    add(std::move(value), anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(at(mark, Setting::Type::list), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(at(mark, Setting::Type::map), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Setting value;
    YAML::anchor_t anchor;
    std::optional<Setting> key;
  };

  void count(const Setting& value, std::size_t depth) {
    if (++values_ > most_values)
      value.fail(cat("the scenario has more than the limit of ", grouped(most_values), " values"));
    if (depth > deepest) value.fail(cat("values are nested deeper than the limit of ", deepest));
    for (const Setting& item : value.items) count(item, depth + 1);
  }

  void open(Setting value, YAML::anchor_t anchor) {
    count(value, open_.size());
    open_.push_back({std::move(value), anchor, {}});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    add(std::move(done.value), done.anchor);
  }

  void add(Setting value, YAML::anchor_t anchor) {
    if (value.items.empty() || anchor != YAML::NullAnchor) count(value, open_.size());
    if (anchor != YAML::NullAnchor) anchors_[anchor] = value;
    if (open_.empty()) {
      if (root_ && value.type != Setting::Type::nothing)
        value.fail("a second YAML document; a file holds one scenario");
      if (!root_) root_ = std::move(value);
      return;
    }
    Open& parent = open_.back();
    if (parent.value.type == Setting::Type::map && !parent.key) {
      if (value.type != Setting::Type::scalar) value.fail("a key must be a word");
      if (parent.value.items.size() == most_keys)
        value.fail(cat("a map has more than the limit of ", most_keys, " keys"));
      if (const Setting* first = parent.value.find(value.text))
        value.fail(cat("duplicate key ", quote(value.text), "; the first is at ", first->place));
      parent.key = std::move(value);
      return;
    }
    if (parent.key) {
      value.key = parent.key->text;
      value.place = parent.key->place;
      parent.key.reset();
    }
    parent.value.items.push_back(std::move(value));
  }

  std::string_view text_;
  std::string name_;
  std::string folder_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Setting> anchors_;
  std::optional<Setting> root_;
  std::size_t values_ = 0;
};

}  // namespace

Setting parse_yaml(std::string_view text, const std::string& path) {
  // yaml-cpp does not count a byte order mark in its positions.
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  const std::string prepared = join_surrogates(expand_indenting_tabs(text)) + '\n';
  Builder builder(prepared, path);
  std::istringstream stream(prepared);
  try {
    YAML::Parser parser(stream);
    // On some stray tokens yaml-cpp yields empty documents for ever.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents)
      if (documents == 3) builder.take().fail("bad YAML: stray text after the scenario");
  } catch (const YAML::Exception& error) {
    builder.at(error.mark).fail("bad YAML: " + printable(error.msg));
  }
  return builder.take();
}

}  // namespace congest
