// Experiments that Python describes: runs, comparisons and sweeps.
#include <atomic>
#include <nlohmann/json.hpp>

#include "sim/experiment/run/batch.hpp"
#include "sim/experiment/scenario/identity.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/experiment/sweep/results_store.hpp"
#include "sim/experiment/sweep/sweep.hpp"
#include "sim/report/report.hpp"
#include "sim/search/search.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tools/python/native/instances.hpp"
#include "tools/python/native/outputs.hpp"
#include "tools/python/native/program.hpp"

namespace congest::python {
namespace {

/// The key may lack its section.
bool takes_named_choice(const std::string& key) {
  const detail::SettingRow* row = detail::find_setting(detail::key_of_keyword(key));
  return row != nullptr && row->flag.form == detail::SettingFlag::Form::named;
}

/// Calls a method of a congest._family.Family.
template <class Take, class... Arguments>
auto ask_family(const nb::object& family, const Take& take, const char* method, const ParamValues& params,
                Arguments... more) {
  const InUserCode lock;
  try {
    nb::dict texts;
    for (const auto& [name, text] : params) texts[text_object(name)] = text_object(text);
    return take(family.attr(method)(texts, more...));
  } catch (const nb::python_error& error) {
    if (error.matches(PyExc_KeyboardInterrupt)) request_interrupt();
    if (error.matches(PyExc_MemoryError)) throw std::bad_alloc();
    throw InputError(interrupted() ? "interrupted" : text_of(error.value()));
  }
}

std::shared_ptr<const OwnGenerator> generator_of(nb::handle given) {
  const SharedObject family = share(nb::borrow(given));
  const std::string name = text_of(given.attr("name"));
  const auto check = [family](const ParamValues& params) {
    ask_family(
        *family, [](nb::handle /*none*/) {}, "check", params);
  };
  const auto make_once = [family, name](const ParamValues& params, u64 seed) {
    Instance made = ask_family(
        *family, [](nb::handle own) { return *nb::cast<const PythonInstance&>(own).instance; }, "make",
        params, seed);
    made.name = name;
    return made;
  };
  // Otherwise the protocols of a repetition might not share its instance.
  const auto make = [=, is_trusted = std::make_shared<std::atomic<bool>>()](const ParamValues& params,
                                                                            u64 seed) {
    Instance made = make_once(params, seed);
    if (!*is_trusted && instance_digest(made) != instance_digest(make_once(params, seed)))
      throw InputError(
          cat("the generator ", name,
              " gives two networks for one seed; it must take seed=, and draw all its coins from that"));
    *is_trusted = true;
    return made;
  };
  return std::make_shared<const OwnGenerator>(OwnGenerator{text_of(given.attr("identity")), check, make});
}

/// From text, an instance, a family, None, or lists and dicts of those.
Setting setting_from(nb::handle value, const std::string& place, const std::string& key,
                     bool with_edge_inputs) {
  Setting setting{.place = place};
  if (nb::isinstance<PythonInstance>(value)) {
    setting = instance_setting(nb::cast<const PythonInstance&>(value).instance, place, with_edge_inputs);
  } else if (nb::isinstance<nb::dict>(value)) {
    setting.type = Setting::Type::map;
    for (const auto [name, item] : nb::cast<nb::dict>(value))
      setting.items.push_back(setting_from(item, place, text_of(name), with_edge_inputs));
  } else if (nb::isinstance<nb::list>(value)) {
    setting.type = Setting::Type::list;
    for (const nb::handle item : value)
      setting.items.push_back(setting_from(item, place, key, with_edge_inputs));
  } else if (nb::hasattr(value, "make")) {
    setting = Setting::scalar(text_of(value.attr("name")), place);
    setting.generator = generator_of(value);
  } else if (!value.is_none()) {
    const std::string text = text_of(value);
    const bool is_choice = takes_named_choice(key) && text.find(':') != std::string::npos;
    setting = is_choice ? parse_named_choice(text, place) : Setting::scalar(text, place);
  }
  setting.key = key;
  return setting;
}

/// Of a congest._request.Request.
detail::Request request_from(nb::handle request) {
  detail::Request asked;
  const bool with_edge_inputs = nb::cast<bool>(request.attr("reads_edge_inputs"));
  if (const nb::object scenario = request.attr("scenario"); nb::isinstance<nb::str>(scenario)) {
    asked.path = text_of(scenario);
  } else {
    asked.scenario = setting_from(scenario, "the scenario", "", with_edge_inputs);
  }
  asked.stale = text_of(request.attr("stale"));
  Overrides& overrides = asked.overrides;
  for (const nb::handle entry : request.attr("settings")) {
    const std::string key = text_of(entry[0]);
    overrides.settings.emplace_back(
        key, setting_from(nb::object(entry[1]), text_of(entry[2]), key, with_edge_inputs));
  }
  for (const auto [name, value] : nb::cast<nb::dict>(request.attr("params")))
    overrides.params.push_back(setting_from(value, text_of(name) + '=', text_of(name), with_edge_inputs));
  for (const nb::handle name : request.attr("protocols")) overrides.protocols.push_back(text_of(name));
  overrides.all_by_default = nb::cast<bool>(request.attr("compares"));
  return asked;
}

struct Plans {
  explicit Plans(nb::handle request)
      : registry(registry_with(request.attr("bindings"))),
        asked(request_from(request)),
        experiment(asked.experiment(registry)),
        session(asked.session(registry, experiment)) {
    session.shows_progress = true;
  }

