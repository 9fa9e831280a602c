#include <filesystem>
#include <iostream>

#include "sim/experiment/sweep/sweep.hpp"
#include "sim/report/report.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {

int sweep_command(const Context& context) {
  const Experiment experiment = context.experiment();
  const std::string& folder = context.arguments.out;
  catch_interrupts();
  u64 failed_by_faults = 0;
  const auto publish = [&](const std::string& results) {
    failed_by_faults = publish_sweep(results, folder, experiment.point(0).scenario.report);
  };
  const SweepSummary summary =
      sweep(experiment, context.session(experiment), folder, context.cluster, publish);
  if (!context.speaks()) return all_well;
  if (summary.stored < summary.runs || summary.without_files != 0) {
    log::error(cat("interrupted with ", grouped(summary.stored - summary.without_files), " of ",
                   counted(summary.runs, "run"), " stored; the same command resumes"));
    return was_interrupted;
  }
  std::cout << counted(summary.runs, "run")
            << (summary.resumed == 0 ? "" : cat(" (", grouped(summary.resumed), " from before)")) << ", "
            << summary.failed << " failed"
            << (failed_by_faults == 0 ? "" : cat(" (", failed_by_faults, " under faults, which is a result)"))
            << ". The report is " << printable((std::filesystem::path(folder) / "report.html").string())
            << '\n';
  return summary.failed == failed_by_faults ? all_well : run_failed;
}

int report_command(const Context& context) {
  namespace fs = std::filesystem;
  const Arguments& arguments = context.arguments;
  fs::path results = arguments.path;
  if (fs::is_directory(results)) results /= "results.jsonl";
  const fs::path folder = arguments.out.empty() ? results.parent_path() : fs::path(arguments.out);
  for (const char* name : {"results.csv", "report.html"}) protect_inputs(folder / name, {results});
  ReportOrder order{results, folder, {}, arguments.figures, arguments.millimetres};
  const fs::path stored = results.parent_path() / report_spec_file;
  if (!arguments.second_path.empty()) {
    order.spec = ReportSpec::load(arguments.second_path);
  } else if (results.filename() == "results.jsonl" && fs::exists(stored)) {
    order.spec = ReportSpec::load(stored);
  }
  if (!arguments.plots.empty()) order.spec.plots.clear();
  for (const std::string& field : arguments.plots)
    order.spec.plots.push_back({Setting::scalar(field, "--plot")});
  for (const Setting& value : arguments.report_keys) order.spec.set(value);
  if (arguments.table != TableStyle::text && !order.spec.fit && !order.spec.baseline)
    throw InputError(
        "--table prints what --fit or --baseline finds; --figures writes the table of all points");
  const WrittenReport written = write_report(order);
  // A table for another program has standard output to itself.
  const auto say = [&](const std::string& line) {
    arguments.table == TableStyle::text ? void(std::cout << line << '\n') : log::note(line);
  };
  for (const Sheet& finding : written.findings) {
    arguments.table == TableStyle::latex ? finding.print_fitted(std::cout)
                                         : finding.print(std::cout, arguments.table);
    if (arguments.table == TableStyle::csv) log::note(finding.caption);
    if (arguments.table == TableStyle::text || &finding != &written.findings.back()) std::cout << '\n';
  }
  say("The report is " + printable((folder / "report.html").string()));
  if (!order.figures.empty())
    say(cat("The table and ", counted(written.figures, "figure"), " are in ", printable(order.figures)));
  return all_well;
}

}  // namespace congest::cli
