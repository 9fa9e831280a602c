#include "sim/report/figures.hpp"

#include <cmath>
#include <filesystem>
#include <sstream>

#include "sim/present/table.hpp"
#include "sim/report/chart.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

constexpr std::size_t most_figures = 5000;

using Cells = std::vector<const Cell*>;

/// As the page has it: whole numbers in full, and others to that many digits.
std::string value_text(const Json& value, int digits) {
  if (!value.is_number()) return value.is_null() ? "" : printable(plain_text(value));
  if (value.is_number_unsigned()) return grouped(value.get<u64>());
  const double number = value.get<double>();
  const double size = std::abs(number);
  if (size >= 1e18 || (size != std::floor(size) && size < 1000)) return short_number(number, digits);
  const std::string rounded =
      short_number(size, std::max(digits, static_cast<int>(std::log10(size + 1)) + 1));
  const std::size_t point = rounded.find('.');
  return cat(
      number < 0 ? "-" : "", grouped(static_cast<u64>(parse_real(rounded).value_or(0))),
      point < rounded.find('e') && rounded.find('e') == std::string::npos ? rounded.substr(point) : "");
}

using NamedTexts = std::vector<std::pair<std::string, std::string>>;

NamedTexts table_files(const Contents& contents) {
  std::string alignment;
  std::vector<std::string> headings;
  for (const TableColumn& column : contents.columns) {
    const auto has_text = [&](const Cell& cell) { return column.value(cell).is_string(); };
    alignment += std::ranges::any_of(contents.cells, has_text) ? 'l' : 'r';
    headings.push_back(printable(column.heading));
  }
  Table table(alignment);
  table.add(headings);
  for (const Cell& cell : contents.cells) {
    std::vector<std::string> texts;
    texts.reserve(contents.columns.size());
    for (const TableColumn& column : contents.columns)
      texts.push_back(value_text(column.value(cell), column.digits));
    table.add(texts);
  }
  NamedTexts files;
  for (const auto& [name, style] :
       {std::pair{"table.tex", TableStyle::latex}, {"table.md", TableStyle::markdown}}) {
    std::ostringstream text;
    table.print(text, style);
    files.emplace_back(name, text.str());
  }
  return files;
}

/// Letters, digits and hyphens, which LaTeX and any file system take.
std::string slug(const std::string& text) {
  std::string name;
  for (const char letter : lowercase(text)) {
    const bool is_kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    if (is_kept || (!name.empty() && !name.ends_with('-'))) name += is_kept ? letter : '-';
  }
  name.resize(std::min<std::size_t>(name.size(), 150));
  return name.substr(0, name.find_last_not_of('-') + 1);
}

class Figures {
 public:
  explicit Figures(const Contents& contents) : contents_(contents) {
    const std::vector<std::string>& keys = contents.survey.swept;
    for (std::size_t key = 0; key < keys.size(); ++key) {
      const auto differs = [&](const Cell& cell) { return cell.point[key] != contents.cells[0].point[key]; };
      if (std::ranges::any_of(contents.cells, differs)) varied_.push_back(key);
    }
    for (const PlotChoice& plot : contents.plots) {
      if (plot.against || varied_.empty()) {
        add_slices(plot, plot.against);
      } else {
        for (const std::size_t key : varied_) add_slices(plot, key);
      }
    }
  }

  std::vector<std::pair<std::string, Chart>> by_name;

 private:
  /// Each other key is held at one value, so that no line mixes points.
  void add_slices(const PlotChoice& plot, std::optional<std::size_t> key) {
    std::map<std::string, std::size_t> places;
    std::vector<Cells> slices;
    for (const Cell& cell : contents_.cells) {
      if (plot.without.contains(cell.protocol) || !cell.band(plot.field)) continue;
      std::vector<Json> held = cell.point;
      if (key) held[*key] = nullptr;
      const auto [place, is_new] = places.try_emplace(to_line(held), slices.size());
      if (is_new) slices.emplace_back();
      slices[place->second].push_back(&cell);
    }
    if (by_name.size() + slices.size() > most_figures)
      throw InputError(cat(printable(contents_.survey.path), ": that would be more than ",
                           grouped(most_figures),
                           " figures; pick fewer with --plot, or with 'against' in the scenario's plots"));
    for (const Cells& cells : slices) add_figure(plot, key, cells);
  }

