#include "sim/experiment/sweep/sweep_runs.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/experiment/run/outputs_file.hpp"
#include "sim/support/files/decode.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/version.hpp"

namespace congest {
namespace {

std::filesystem::file_time_type time_of(const std::string& path) {
  std::error_code gone;
  return std::filesystem::last_write_time(path, gone);
}

}  // namespace

SweepRuns::SweepRuns(const Experiment& experiment, const Registry& registry) : experiment_(experiment) {
  // By content and not by path, so that a folder can move, and a changed input is noticed.
  const auto by_content = [&](Json& holder, const char* key = "file") {
    if (holder.contains(key)) holder[key] = hex(read_input(holder[key]).digest);
  };
  keys_.reserve(experiment.runs());
  Hash of_point;
  experiment.for_each_run([&](const RunSpec& spec) {
    const Scenario& scenario = spec.scenario();
    const ProtocolEntry& protocol = registry.at(spec.protocol.name);
    if (spec.begins_point()) {
      first_run_.push_back(keys_.size());
      wanted_.push_back({scenario.trace_file, scenario.outputs_file});
      of_point = {};
      for (const auto& [key, value] : ParamValues(spec.point.values.begin(), spec.point.values.end()))
        of_point.add(key).add(value);
    }
    if (spec.repetition == 0) programs_.add(program_identity(protocol));
    need_interpreter_ |= protocol.runs_on_one_thread || scenario.network.has_own_generator();
    Json settings = resolved_scenario(spec, protocol);
    by_content(settings["network"]);
    by_content(settings["network"], "inputs");
    if (!scenario.conditions.cut_file.empty()) by_content(settings, "cut");
    if (settings["network"].contains("weights")) by_content(settings["network"]["weights"]);
    keys_.push_back(
        Hash(of_point).add(spec.repetition).add(spec.protocol.label).add(to_line(settings)).value());
    return true;
  });
}

const SweepRuns::Input& SweepRuns::read_input(const std::string& path) {
  if (path == "-")
    throw InputError("a sweep cannot read standard input, since it could not resume; save it to a file");
  if (!inputs_.contains(path)) {
    const auto changed = time_of(path);
    inputs_[path] = {Hash().add(read_bytes(path, largest_file)).value(), changed};
    files_.emplace_back("the input file " + printable(path), inputs_[path].digest);
  }
  return inputs_[path];
}

void SweepRuns::require_unchanged(const std::string& path) const {
  if (!path.empty() && inputs_.at(absolute_path(path)).changed != time_of(path))
    throw FileError(printable(path) + ": the file was changed while the sweep ran");
}

Possessions SweepRuns::possessions() const {
  Hash runs;
  for (const u64 key : keys_) runs.add(key);
  Possessions all = files_;
  all.emplace_back("the scenario", runs.value());
  all.emplace_back("the program", Hash(programs_).add(commit()).value());
  return all;
}

u64 SweepRuns::point_of(u64 run) const {
  return static_cast<u64>(std::ranges::upper_bound(first_run_, run) - first_run_.begin() - 1);
}

RunSpec SweepRuns::spec_of(u64 run, const Point& point) const {
  const std::vector<Choice>& protocols = point.scenario.protocols;
  const u64 within = run - first_run_[point_of(run)];
  return {point, protocols[within % protocols.size()], within / protocols.size()};
}

std::string SweepRuns::name_of(u64 run) const {
  const Point point = experiment_.point(point_of(run));
  const RunSpec spec = spec_of(run, point);
  std::string name = spec.protocol.label;
  for (const auto& [key, value] : point.values) name += cat(", ", key, '=', value);
  return printable(cat(name, ", seed ", spec.seed()));
}

SweepRuns::Files SweepRuns::files_of(u64 run, const std::string& folder) const {
  const auto own_path = [&](const char* kind, const std::string& wanted) {
    return wanted.empty() ? "" : cat(folder, '/', kind, '/', hex(keys_[run]), '-', file_name(wanted));
  };
  const Files& wanted = wanted_[point_of(run)];
  return {own_path("traces", wanted.trace), own_path("outputs", wanted.outputs)};
}

bool SweepRuns::writes_files() const {
  return std::ranges::any_of(
      wanted_, [](const Files& files) { return !files.trace.empty() || !files.outputs.empty(); });
}

bool SweepRuns::lacks_files(u64 run, const Json& record, const std::string& folder) const {
  const auto is_missing = [](const std::string& path) {
    return !path.empty() && !std::filesystem::exists(path);
  };
  const Files files = files_of(run, folder);
  const Json& status = record["status"];
  const std::string error = record.value("error", "");
  const bool has_started = (status != "error" && status != "timeout") || error.starts_with("round ") ||
                           record.value("rounds", u64{0}) != 0;
  const bool was_checked =
      status == "invalid" && !error.starts_with("round ") && !error.starts_with("not local");
  const bool has_outputs = status == "ok" || was_checked || status == "stalled" ||
                           (status == "round_limit" && record.at("scenario").contains("faults"));
  return (has_started && is_missing(files.trace)) || (has_outputs && is_missing(files.outputs));
}

SweepRuns::Done SweepRuns::make(u64 run, const Session& session, InstanceCache& cache,
                                const std::string& folder) const {
  const Point point = experiment_.point(point_of(run));
  const RunSpec spec = spec_of(run, point);
  const auto [trace_file, outputs_file] = files_of(run, folder);
  for (const std::filesystem::path file : {trace_file, outputs_file})
    if (!file.empty()) make_folder(file.parent_path());
  Executed executed;
  bool ran_out = false;
  try {
    Loaded& loaded = cache.get(point.scenario.network, spec.seed());
    // A trace is written as the run goes. Under its own name, one that was cut short would pass for done.
    const detail::DraftName draft(trace_file);
    executed = execute(session, spec, loaded, draft.path());
    if (!executed.result.was_interrupted) draft.commit();
    if (executed.result.outputs) OutputsFile(outputs_file).write(*executed.result.outputs, loaded.instance);
  } catch (const FileError&) {
    throw;  // Such as a full disk. That is no result of the run, which must be tried again.
  } catch (const std::bad_alloc&) {
    cache = {};
    ran_out = true;
    executed = not_started(session, spec, nullptr, out_of_memory);
  } catch (...) {
    executed = not_started(session, spec, nullptr, exception_text());
  }
  for (const std::string& file : point.scenario.files()) require_unchanged(file);
  if (executed.result.was_interrupted) return {};
  executed.record.insert(executed.record.size() - 1, cat(R"(,"run":")", hex(keys_[run]), '"'));
  return {std::move(executed.record), executed.result.status == Status::ok, ran_out};
}

}  // namespace congest
