#include "sim/experiment/run/batch.hpp"

#include <filesystem>

#include "sim/experiment/run/outputs_file.hpp"
#include "sim/support/log.hpp"

namespace congest::detail {

std::string Batch::own_path(const std::string& path, const RunSpec& spec) const {
  if (path.empty() || path == "-" || path.starts_with("/dev/") || experiment_.runs() == 1) return path;
  const std::vector<Choice>& protocols = spec.scenario().protocols;
  const bool name_is_enough = experiment_.runs() == protocols.size() &&
                              std::ranges::count(protocols, spec.protocol.name, &Choice::name) == 1;
  std::filesystem::path own = path;
  own.replace_extension(
      cat(name_is_enough ? "" : cat('.', made_ + 1), '.', spec.protocol.name, own.extension().string()));
  return own.string();
}

void Batch::protect(const RunSpec& spec, std::vector<std::string> outputs) const {
  const Scenario& scenario = spec.scenario();
  std::vector<std::string> in_use = scenario.files();
  in_use.insert(in_use.end(), inputs_.begin(), inputs_.end());
  outputs.push_back(own_path(scenario.trace_file, spec));
  if (speaks()) outputs.push_back(own_path(scenario.outputs_file, spec));
  for (const std::string& path : outputs) {
    protect_inputs(path, in_use);
    in_use.push_back(path);
  }
}

Executed Batch::make(const RunSpec& spec, Loaded& loaded, const std::function<void(const Executed&)>& report,
                     const std::string& own_trace) {
  const std::string trace_path = own_path(spec.scenario().trace_file, spec);
  const std::string outputs_path = speaks() ? own_path(spec.scenario().outputs_file, spec) : "";
  ++made_;
  std::optional<OutputsFile> outputs;
  if (!outputs_path.empty()) outputs.emplace(outputs_path);

  Executed executed = execute(session_, spec, loaded, trace_path.empty() ? own_trace : trace_path);
  if (speaks() && report) report(executed);
  if (!speaks() || executed.end != Executed::End::ran) return executed;
  if (trace_path != spec.scenario().trace_file) log::note("wrote " + printable(trace_path));
  if (outputs && !executed.result.outputs)
    log::warning(cat(spec.protocol.label, " did not get as far as its outputs, so ", printable(outputs_path),
                     " is not written"));
  if (outputs && executed.result.outputs) {
    outputs->write(*executed.result.outputs, loaded.instance);
    if (outputs_path != spec.scenario().outputs_file) log::note("wrote " + printable(outputs_path));
  }
  return executed;
}

}  // namespace congest::detail
