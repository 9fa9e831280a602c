// Builds Settings from yaml-cpp's events. Its own nodes would take duplicate keys silently, and read 010
// as 8.
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <optional>
#include <sstream>

#include "sim/experiment/setting.hpp"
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

class Builder : public YAML::EventHandler {
 public:
  explicit Builder(const std::string& path)
      : name_(printable(path)), folder_(path.substr(0, path.rfind('/') + 1)) {}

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

  std::string name_;
  std::string folder_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Setting> anchors_;
  std::optional<Setting> root_;
  std::size_t values_ = 0;
};

}  // namespace

Setting parse_yaml(std::string_view text, const std::string& path) {
  Builder builder(path);
  std::istringstream stream(expand_indenting_tabs(text) + '\n');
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