  Registry registry;
  detail::Request asked;
  Experiment experiment;
  Session session;
};

/// One run, with all that it takes to make it again.
struct Result {
  /// Returns the new record.
  std::string trace_to(const std::string& path) const {
    Point traced = *point;
    traced.scenario.trace_filter = {};
    traced.scenario.outputs_file.clear();
    return execute(plans->session, {traced, traced.scenario.protocols[protocol], repetition}, *loaded, path)
        .record;
  }

  std::shared_ptr<const Plans> plans;
  std::shared_ptr<const Point> point;
  std::size_t protocol;
  u64 repetition;
  std::shared_ptr<Loaded> loaded;
  std::string record;
  std::optional<std::vector<u32>> solution{};
  std::optional<PythonOutputs> outputs{};
};

class PythonJob {
 public:
  explicit PythonJob(nb::handle request) : plans_(std::make_shared<const Plans>(request)) {}

  u64 runs() const { return plans_->experiment.runs(); }

  PythonInstance load() const {
    const Scenario scenario = plans_->experiment.point(0).scenario;
    return PythonInstance(congest::load(scenario.network, scenario.seed).instance);
  }

  std::vector<Result> run() const { return run_in(plans_->session, ""); }

  /// `pause` is as Session::between_rounds. The trace goes to that path unless the scenario has one.
  std::vector<Result> run_in_steps(const std::string& trace, nb::handle pause) const {
    const Scenario scenario = plans_->experiment.point(0).scenario;
    if (const TraceFilter& filter = scenario.trace_filter;
        filter.totals_only || !filter.nodes.empty() || filter.window.first > 1 || filter.window.last != never)
      throw InputError("a run that is stepped is seen through its trace, so that must be whole");
    if (scenario.timeout != 0) throw InputError("a run that is stepped takes no timeout");
    Session session = plans_->session;
    session.shows_progress = false;
    session.between_rounds = [&](const std::string& path, u64 rounds) {
      const nb::gil_scoped_acquire lock;
      return nb::cast<bool>(pause(text_object(path), rounds));
    };
    return run_in(session, trace);
  }

  std::vector<std::string> compare() const {
    std::vector<std::string> records;
    bool any_ran = false;
    for_each_run(plans_->session, "", [&](const Result& result, const Executed& executed) {
      records.push_back(result.record);
      any_ran |= executed.end == Executed::End::ran;
    });
    if (!any_ran && !interrupted()) {
      const Json first = parse_json(records.at(0));
      throw Unfit(cat("none of the protocols can run on this instance: ", plain_text(first["label"]), ' ',
                      plain_text(first["error"])));
    }
    return records;
  }

