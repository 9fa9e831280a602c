// MPS, fixed or free, with names that have no blanks.
#include <algorithm>
#include <optional>

#include "sim/graph/formats/covers/covering_model.hpp"
#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class Mps {
 public:
  explicit Mps(const Source& source) : source_(source), model_(source) {}

  Draft read() && {
    for (std::size_t end = 0; offset_ < source_.text.size() && section_ != "endata"; offset_ = end + 1) {
      end = std::min(source_.text.find('\n', offset_), source_.text.size());
      const std::string_view line = source_.text.substr(offset_, end - offset_);
      words_ = words_of(line);
      if (words_.empty() || line[0] == '*') continue;
      drop_remark();
      starts_section(line) ? start_section() : read_line();
    }
    if (section_ != "endata") source_.fail(source_.text.size(), "the file ends before ENDATA");
    return std::move(model_).finish();
  }

 private:
  using Sense = CoveringModel::Sense;
  static constexpr u32 objective = std::numeric_limits<u32>::max();
  static constexpr u32 free_row = objective - 1;

  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset_, cause); }

  /// From the third field on, a $ starts a comment, unless a name starts so.
  void drop_remark() {
    for (std::size_t word = 2; word < words_.size(); ++word)
      if (words_[word].starts_with('$') && !rows_.contains(words_[word]) &&
          !model_.has_variable(words_[word]))
        words_.resize(word);
  }

  /// Some writers do not indent their data.
  bool starts_section(std::string_view line) const {
    if (line[0] == ' ' || line[0] == '\t') return false;
    if (section_ == "objsense") return !lowercase(line).starts_with("m");
    return words_.size() == 1 || section_.empty() || section_ == "name";
  }

  void start_section() {
    section_ = lowercase(words_[0]);
    const std::vector<std::string> known{"name", "objsense", "rows",   "columns",
                                         "rhs",  "ranges",   "bounds", "endata"};
    if (std::ranges::count(known, section_) == 0)
      model_.refuse(offset_, cat("there is a section ", quote(words_[0])));
    if (section_ == "objsense" && words_.size() > 1) read_line();
  }

  void read_line() {
    if (section_ == "objsense") {
      if (!lowercase(words_.back()).starts_with("min")) model_.refuse(offset_, "the objective is maximised");
    } else if (section_ == "rows") {
      read_row();
    } else if (section_ == "columns") {
      read_column();
    } else if (section_ == "rhs" || section_ == "ranges") {
      if (words_.size() % 2 == 1 && section_ == "rhs") require_one_set(words_[0]);
      for (std::size_t word = words_.size() % 2; word < words_.size(); word += 2) read_limit(word);
    } else if (section_ == "bounds") {
      read_bound();
    } else {
      fail("expected a section, such as ROWS");
    }
  }

  void read_row() {
    const std::string kind = lowercase(words_[0]);
    if (words_.size() != 2 || kind.size() != 1 || kind.find_first_of("ngle") != 0)
      fail("expected N, G, L or E, and the row's name");
    const u32 row = kind != "n"                           ? model_.add_row(std::string(words_[1]), offset_)
                    : std::exchange(has_objective_, true) ? free_row
                                                          : objective;
    if (!rows_.try_emplace(words_[1], row).second) fail(cat("a second row ", quote(words_[1])));
    if (kind != "n")
      model_.set_sense(row, kind == "g" ? Sense::at_least : kind == "l" ? Sense::at_most : Sense::equal);
  }

  u32 row_at(std::size_t word) const {
    const auto found = rows_.find(words_[word]);
    if (found == rows_.end()) fail(cat("there is no row ", quote(words_[word])));
    return found->second;
  }

  void read_column() {
    if (words_.size() == 3 && words_[1] == "'MARKER'") return void(in_integers_ = words_[2] == "'INTORG'");
    if (words_.size() % 2 == 0) fail("expected a variable, and then pairs of a row and a number");
    const u32 variable = model_.variable(words_[0], offset_);
    if (in_integers_) model_.make_integer(variable);
    for (std::size_t word = 1; word < words_.size(); word += 2) {
      const u32 row = row_at(word);
      if (row == objective) model_.set_cost(variable, words_[word + 1], offset_);
      if (row < free_row) model_.add_term(row, variable, model_.number(words_[word + 1], offset_), offset_);
    }
  }

  void require_one_set(std::string_view name) {
    if (right_side_.empty()) right_side_ = name;
    if (name != right_side_)
      fail(cat("a second right-hand side ", quote(name), "; a file holds one instance"));
  }

  void read_limit(std::size_t word) {
    const u32 row = row_at(word);
    const double value = model_.number(words_[word + 1], offset_);
    if (section_ == "ranges") model_.refuse(offset_, cat("the row ", quote(words_[word]), " has a range"));
    if (row == objective && value != 0) model_.refuse(offset_, "the objective has a constant");
    if (row < free_row) model_.set_limit(row, value);
  }

  void read_bound() {
    const std::string kind = lowercase(words_[0]);
    const bool is_upper = kind == "up" || kind == "ui";
    const bool has_value = is_upper || kind == "lo" || kind == "li" || kind == "fx" || words_.size() == 4 ||
                           (words_.size() == 3 && is_numeral(words_[2]) && !model_.has_variable(words_[2]));
    if (words_.size() < (has_value ? 3U : 2U) || words_.size() > 4)
      fail("expected the kind of bound, a variable and perhaps a number");
    const u32 variable = model_.variable(words_[words_.size() - (has_value ? 2 : 1)], offset_);
    if (kind == "bv" || kind == "ui" || kind == "li") model_.make_integer(variable);
    if (kind == "bv" || kind == "pl") return;
    const Sense sense = is_upper                       ? Sense::at_most
                        : kind == "lo" || kind == "li" ? Sense::at_least
                                                       : Sense::equal;
    model_.bound(variable, sense, has_value ? model_.number(words_.back(), offset_) : 0, offset_);
  }

  const Source& source_;
  CoveringModel model_;
  std::size_t offset_ = 0;
  std::vector<std::string_view> words_;
  std::string section_;
  std::string_view right_side_;
  std::unordered_map<std::string_view, u32> rows_;
  bool has_objective_ = false;
  bool in_integers_ = false;
};

}  // namespace

Draft read_mps(const Source& source) { return Mps(source).read(); }

}  // namespace congest::formats
