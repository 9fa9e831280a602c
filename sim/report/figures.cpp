#include "sim/report/figures.hpp"

#include <filesystem>

#include "sim/report/slices.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

constexpr std::size_t most_figures = 5000;

using NamedTexts = std::vector<std::pair<std::string, std::string>>;

/// The long table stays in one piece, for papers that scale or turn it.
NamedTexts table_files(const std::vector<ReportTable>& tables, bool is_wide) {
  NamedTexts files;
  for (const ReportTable& table : tables) {
    files.emplace_back(table.name + ".tex", table.latex(is_wide || table.is_finding));
    files.emplace_back(table.name + ".md", table.markdown());
  }
  return files;
}

std::vector<Chart> charts_of(const Contents& contents) {
  Slices slices(contents);
  if (slices.all().size() > most_figures)
    throw InputError(cat(printable(contents.survey.path), ": that would be more than ", grouped(most_figures),
                         " figures; pick fewer with --plot, or with 'against' in the scenario's plots"));
  std::vector<Chart> charts;
  for (const Slices::Slice& slice : slices.all()) charts.push_back(slices.chart_of(slice));
  return charts;
}

/// A table or a PDF has no mark of its own. It is taken for an earlier report's if that has left an SVG
/// beside it.
void require_all_replaceable(const std::vector<Chart>& charts, const NamedTexts& tables,
                             const std::filesystem::path& folder) {
  constexpr std::string_view advice = "choose another folder for --figures";
  for (const Chart& chart : charts) {
    const std::filesystem::path svg = folder / (chart.name + ".svg");
    require_replaceable(svg, is_own_svg, advice);
    require_replaceable(
        folder / (chart.name + ".pdf"), [&](std::string_view /*text*/) { return exists(svg); }, advice);
  }
  const bool has_own_figure =
      std::ranges::any_of(std::filesystem::directory_iterator(folder), [](const auto& entry) {
        return entry.path().extension() == ".svg" && entry.is_regular_file() &&
               is_own_svg(first_bytes(entry.path()));
      });
  for (const auto& table : tables) {
    const auto is_own_table = [&](std::string_view start) {
      const auto opens_with = [&](std::string_view opening) { return start.starts_with(opening); };
      return has_own_figure
                 ? std::ranges::any_of(std::array{"| ", "\\begin{tabular}", "{\\small"}, opens_with)
                 : table.second.starts_with(start);
    };
    require_replaceable(folder / table.first, is_own_table, advice);
  }
}

}  // namespace

std::size_t write_figures(const Contents& contents, const std::vector<ReportTable>& tables,
                          const std::string& folder, double millimetres) {
  const std::vector<Chart> charts = charts_of(contents);
  const std::filesystem::path place = folder;
  make_folder(place);
  const NamedTexts texts = table_files(tables, contents.is_wide);
  require_all_replaceable(charts, texts, place);
  for (const auto& [name, text] : texts) {
    AtomicFile file(place / name);
    file.out() << text;
    file.commit();
  }
  std::set<std::string> uncovered;
  for (const Chart& chart : charts) {
    const Drawing drawing = draw_chart(chart, millimetres * 72 / 25.4);
    AtomicFile svg(place / (chart.name + ".svg"));
    write_svg(svg.out(), drawing);
    svg.commit();
    if (!can_write_pdf()) continue;
    AtomicFile pdf(place / (chart.name + ".pdf"));
    for (const std::string& text : write_pdf(pdf.out(), drawing)) uncovered.insert(text);
    pdf.commit();
  }
  if (!can_write_pdf())
    log::warning("there is only SVG, since this build lacks cairo; install libcairo2-dev, and build again");
  for (const std::string& text : uncovered)
    log::warning(
        cat("the PDF's font, ", Drawing::font, ", lacks a letter of ", quote(text), "; the SVG has it"));
  return charts.size();
}

}  // namespace congest::present
