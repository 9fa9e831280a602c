#include "sim/present/tables/latex.hpp"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cmath>
#include <map>
#include <ostream>

#include "sim/support/text.hpp"

namespace congest::present {
namespace {

/// Letters that pdfLaTeX has only in formulas, each followed by its spelling there.
constexpr std::string_view in_formulas =
    R"(α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta ι \iota )"
    R"(κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon )"
    R"(φ \varphi ϕ \phi χ \chi ψ \psi ω \omega Α \mathrm{A} Β \mathrm{B} Γ \Gamma Δ \Delta Ε \mathrm{E} )"
    R"(Ζ \mathrm{Z} Η \mathrm{H} Θ \Theta Ι \mathrm{I} Κ \mathrm{K} Λ \Lambda Μ \mathrm{M} Ν \mathrm{N} Ξ \Xi )"
    R"(Ο \mathrm{O} Π \Pi Ρ \mathrm{P} Σ \Sigma Τ \mathrm{T} Υ \Upsilon Φ \Phi Χ \mathrm{X} Ψ \Psi Ω \Omega )"
    R"(± \pm × \times · \cdot ÷ \div − - ∞ \infty √ \surd ≤ \le ≥ \ge ≠ \ne ≈ \approx ∼ \sim ∈ \in ∅ \emptyset )"
    R"(∪ \cup ∩ \cap ⊂ \subset ⊆ \subseteq ∑ \Sigma ∆ \Delta ℓ \ell ′ ' ∗ * ‖ \| ⌈ \lceil ⌉ \rceil ⌊ \lfloor )"
    R"(⌋ \rfloor → \to ← \gets ↔ \leftrightarrow ⁰ ^0 ¹ ^1 ² ^2 ³ ^3 ⁴ ^4 ⁵ ^5 ⁶ ^6 ⁷ ^7 ⁸ ^8 ⁹ ^9 ⁻ ^- ⁺ ^+ )"
    R"(ⁿ ^n ₀ _0 ₁ _1 ₂ _2 ₃ _3 ₄ _4 ₅ _5 ₆ _6 ₇ _7 ₈ _8 ₉ _9)";
/// Of the Latin letters below U+0180, those that LaTeX's default fonts lack.
constexpr std::string_view latin_without_font = "«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
constexpr std::string_view punctuation_with_font = "–—‘’“”†‡•€";

const std::map<std::string, std::string, std::less<>>& spellings() {
  static const auto all = [] {
    // A row that begins with [ or * would be taken for an option of the line break before it.
    std::map<std::string, std::string, std::less<>> made{{"\\", "\\textbackslash{}"},
                                                         {"~", "\\textasciitilde{}"},
                                                         {"^", "\\textasciicircum{}"},
                                                         {"<", "\\textless{}"},
                                                         {">", "\\textgreater{}"},
                                                         {"|", "\\textbar{}"},
                                                         {"[", "{[}"},
                                                         {"*", "{*}"},
                                                         {"…", "\\dots{}"}};
    for (const char letter : std::string_view("&%$#_{}")) made[cat(letter)] = cat('\\', letter);
    const std::vector<std::string_view> words = words_of(in_formulas);
    for (std::size_t index = 0; index + 1 < words.size(); index += 2)
      made[std::string(words[index])] = cat('$', words[index + 1], '$');
    return made;
  }();
  return all;
}

struct Letter {
  u32 code;
  std::string_view bytes;

