#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace congest::present {

/// Any text, so that LaTeX prints it without a package. A letter that pdfLaTeX lacks is given by its code.
std::string latex_text(std::string_view text);
/// The letters of the text that `latex_text` changes, each with what it becomes.
std::vector<std::pair<std::string, std::string>> latex_letters(std::string_view text);

/// In small type, as a paragraph below a table.
void write_latex_caption(std::ostream& out, const std::string& caption);
/// A table whose first row is its heading. Where it would not fit an article's page it is cut into several,
/// which repeat the heading and so many leading columns.
void write_fitted_latex(std::ostream& out, const std::vector<std::vector<std::string>>& rows,
                        const std::string& alignment, std::size_t leading);

}  // namespace congest::present
