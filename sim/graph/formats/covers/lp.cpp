// The LP format of CPLEX, which Gurobi, SCIP, HiGHS, GLPK and PuLP write too.
#include <algorithm>
#include <map>
#include <optional>

#include "sim/graph/formats/covers/covering_model.hpp"
#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class LpTokens {
 public:
  explicit LpTokens(std::string_view text) : text_(text) { advance(); }

  /// Empty at the end of the text.
  std::string_view peek() const { return text_.substr(start_, end_ - start_); }
  std::size_t offset() const { return start_; }
  bool starts_line() const { return starts_line_; }
  bool is_indented() const { return start_ != 0 && text_[start_ - 1] != '\n'; }
  bool is_number() const { return starts_number(start_); }
  std::string_view take() {
    const std::string_view token = peek();
    advance();
    return token;
  }
  LpTokens ahead() const {
    LpTokens later = *this;
    later.advance();
    return later;
  }
  std::string_view after_next() const { return ahead().peek(); }

 private:
  bool starts_number(std::size_t at) const {
    return at < text_.size() && (std::isdigit(static_cast<u8>(text_[at])) != 0 || text_[at] == '.');
  }
  std::size_t skip(std::string_view letters, std::size_t from) const {
    return std::min(text_.find_first_not_of(letters, from), text_.size());
  }

  void advance() {
    starts_line_ = end_ == 0;
    for (start_ = skip(" \t", end_);
         start_ < text_.size() && (text_[start_] == '\n' || text_[start_] == '\\');) {
      start_ = skip(" \t", std::min(text_.find('\n', start_), text_.size() - 1) + 1);
      starts_line_ = true;
    }
    if (is_number()) {
      end_ = skip("0123456789.", start_);
      const std::size_t digits = end_ + (text_.compare(std::min(end_ + 1, text_.size()), 1, "-") == 0 ||
                                                 text_.compare(std::min(end_ + 1, text_.size()), 1, "+") == 0
                                             ? 2
                                             : 1);
      if (starts_number(digits) && (text_[end_] == 'e' || text_[end_] == 'E'))
        end_ = skip("0123456789", digits);
      return;
    }
    end_ = skip("<>=", start_);
    if (end_ == start_) end_ = std::min(text_.find_first_of(" \t\n+-<>=:\\*^", start_), text_.size());
    if (end_ == start_ && start_ < text_.size()) ++end_;
  }

  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  bool starts_line_ = true;
};

class Lp {
 public:
  explicit Lp(const Source& source) : source_(source), in_(source.text), model_(source) {}

  Draft read() && {
    if (in_.after_next() == ":")
      fail("this is the LP format of lp_solve, which is not read; have it write MPS");
    if (section() != Section::minimise && section() != Section::maximise) fail("expected Minimize");
    for (Section current = take_section(); current != Section::end; current = take_section())
      while (section() == Section::none) read_item(current);
    return std::move(model_).finish();
  }

 private:
  using Sense = CoveringModel::Sense;
  enum class Section : u8 { none, minimise, maximise, rows, bounds, integers, other, end };

  [[noreturn]] void fail(const std::string& cause) const { source_.fail(in_.offset(), cause); }
  [[noreturn]] void fail_expected(const char* what) const {
    fail(cat("expected ", what, ", but ",
             in_.peek().empty() ? "the file ends" : "found " + quote(in_.peek())));
  }

  /// The one that starts here.
  Section section() const {
    using enum Section;
    static const std::map<std::string, Section, std::less<>> words{
        {"minimize", minimise}, {"minimise", minimise}, {"minimum", minimise},  {"min", minimise},
        {"maximize", maximise}, {"maximise", maximise}, {"maximum", maximise},  {"max", maximise},
        {"subject", rows},      {"such", rows},         {"st", rows},           {"s.t.", rows},
        {"st.", rows},          {"bounds", bounds},     {"bound", bounds},      {"binary", integers},
        {"binaries", integers}, {"bin", integers},      {"general", integers},  {"generals", integers},
        {"gen", integers},      {"integer", integers},  {"integers", integers}, {"semi", other},
        {"semis", other},       {"sos", other},         {"end", end},           {"int", integers},
        {"ints", integers},     {"lazy", rows}};
    if (in_.peek().empty()) fail("the file ends before End");
    if (!in_.starts_line()) return none;
    const auto found = words.find(lowercase(in_.peek()));
    if (found == words.end()) return none;
    // A label or a variable may have the name of a section.
    const LpTokens next = in_.ahead();
    if (found->first == "lazy") return lowercase(next.peek()) == "constraints" ? rows : none;
    const bool is_known = model_.has_variable(in_.peek());
    const bool is_in_sum =
        has_begun_ && found->second != rows && !next.starts_line() && next.peek().find_first_of("+<>=") == 0;
    return next.peek() == ":" || is_in_sum || (is_known && (in_.is_indented() || found->first == "int"))
               ? none
               : found->second;
  }

