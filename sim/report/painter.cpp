#include <cmath>

#include "sim/report/chart.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

constexpr double small_type = 7;
constexpr double label_type = 8;
constexpr double line_height = 10;
constexpr double sample_length = 20;
constexpr std::size_t most_markers = 16;
constexpr u32 paper = 0xffffff;
constexpr u32 grid_grey = 0xe4e4e4;
constexpr u32 limit_grey = 0x555555;

u32 colour_of(const Chart::Series& series) { return SeriesStyle(series.style).colour; }
std::vector<double> dashes_of(const Chart::Series& series) { return SeriesStyle(series.style).dashes; }

/// Without what XML or cairo would refuse: control characters, and Unicode's noncharacters.
std::string drawable(std::string_view given) {
  static const std::vector<std::string> noncharacters = [] {
    std::vector<std::string> all;
    for (u32 code = 0xfdd0; code <= 0xfdef; ++code) all.push_back(utf8_of(code));
    for (u32 plane = 0; plane <= 16; ++plane)
      all.insert(all.end(), {utf8_of(plane << 16 | 0xfffe), utf8_of(plane << 16 | 0xffff)});
    return all;
  }();
  std::string text = printable(given.substr(0, utf8_prefix(given)));
  for (const std::string& refused : noncharacters)
    for (std::size_t at = text.find(refused); at != std::string::npos; at = text.find(refused, at))
      text.replace(at, refused.size(), "?");
  return text;
}

/// On one line, and cut in its middle until it fits, since names of files differ at either end.
std::string fitted(std::string_view given, double size, double room) {
  std::string text = drawable(given);
  if (text_width(text, size) <= room) return text;
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < text.size(); ++at)
    if ((text[at] & 0xc0) != 0x80) starts.push_back(at);
  for (std::size_t kept = std::min<std::size_t>(starts.size() / 2, 200); kept > 0; --kept) {
    std::string cut = cat(text.substr(0, starts[kept]), "…", text.substr(starts[starts.size() - kept]));
    if (text_width(cut, size) <= room) return cut;
  }
  return "…";
}

/// Broken at blanks.
std::vector<std::string> lines_of(const std::string& text, double size, double room) {
  std::vector<std::string> lines;
  for (const std::string_view word : words_of(text)) {
    const bool fits = !lines.empty() && text_width(cat(lines.back(), ' ', word), size) <= room;
    fits ? void(lines.back() += cat(' ', word)) : void(lines.emplace_back(word));
  }
  for (std::string& line : lines) line = fitted(line, size, room);
  return lines;
}

class Painter {
 public:
  Painter(const Chart& chart, double width)
      : chart_(chart),
        x_(chart.x_scale()),
        y_(chart.y_scale(chart.y_values(chart.shows_limit), chart.is_log())),
        drawing_{width} {
    const double plot_height = std::min(0.55 * width, 200.0);
    const std::vector<std::string> y_lines = lines_of(chart.y_label, label_type, plot_height + line_height);
    double widest = 0;
    for (const Scale::Tick& tick : y_.ticks()) widest = std::max(widest, text_width(tick.text, small_type));
    left_ = line_height * static_cast<double>(y_lines.size()) + widest + 8;
    right_ = width - 5;
    top_ = draw_legend() + 4;
    bottom_ = top_ + plot_height;
    double across = -line_height + label_type;
    for (const std::string& line : y_lines)
      drawing_.texts.push_back({line, {across += line_height, (top_ + bottom_) / 2}, label_type, 0.5, 90});
    draw_y_ticks();
    double down = draw_x_ticks();
    for (const std::string& line : lines_of(chart.x_label, label_type, right_ - left_))
      drawing_.texts.push_back({line, {(left_ + right_) / 2, down += line_height}, label_type, 0.5});
    down += 2;
    for (const std::string& line : lines_of(chart.caption, small_type, width - 4))
      drawing_.texts.push_back({line, {2, down += small_type + 2}, small_type});
    drawing_.height = down + 4;
    line({{left_, top_}, {left_, bottom_}, {right_, bottom_}}, Drawing::ink, 0.5);
    for (const auto layer :
         {&Painter::draw_spread, &Painter::draw_limit, &Painter::draw_fits, &Painter::draw_means})
      for (const Chart::Series& series : chart.series) (this->*layer)(series);
  }

