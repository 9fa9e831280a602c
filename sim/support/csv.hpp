#pragma once

#include <string>

namespace congest {

/// A user's text as a cell that stays text: quoted where needed, and never a formula in a spreadsheet.
std::string csv_text(std::string text);

}  // namespace congest