  std::vector<std::string> sweep(const std::string& folder) const {
    Session session = plans_->session;
    session.shows_progress = false;
    std::vector<std::string> records;
    congest::sweep(plans_->experiment, session, folder, nullptr, [&](const std::string& results) {
      present::publish_sweep(results, folder, plans_->experiment.point(0).scenario.report);
      for_each_record(results, [&](const Json& record, u64 /*offset*/, u64 /*length*/) {
        records.push_back(to_line(record));
      });
    });
    return records;
  }

 private:
  /// A protocol that cannot start is an error.
  std::vector<Result> run_in(Session session, const std::string& trace) const {
    session.keeps_outputs = true;
    std::vector<Result> results;
    for_each_run(session, trace, [&](Result result, Executed& executed) {
      const std::string& label = result.point->scenario.protocols[result.protocol].label;
      if (executed.end != Executed::End::ran) throw Unfit(cat(label, ' ', executed.result.error));
      if (executed.result.verdict && executed.result.status == Status::ok)
        result.solution = std::move(executed.result.verdict->solution);
      if (executed.result.outputs)
        result.outputs = {std::make_shared<const OutputTable>(std::move(*executed.result.outputs))};
      results.push_back(std::move(result));
    });
    return results;
  }

  void for_each_run(const Session& session, const std::string& trace,
                    const std::function<void(Result, Executed&)>& visit) const {
    detail::Batch batch(plans_->experiment, session, plans_->asked);
    InstanceCache cache;
    std::shared_ptr<const Point> point;
    plans_->experiment.for_each_run([&](const RunSpec& spec) {
      if (spec.begins_point()) point = std::make_shared<const Point>(spec.point);
      Loaded& loaded = cache.get(spec.scenario().network, spec.seed());
      batch.protect(spec);
      Executed executed = batch.make(spec, loaded, {}, trace);
      const auto protocol = static_cast<std::size_t>(&spec.protocol - spec.scenario().protocols.data());
      visit({plans_, point, protocol, spec.repetition, cache.latest(), executed.record}, executed);
      return !interrupted();
    });
  }

  std::shared_ptr<const Plans> plans_;
};

/// A list of reports.
std::string search(nb::handle request, const std::string& command, const nb::dict& options, nb::handle out,
                   bool keeps_files) {
  const Registry registry = registry_with(request.attr("bindings"));
  present::SearchRequest asked{request_from(request), command, {}, text_of(out), keeps_files};
  for (const auto [name, value] : options) asked.search[text_of(name)] = text_of(value);
  const nb::gil_scoped_release unlocked;
  Json reports = Json::array();
  if (command == "worst") reports.push_back(present::worst_report(asked, registry));
  if (command == "stress")
    present::for_each_stress_report(asked, registry, [&](const Json& report) { reports.push_back(report); });
  return to_line(reports);
}

}  // namespace

void bind_jobs(nb::module_& module) {
  nb::class_<Result>(module, "Result")
      .def_ro("record", &Result::record)
      .def_ro("solution", &Result::solution)
      .def_prop_ro("outputs", [](const Result& self) { return self.outputs; })
      .def("instance",
           [](const Result& self) {
             return PythonInstance(std::shared_ptr<const Instance>(self.loaded, &self.loaded->instance));
           })
      .def("trace_to", &Result::trace_to, WithoutGil());
  nb::class_<PythonJob>(module, "Job")
      .def(nb::init<nb::handle>())
      .def_prop_ro("runs", &PythonJob::runs)
      .def("load", &PythonJob::load, WithoutGil())
      .def("run", &PythonJob::run, WithoutGil())
      .def("run_in_steps", &PythonJob::run_in_steps, WithoutGil())
      .def("compare", &PythonJob::compare, WithoutGil())
      .def("sweep", &PythonJob::sweep, WithoutGil());
  module.def("search", search);
  module.def("search_keys",
             [](const std::string& command) { return names_of(present::search_params(command)); });
  module.def("key_of_keyword", [](const std::string& keyword) { return detail::key_of_keyword(keyword); });
  module.def("short_form_of", [](const std::string& key) { return detail::short_form_of(key); });
}

}  // namespace congest::python