  Drawing take() { return std::move(drawing_); }

 private:
  double x_at(double value) const { return left_ + x_.share(value) * (right_ - left_); }
  double y_at(double value) const {
    return bottom_ - std::clamp(y_.share(value), 0.0, 1.0) * (bottom_ - top_);
  }
  double x_at(const Chart::Series& series, const Chart::Point& point) const {
    return x_at(chart_.x_of(series, point));
  }
  std::optional<double> limit_at(const Chart::Point& point) const {
    return chart_.shows_limit ? point.limit : std::nullopt;
  }
  bool is_joined(const Chart::Series& series) const {
    return chart_.categories.empty() && series.points.size() > 1;
  }

  void line(std::vector<Spot> spots, u32 colour, double width, std::vector<double> dashes = {}) {
    drawing_.paths.push_back({std::move(spots), colour, width, std::move(dashes)});
  }

  void mark(const Chart::Series& series, Spot centre, bool is_hollow = false) {
    std::vector<Spot> spots = SeriesStyle(series.style).marker;
    const double size = is_hollow ? 0.85 : 1;
    for (Spot& spot : spots) spot = {centre[0] + size * spot[0], centre[1] + size * spot[1]};
    const u32 colour = colour_of(series);
    drawing_.paths.push_back({std::move(spots),
                              is_hollow ? colour : paper,
                              is_hollow ? 0.6 : 0.3,
                              {},
                              is_hollow ? paper : colour});
  }

  /// Series that share a spot take turns, so that lines which coincide show all their markers.
  void mark_some(const Chart::Series& series, const std::vector<Spot>& spots, bool is_hollow) {
    const std::size_t stride = is_joined(series) ? (spots.size() + most_markers - 1) / most_markers : 1;
    for (std::size_t index = 0; index < spots.size(); index += stride) {
      std::vector<const Chart::Series*> sharing;
      const auto is_there = [&](const Chart::Point& point) {
        const std::optional<double> y = is_hollow ? limit_at(point) : point.y.estimate;
        return y && std::hypot(x_at(point.x) - spots[index][0], y_at(*y) - spots[index][1]) < 0.5;
      };
      for (const Chart::Series& other : chart_.series)
        if (is_joined(other) && std::ranges::any_of(other.points, is_there)) sharing.push_back(&other);
      if (!is_joined(series) || sharing.at(index / stride % sharing.size()) == &series)
        mark(series, spots[index], is_hollow);
    }
  }

  /// Returns where it ends.
  double draw_legend() {
    Spot at{left_, small_type + 1};
    const auto entry = [&](const std::string& label) {
      const std::string text = fitted(label, small_type, right_ - left_ - sample_length);
      const double length = sample_length + text_width(text, small_type);
      if (at[0] > left_ && at[0] + length > right_) at = {left_, at[1] + line_height};
      drawing_.texts.push_back({text, {at[0] + sample_length, at[1]}, small_type});
      const double height = at[1] - 0.35 * small_type;
      const double start = std::exchange(at[0], at[0] + length + 8);
      return std::vector<Spot>{{start, height}, {start + sample_length - 3, height}};
    };
    bool has_limit = false;
    for (const Chart::Series& series : chart_.series) {
      const std::vector<Spot> ends = entry(series.label);
      line(ends, colour_of(series), 1.1, dashes_of(series));
      mark(series, {(ends[0][0] + ends[1][0]) / 2, ends[0][1]});
      has_limit |= std::ranges::any_of(
          series.points, [&](const Chart::Point& point) { return limit_at(point).has_value(); });
    }
    if (has_limit) line(entry(chart_.limit_label), limit_grey, 0.7, limit_dashes);
    for (const std::string& text : lines_of(chart_.note, small_type, right_ - left_))
      drawing_.texts.push_back({text, {left_, at[1] += line_height}, small_type});
    return at[1] + 2;
  }