  bool has_font() const {
    const auto is_among = [&](std::string_view letters) {
      return letters.find(bytes) != std::string_view::npos;
    };
    return (code >= ' ' && code < 0x7f) || (code >= 0xa0 && code < 0x180 && !is_among(latin_without_font)) ||
           is_among(punctuation_with_font) || spellings().contains(bytes);
  }
};

/// A byte that is not UTF-8 becomes a question mark.
std::vector<Letter> letters_of(std::string_view text) {
  std::vector<Letter> letters;
  while (!text.empty()) {
    const char* past = text.data();
    const u32 code = boost::locale::utf::utf_traits<char>::decode(past, text.data() + text.size());
    const bool is_sound = boost::locale::utf::is_valid_codepoint(code);
    const std::size_t size = is_sound ? static_cast<std::size_t>(past - text.data()) : 1;
    letters.push_back(is_sound ? Letter{code, text.substr(0, size)} : Letter{'?', "?"});
    text.remove_prefix(size);
  }
  return letters;
}

std::string spelled(const Letter& letter) {
  if (const auto found = spellings().find(letter.bytes); found != spellings().end()) return found->second;
  if (letter.has_font()) return std::string(letter.bytes);
  if (letter.code < 0xa0) return " ";
  const std::string digits = hex(letter.code | u64{1} << 32);
  // XeLaTeX and LuaLaTeX, which have that command, may have the letter too.
  return cat("{\\ifdefined\\Umathcode ", letter.bytes, "\\else(U+",
             digits.substr(digits.size() - (letter.code > 0xffff ? 6 : 4)), ")\\fi}");
}

// Measures in points, of an article in 10 pt with the table in \small.
constexpr double page_width = 345;
constexpr double between_columns = 8;
constexpr double widest_column = 100;
constexpr double most_lines = 42;

/// A little more than it takes in Computer Modern.
double width_of(std::string_view text) {
  double ems = 0;
  for (const Letter& letter : letters_of(text)) {
    const auto is_among = [&](std::string_view letters) {
      return letters.find(letter.bytes) != std::string_view::npos;
    };
    ems += !letter.has_font()                                             ? 5
           : is_among(" .,:;'ijl-")                                       ? 0.35
           : is_among("0123456789aceorstz/()")                            ? 0.52
           : is_among("mMW%@…")                                           ? 1.2
           : letter.code > 'a' && letter.code < 'z' && letter.code != 'w' ? 0.58
                                                                          : 0.85;
  }
  return 9 * ems;
}

class FittedTable {
 public:
  using Rows = std::vector<std::vector<std::string>>;

  /// Columns of text that are wider than that are wrapped, as far as their words allow.
  FittedTable(const Rows& rows, const std::string& alignment, double widest)
      : rows_(rows), alignment_(alignment) {
    for (std::size_t column = 0; column < alignment.size(); ++column) {
      double whole = 0;
      double longest_word = 0;
      for (const std::vector<std::string>& row : rows) {
        if (&row != rows.data()) whole = std::max(whole, width_of(row[column]));
        for (const std::string_view word : words_of(row[column]))
          longest_word = std::max(longest_word, width_of(word));
      }
      const double wrapped = std::ceil(std::clamp(longest_word, widest, widest_column));
      wraps_.push_back(alignment[column] == 'l' && whole > wrapped);
      widths_.push_back(wraps_.back() ? wrapped : std::max(whole, longest_word));
      if (whole != 0 || rows.size() == 1) used_.push_back(column);
    }
  }

  bool is_one_part() const {
    double width = 0;
    for (const std::size_t column : used_) width += room_of(column);
    return width <= page_width;
  }

  void write(std::ostream& out, std::size_t leading) const {
    out << "{\\small\\setlength{\\tabcolsep}{" << between_columns / 2 << "pt}\n";
    const auto first_other =
        std::ranges::lower_bound(used_.begin(), used_.end() - (used_.empty() ? 0 : 1), leading);
    for (auto next = first_other; next != used_.end();) {
      std::vector<std::size_t> columns(used_.begin(), first_other);
      columns.push_back(*next++);
      double width = 0;
      for (const std::size_t column : columns) width += room_of(column);
      while (next != used_.end() && (width += room_of(*next)) <= page_width) columns.push_back(*next++);
      std::size_t row = 1;
      do row = write_part(out, columns, row);
      while (row < rows_.size());
    }
    out << "}\n";
  }

 private:
  double room_of(std::size_t column) const { return widths_[column] + between_columns; }