  void add_figure(const PlotChoice& plot, std::optional<std::size_t> key, const Cells& cells) {
    const std::vector<std::string>& keys = contents_.survey.swept;
    Chart chart{key ? contents_.key_labels[*key] : "", plot.label, plot.limit_label};
    chart.is_log = plot.field == valid_share ? plot.is_log.value_or(false) : plot.is_log;
    chart.starts_at_zero = plot.starts_at_zero;
    std::string name =
        cat(plot.field.substr(plot.field.starts_with("result.") ? 7 : 0), ' ', key ? keys[*key] : "");
    std::vector<std::string> notes;
    for (const std::size_t other : varied_) {
      if (other == key) continue;
      const Json& value = cells[0]->point[other];
      name += cat(' ', keys[other].substr(keys[other].rfind('.') + 1), ' ', plain_text(value));
      notes.push_back(cat(contents_.key_labels[other], " = ", value_text(value, 15)));
    }
    chart.note = join(notes, "; ");
    add_series(chart, plot, key, cells);
    name = slug(name).empty() ? "figure" : slug(name);
    std::string unique = name;
    for (int copy = 2; !names_.insert(unique).second; ++copy) unique = cat(name, '-', copy);
    by_name.emplace_back(unique, std::move(chart));
  }

  void add_series(Chart& chart, const PlotChoice& plot, std::optional<std::size_t> key,
                  const Cells& cells) const {
    const bool is_numeric =
        key && std::ranges::all_of(cells, [&](const Cell* cell) { return cell->point[*key].is_number(); });
    std::map<std::string, std::size_t> categories;
    const auto x_of = [&](const Cell& cell) {
      if (is_numeric) return cell.point[*key].get<double>();
      const auto [place, is_new] =
          categories.try_emplace(key ? value_text(cell.point[*key], 15) : "", categories.size());
      if (is_new) chart.categories.push_back(place->first);
      return static_cast<double>(place->second);
    };
    std::map<std::size_t, Chart::Series> by_protocol;
    for (const Cell* cell : cells) {
      Chart::Series& series =
          by_protocol
              .try_emplace(cell->protocol, Chart::Series{contents_.series_label(*cell), cell->protocol})
              .first->second;
      const auto limit = plot.shows_limit ? cell->band(plot.limit_field) : std::nullopt;
      series.points.push_back(
          {x_of(*cell), cell->band(plot.field).value(), limit ? std::optional(limit->most) : std::nullopt});
    }
    for (auto& [protocol, series] : by_protocol) {
      std::ranges::sort(series.points, {}, &Chart::Point::x);
      chart.series.push_back(std::move(series));
    }
  }

  const Contents& contents_;
  std::vector<std::size_t> varied_;  ///< The swept keys with several values.
  std::set<std::string> names_;
};

/// A table or a PDF has no mark of its own. It is taken for an earlier report's if that has left an SVG
/// beside it.
void require_all_replaceable(const Figures& figures, const NamedTexts& tables,
                             const std::filesystem::path& folder) {
  constexpr std::string_view advice = "choose another folder for --figures";
  for (const auto& [name, chart] : figures.by_name) {
    const std::filesystem::path svg = folder / (name + ".svg");
    require_replaceable(svg, is_own_svg, advice);
    require_replaceable(
        folder / (name + ".pdf"), [&](std::string_view /*text*/) { return exists(svg); }, advice);
  }
  const bool has_own_figure =
      std::ranges::any_of(std::filesystem::directory_iterator(folder), [](const auto& entry) {
        return entry.path().extension() == ".svg" && entry.is_regular_file() &&
               is_own_svg(first_bytes(entry.path()));
      });
  for (const auto& table : tables) {
    const auto is_own_table = [&](std::string_view start) {
      return has_own_figure ? start.starts_with(table.second.substr(0, 2)) : table.second.starts_with(start);
    };
    require_replaceable(folder / table.first, is_own_table, advice);
  }
}

}  // namespace

std::size_t write_figures(const Contents& contents, const std::string& folder, double millimetres) {
  const Figures figures(contents);
  const std::filesystem::path place = folder;
  make_folder(place);
  const NamedTexts tables = table_files(contents);
  require_all_replaceable(figures, tables, place);
  for (const auto& [name, text] : tables) {
    AtomicFile file(place / name);
    file.out() << text;
    file.commit();
  }
  std::set<std::string> uncovered;
  for (const auto& [name, chart] : figures.by_name) {
    const Drawing drawing = draw_chart(chart, millimetres * 72 / 25.4);
    AtomicFile svg(place / (name + ".svg"));
    write_svg(svg.out(), drawing);
    svg.commit();
    if (!can_write_pdf()) continue;
    AtomicFile pdf(place / (name + ".pdf"));
    for (const std::string& text : write_pdf(pdf.out(), drawing)) uncovered.insert(text);
    pdf.commit();
  }
  if (!can_write_pdf())
    log::warning("there is only SVG, since this build lacks cairo; install libcairo2-dev, and build again");
  for (const std::string& text : uncovered)
    log::warning(
        cat("the PDF's font, ", Drawing::font, ", lacks a letter of ", quote(text), "; the SVG has it"));
  return figures.by_name.size();
}

}  // namespace congest::present