  void draw_y_ticks() {
    for (const auto& [value, text] : y_.ticks()) {
      const double y = y_at(value);
      line({{left_, y}, {right_, y}}, grid_grey, 0.4);
      line({{left_ - 2, y}, {left_, y}}, Drawing::ink, 0.5);
      drawing_.texts.push_back({text, {left_ - 4, y + 0.35 * small_type}, small_type, 1});
    }
  }

  /// Returns where their texts end. Names that would touch stand upright, and numbers are thinned out.
  double draw_x_ticks() {
    const std::vector<Scale::Tick>& ticks = x_.ticks();
    const double room = (right_ - left_) / static_cast<double>(std::max<std::size_t>(ticks.size(), 1));
    const auto is_wide = [&](const Scale::Tick& tick) {
      return text_width(tick.text, small_type) + 3 > room;
    };
    const bool is_upright = !chart_.categories.empty() && std::ranges::any_of(ticks, is_wide);
    double end = bottom_ + 4 + small_type;
    double free_from = 0;
    for (const auto& [value, name] : ticks) {
      const std::string text = fitted(name, small_type, is_upright ? 100 : right_ - left_);
      const double x = x_at(value);
      const double length = text_width(text, small_type);
      const double half = (is_upright ? small_type : length) / 2;
      if (x - half < free_from) continue;
      free_from = x + half + (is_upright ? 0 : 2);
      line({{x, bottom_}, {x, bottom_ + 2}}, Drawing::ink, 0.5);
      if (is_upright) {
        drawing_.texts.push_back({text, {x + 0.35 * small_type, bottom_ + 4}, small_type, 1, 90});
        end = std::max(end, bottom_ + 4 + length);
      } else {
        drawing_.texts.push_back({text, {std::min(x, drawing_.width - half), end}, small_type, 0.5});
      }
    }
    return end + 1;
  }

  void draw_spread(const Chart::Series& series) {
    std::vector<Spot> above;
    std::vector<Spot> below;
    for (const Chart::Point& point : series.points) {
      above.push_back({x_at(series, point), y_at(point.y.high)});
      below.push_back({x_at(series, point), y_at(point.y.low)});
      if (!is_joined(series)) line({above.back(), below.back()}, colour_of(series), 0.9);
    }
    if (!is_joined(series) || above == below) return;
    above.insert(above.end(), below.rbegin(), below.rend());
    drawing_.paths.push_back({.spots = above, .fill = colour_of(series), .opacity = 0.16});
  }

  void draw_limit(const Chart::Series& series) {
    std::vector<Spot> spots;
    for (const Chart::Point& point : series.points)
      if (const auto limit = limit_at(point)) spots.push_back({x_at(series, point), y_at(*limit)});
    if (spots.empty()) return;
    if (is_joined(series)) line(spots, colour_of(series), 0.7, limit_dashes);
    for (const auto& [x, y] : is_joined(series) ? std::vector<Spot>() : spots)
      line({{x - 5.25, y}, {x + 5.25, y}}, colour_of(series), 0.7, limit_dashes);
    mark_some(series, spots, true);
  }

  void draw_fits(const Chart::Series& series) {
    for (const std::vector<Spot>& curve : series.fits) {
      std::vector<Spot> spots;
      for (const auto& [x, y] : curve)
        if (y_.share(y) >= 0 && y_.share(y) <= 1) spots.push_back({x_at(x), y_at(y)});
      if (spots.size() > 1) line(spots, colour_of(series), 0.8, fit_dashes);
    }
  }

  void draw_means(const Chart::Series& series) {
    std::vector<Spot> spots;
    spots.reserve(series.points.size());
    for (const Chart::Point& point : series.points)
      spots.push_back({x_at(series, point), y_at(point.y.estimate)});
    if (is_joined(series) && series.fits.empty()) line(spots, colour_of(series), 1.1, dashes_of(series));
    mark_some(series, spots, false);
  }

  const Chart& chart_;
  Scale x_;
  Scale y_;
  Drawing drawing_;
  double left_;
  double right_;
  double top_;
  double bottom_;
};

}  // namespace

Drawing draw_chart(const Chart& chart, double width) {
  if (chart.wants_log == true && !chart.can_be_log())
    log::warning(
        cat("the scale of ", quote(chart.y_label), " stays linear, since not all values are positive"));
  return Painter(chart, width).take();
}

}  // namespace congest::present