  /// Broken at blanks, to be no wider than its column.
  std::string heading(std::size_t column) const {
    std::vector<std::string> lines;
    for (const std::string_view word : words_of(rows_[0][column])) {
      const bool fits = !lines.empty() && width_of(cat(lines.back(), ' ', word)) <= widths_[column];
      fits ? void(lines.back() += cat(' ', word)) : void(lines.emplace_back(word));
    }
    if (lines.size() < 2 || wraps_[column]) return cell(0, column);
    for (std::string& line : lines) line = latex_text(line);
    return cat("\\begin{tabular}[b]{@{}", alignment_[column], "@{}}", join(lines, "\\\\"), "\\end{tabular}");
  }

  std::string cell(std::size_t row, std::size_t column) const {
    const std::string& text = rows_[row][column];
    if (alignment_[column] == 'r' && text.size() > 1 && text[0] == '-')
      return "$-$" + latex_text(text.substr(1));
    if (!wraps_[column]) return latex_text(text);
    // A word that is too long, such as a path, may break anywhere.
    std::vector<std::string> words;
    for (const std::string_view word : words_of(text)) {
      words.push_back(width_of(word) <= widths_[column] ? latex_text(word) : "");
      if (!words.back().empty()) continue;
      for (const Letter& letter : letters_of(word)) words.back() += spelled(letter) + "\\allowbreak{}";
    }
    return cat("\\rightskip=0pt plus 1fil\\relax ", join(words, " "));
  }

  /// Returns the first row that is left.
  std::size_t write_part(std::ostream& out, const std::vector<std::size_t>& columns, std::size_t row) const {
    std::vector<std::string> cells;
    out << "\\par\\smallskip\\noindent\\begin{tabular}{";
    for (const std::size_t column : columns) {
      out << (wraps_[column] ? cat("p{", widths_[column], "pt}") : cat(alignment_[column]));
      cells.push_back(heading(column));
    }
    out << "}\n\\hline\n" << join(cells, " & ") << " \\\\\n\\hline\n";
    for (double lines = 0; row < rows_.size() && lines < most_lines; ++row) {
      double height = 1;
      for (std::size_t index = 0; index < columns.size(); ++index) {
        cells[index] = cell(row, columns[index]);
        if (wraps_[columns[index]])
          height = std::max(height,
                            std::ceil(1.2 * width_of(rows_[row][columns[index]]) / widths_[columns[index]]));
      }
      lines += height;
      out << join(cells, " & ") << " \\\\\n";
    }
    out << "\\hline\n\\end{tabular}\\par\n";
    return row;
  }

  const Rows& rows_;
  const std::string& alignment_;
  std::vector<double> widths_;
  std::vector<bool> wraps_;
  std::vector<std::size_t> used_;  ///< The columns that are not empty.
};

}  // namespace

std::string latex_text(std::string_view text) {
  std::string out;
  for (const Letter& letter : letters_of(text)) {
    if (letter.code == '-' && out.ends_with('-')) out += "{}";  // Or the two would make a dash.
    out += spelled(letter);
  }
  return out;
}

std::vector<std::pair<std::string, std::string>> latex_letters(std::string_view text) {
  std::map<std::string, std::string> changed;
  for (const Letter& letter : letters_of(text))
    if (spelled(letter) != letter.bytes) changed.emplace(letter.bytes, spelled(letter));
  return {changed.begin(), changed.end()};
}

void write_latex_caption(std::ostream& out, const std::string& caption) {
  if (!caption.empty())
    out << "\\par\\nopagebreak\\smallskip\\noindent{\\footnotesize\\raggedright " << latex_text(caption)
        << "\\par}\n";
}

void write_fitted_latex(std::ostream& out, const std::vector<std::vector<std::string>>& rows,
                        const std::string& alignment, std::size_t leading) {
  for (const double widest : {widest_column, 70.0, 45.0})
    if (const FittedTable table(rows, alignment, widest); table.is_one_part())
      return table.write(out, leading);
  FittedTable(rows, alignment, widest_column).write(out, leading);
}

}  // namespace congest::present
