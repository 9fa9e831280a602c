#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

#include "sim/present/palette.hpp"
#include "sim/report/drawing.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

constexpr std::string_view end_of_opening = R"(, Verdana, sans-serif" stroke-linejoin="round">
<rect width="100%" height="100%" fill="#ffffff"/>
)";

std::string hundredths(double value) { return short_number(std::round(value * 100) / 100, 9); }

std::string svg_colour(u32 colour) { return colour == Drawing::no_colour ? "none" : colour_text(colour); }

std::string xml_text(std::string_view text) {
  std::string out;
  for (const char letter : text)
    out += letter == '&' ? "&amp;" : letter == '<' ? "&lt;" : letter == '>' ? "&gt;" : cat(letter);
  return out;
}

void write_path(std::ostream& out, const Drawing::Path& path) {
  out << "<path d=\"";
  char command = 'M';
  for (const auto& [x, y] : path.spots)
    out << std::exchange(command, 'L') << hundredths(x) << ',' << hundredths(y);
  out << (path.fill == Drawing::no_colour ? "" : "Z") << "\" fill=\"" << svg_colour(path.fill) << '"';
  if (path.opacity != 1) out << " fill-opacity=\"" << hundredths(path.opacity) << '"';
  if (path.stroke != Drawing::no_colour)
    out << " stroke=\"" << svg_colour(path.stroke) << "\" stroke-width=\"" << hundredths(path.width) << '"';
  std::vector<std::string> dashes(path.dashes.size());
  std::ranges::transform(path.dashes, dashes.begin(), hundredths);
  if (!dashes.empty()) out << " stroke-dasharray=\"" << join(dashes, " ") << '"';
  out << "/>\n";
}

void write_text(std::ostream& out, const Drawing::Text& text) {
  const std::string x = hundredths(text.at[0]);
  const std::string y = hundredths(text.at[1]);
  out << "<text x=\"" << x << "\" y=\"" << y << "\" font-size=\"" << hundredths(text.size) << '"';
  if (text.anchor != 0) out << " text-anchor=\"" << (text.anchor == 1 ? "end" : "middle") << '"';
  if (text.degrees != 0)
    out << " transform=\"rotate(" << hundredths(-text.degrees) << ' ' << x << ' ' << y << ")\"";
  out << '>' << xml_text(text.text) << "</text>\n";
}

}  // namespace

double text_width(std::string_view text, double size) {
  double ems = 0;
  for (const char letter : text) {
    const auto is_among = [&](std::string_view letters) {
      return letters.find(letter) != std::string_view::npos;
    };
    if ((letter & 0xc0) == 0x80) continue;
    ems += is_among(" .,:;'|!ijlI")          ? 0.31
           : is_among("frt()[]-/")           ? 0.4
           : is_among("mwMW@%")              ? 0.98
           : is_among("=+<>#&")              ? 0.84
           : letter >= 'A' && letter <= 'Z'  ? 0.73
           : static_cast<u8>(letter) >= 0xe3 ? 1
                                             : 0.63;
  }
  return ems * size;
}

bool is_own_svg(std::string_view start) { return start.find(end_of_opening) != std::string_view::npos; }

void write_svg(std::ostream& out, const Drawing& drawing) {
  const std::string width = hundredths(drawing.width);
  const std::string height = hundredths(drawing.height);
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << "pt\" height=\"" << height
      << "pt\" viewBox=\"0 0 " << width << ' ' << height << "\" font-family=\"" << Drawing::font
      << end_of_opening;
  for (const Drawing::Path& path : drawing.paths) write_path(out, path);
  for (const Drawing::Text& text : drawing.texts) write_text(out, text);
  out << "</svg>\n";
}

}  // namespace congest::present