  Section take_section() {
    const Section found = section();
    if (found == Section::maximise) model_.refuse(in_.offset(), "the objective is maximised");
    const std::string word = lowercase(in_.take());
    has_begun_ = true;
    if (word == "subject" || word == "such" || word == "lazy") in_.take();
    while (word == "semi" && !in_.starts_line() && !in_.peek().empty()) in_.take();
    return found;
  }

  void read_item(Section current) {
    if (current == Section::minimise) return read_objective();
    if (current == Section::rows) return read_row();
    if (current == Section::bounds) return read_bound();
    if (current == Section::other)
      model_.refuse(in_.offset(), cat(quote(in_.peek()), " is semi-continuous or in a special ordered set"));
    model_.make_integer(take_variable());
  }

  std::string take_label() {
    if (in_.after_next() != ":") return "";
    const std::string_view label = in_.take();
    in_.take();
    return std::string(label);
  }
  bool at_sense() const { return in_.peek().find_first_of("<>=") == 0; }
  Sense take_sense() {
    if (!at_sense()) fail_expected("<=, >= or =");
    const std::string_view mark = in_.take();
    return mark.find('>') != std::string_view::npos   ? Sense::at_least
           : mark.find('<') != std::string_view::npos ? Sense::at_most
                                                      : Sense::equal;
  }
  /// "-" or "".
  std::string take_sign() {
    bool is_negative = false;
    while (in_.peek() == "+" || in_.peek() == "-") is_negative ^= in_.take() == "-";
    return is_negative ? "-" : "";
  }
  double take_number() {
    const std::string sign = take_sign();
    const std::size_t offset = in_.offset();
    return model_.number(cat(sign, in_.take()), offset);
  }
  u32 take_variable() {
    if (in_.is_number() || in_.peek().empty() || in_.peek().find_first_of("+-<>=:*^[") == 0)
      fail_expected("a variable");
    const std::size_t offset = in_.offset();
    return model_.variable(in_.take(), offset);
  }
  std::string take_coefficient(bool is_first) {
    if (!is_first && in_.peek() != "+" && in_.peek() != "-") fail_expected("+ or -");
    const std::string sign = take_sign();
    return cat(sign, in_.is_number() ? in_.take() : "1");
  }

  void read_objective() {
    take_label();
    for (bool is_first = true; section() == Section::none; is_first = false) {
      const std::size_t offset = in_.offset();
      const std::string cost = take_coefficient(is_first);
      if (section() == Section::none && in_.peek() != "+" && in_.peek() != "-") {
        model_.set_cost(take_variable(), cost, offset);
      } else if (model_.number(cost, offset) != 0) {
        model_.refuse(offset, "the objective has a constant");
      }
    }
  }

  void read_row() {
    const std::size_t start = in_.offset();
    const u32 row = model_.add_row(take_label(), start);
    for (bool is_first = true; !at_sense(); is_first = false) {
      const std::size_t offset = in_.offset();
      const double coefficient = model_.number(take_coefficient(is_first), offset);
      model_.add_term(row, take_variable(), coefficient, offset);
    }
    model_.set_sense(row, take_sense());
    model_.set_limit(row, take_number());
  }

  void read_bound() {
    const std::size_t offset = in_.offset();
    std::optional<std::pair<double, Sense>> before;
    if (in_.is_number() || in_.peek() == "-" || in_.peek() == "+") before = {take_number(), take_sense()};
    const u32 variable = take_variable();
    if (before) {
      const auto [value, sense] = *before;
      model_.bound(variable,
                   sense == Sense::equal     ? sense
                   : sense == Sense::at_most ? Sense::at_least
                                             : Sense::at_most,
                   value, offset);
    }
    if (lowercase(in_.peek()) == "free") model_.bound(variable, Sense::equal, 0, offset);
    if (before && !at_sense()) return;
    const Sense sense = take_sense();
    model_.bound(variable, sense, take_number(), offset);
  }

  const Source& source_;
  LpTokens in_;
  CoveringModel model_;
  bool has_begun_ = false;
};

}  // namespace

bool starts_as_lp(std::string_view text) {
  LpTokens in(text.substr(0, 1 << 16));
  const std::string first = lowercase(in.take());
  if (first != "min" && first != "max" && !first.starts_with("minimi") && !first.starts_with("maximi"))
    return false;
  return in.starts_line() || in.peek() == ":" || in.after_next() == ":" ||
         text.find(">=") != std::string_view::npos;
}

Draft read_lp(const Source& source) { return Lp(source).read(); }

}  // namespace congest::formats
