// A picture in points, with y downward, and the files that it can become.
#pragma once

#include <array>
#include <iosfwd>
#include <string>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::present {

using Spot = std::array<double, 2>;

struct Drawing {
  static constexpr u32 no_colour = ~u32{0};
  static constexpr u32 ink = 0x000000;
  static constexpr const char* font = "DejaVu Sans";

  struct Path {
    std::vector<Spot> spots;
    u32 stroke = no_colour;  ///< 0xrrggbb.
    double width = 0;
    std::vector<double> dashes{};
    u32 fill = no_colour;  ///< A filled path is closed.
    double opacity = 1;    ///< Of the fill.
  };
  struct Text {
    std::string text;
    Spot at;             ///< On the baseline.
    double size;         ///< Of the font.
    double anchor = 0;   ///< The part of the text that is before `at`: 0, 0.5 or 1.
    double degrees = 0;  ///< Against the clock.
  };

  double width = 0;
  double height = 0;
  std::vector<Path> paths{};
  std::vector<Text> texts{};  ///< Over the paths.
};

/// A close estimate for Drawing::font, which is wider than the fonts that stand in for it.
double text_width(std::string_view text, double size);

void write_svg(std::ostream& out, const Drawing& drawing);
/// Whether a file that starts so is from `write_svg`.
bool is_own_svg(std::string_view start);

/// Whether this build has cairo.
bool can_write_pdf();
/// With its font embedded. Returns the texts with a letter that the font lacks.
std::vector<std::string> write_pdf(std::ostream& out, const Drawing& drawing);

}  // namespace congest::present
