#include <nlohmann/json.hpp>
#include <sstream>

#include "sim/adversary/worst.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/model/problem.hpp"
#include "sim/present/summary.hpp"
#include "sim/present/tables/table.hpp"
#include "sim/search/search_setup.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"

namespace congest::present {
namespace {

using adversary::Aim;
using adversary::Case;
using adversary::Subject;

std::string count_text(double value) {
  const bool is_whole = value == std::floor(value) && std::abs(value) < 1e18;
  return is_whole ? cat(value < 0 ? "-" : "", grouped(static_cast<u64>(std::abs(value))))
                  : short_number(value, 7);
}

Json count_json(double value) { return number_or_text(exact_number(value)); }

class WorstReport {
 public:
  WorstReport(const SearchRequest& request, const Registry& registry)
      : setup_(request, registry), out_(request.out), aim_name_(setup_.params.text("maximise")) {
    const Scenario& scenario = setup_.scenario;
    if (scenario.protocols.size() != (setup_.params.has("against") ? 2U : 1U))
      throw InputError("worst takes one protocol, and perhaps another with --against");
    if (!scenario.network.inputs_file.empty())
      throw InputError("worst changes the instance, so it cannot take --inputs");
    if (!setup_.experiment.has_network() && (scenario.network.weights || scenario.network.edge_weights))
      throw InputError("worst chooses the weights; limit them with --min-weight and --max-weight");
    if (!setup_.experiment.has_network() && !setup_.params.has("vertices"))
      throw InputError("worst needs --vertices, or an instance to start from");
    if (out_ == "-") throw InputError("worst reads its file again, so --out cannot be standard output");
    protect_inputs(out_, setup_.inputs());
    if (setup_.experiment.has_network()) own_ = setup_.own_instance();
    // The one that --against names was added last.
    for (const Choice& choice : scenario.protocols)
      subjects_.push_back(setup_.subject_for(choice, own_ ? &*own_ : nullptr));
    aim_ = aim_name_ == "rounds" ? Aim::rounds : aim_name_ == "bits" ? Aim::bits : Aim::ratio;
    for (const Subject& subject : subjects_)
      if (aim_ == Aim::ratio && !problem_named(subject.protocol.problem).yardsticks.find)
        throw InputError(cat("the problem of ", subject.choice.label, " has no optimum to take a ratio to"));
  }

  Json run() {
    const Stopwatch clock;
    adversary::WorstSearch search{{aim_, subjects_[0], subjects_.size() == 2 ? &subjects_[1] : nullptr},
                                  bounds(),
                                  setup_.effort,
                                  blank()};
    if (own_) search.start = start(search.bounds, search.blank);
    const Subject& writer = subjects_.back().protocol.uses_edge_weights() ? subjects_.back() : subjects_[0];
    search.keep = [&](const Case& best) { write_instance(writer.instance_of(best), out_, ""); };
    const adversary::WorstResult result = search.run();
    const std::vector<Json> records = records_from_file();
    const double again = value_in(records[0]) - (records.size() == 2 ? value_in(records[1]) : 0);
    if (!(std::abs(again - result.value) < 1e-9))
      log::warning(cat(printable(out_), " gives ", count_text(again), " and not ", count_text(result.value),
                       "; its format may not keep the order of the instance, as .hgr does, or the protocol "
                       "draws coins of its own"));

    Json report{{"protocol", subjects_[0].choice.label},
                {"maximised", aim_name_},
                {"best", count_json(result.value)}};
    if (subjects_.size() == 2) report["against"] = subjects_[1].choice.label;
    if (const auto& values = result.of_random; !values.empty())
      report["random"] = {{"median", count_json(values[values.size() / 2])},
                          {"least", count_json(values.front())},
                          {"most", count_json(values.back())},
                          {"instances", values.size()}};
    if (result.of_start) report["start"] = count_json(*result.of_start);
    if (const char* key = aim_ == Aim::rounds ? "round_bound" : "guarantee";
        aim_ != Aim::bits && records[0]["result"].contains(key))
      report["bound"] = records[0]["result"][key];
    report.update({{"tries", result.tries},
                   {"failed", result.failed},
                   {"seconds", clock.seconds()},
                   {"file", out_},
                   {"records", records}});
    report["text"] = text_of(report, writer, result.best);
    return report;
  }

 private:
  adversary::Bounds bounds() const {
    const Shape shape = own_ ? measure(*own_) : Shape{.rank = 2, .min_weight = 1, .max_weight = 1000};
    const bool needs_graph = std::ranges::any_of(subjects_, &Subject::needs_graph);
    if (needs_graph && setup_.limit("rank", 2) != 2)
      throw InputError("--rank must be 2, since the protocol needs a graph");
    const auto scaled = [&](std::string_view name, Weight otherwise) {
      u128 weight = setup_.limit(name, otherwise);
      for (u32 place = 0; own_ && setup_.params.has(name) && place < own_->decimals; ++place)
        weight = std::min<u128>(weight * 10, heaviest_weight);
      return static_cast<Weight>(weight);
    };
    const Weight least = scaled("min_weight", std::min<Weight>(shape.min_weight, 1));
    return {static_cast<u32>(setup_.limit("vertices", own_ ? own_->vertices() : 0)),
            static_cast<u32>(setup_.limit("rank", needs_graph ? 2 : std::max(shape.rank, 2U))), least,
            scaled("max_weight", std::max({shape.max_weight, shape.max_edge_weight, least})),
            setup_.params.text("connected") == "true"};
  }

  Case blank() const {
    const Scenario& scenario = setup_.scenario;
    if (bounds().vertices == 0) throw InputError("the instance to start from has no vertices");
    Case made{std::vector<Weight>(bounds().vertices, 1),
              {},
              scenario.network.ids,
              scenario.network.ports,
              scenario.seed};
    for (const Subject& subject : subjects_)
      if (subject.has_source())
        made.source =
            detail::source_in(Params(subject.protocol.params, subject.choice.params), made.vertices());
    return made;
  }

  Case start(const adversary::Bounds& limits, Case filled) const {
    const Shape shape = measure(*own_);
    const Case given = Case::of(*own_);
    for (const auto& [is_past, flag] :
         {std::pair{given.vertices() > limits.vertices, "--vertices"},
          {shape.rank > limits.rank, "--rank"},
          {shape.max_weight > limits.max_weight, "--max-weight"},
          {shape.min_weight < limits.min_weight, "--min-weight"},
          {limits.is_connected && (!given.is_connected() || given.vertices() < limits.vertices),
           "--connected"}})
      if (is_past) throw InputError(cat(printable(own_->name), " is outside the limit that ", flag, " sets"));
    std::ranges::fill(filled.weights, std::max<Weight>(limits.min_weight, 1));
    std::ranges::copy(given.weights, filled.weights.begin());
    filled.edges = given.edges;
    return filled;
  }

  Point point_on_file(const Subject& subject) const {
    Point point{subject.scenario, {}};
    const NetworkSpec before = std::exchange(point.scenario.network, {});
    NetworkSpec& network = point.scenario.network;
    network.file = out_;
    network.read = {"", before.read.drop_self_loops, before.read.dominating_set};
    network.ids = before.ids;
    network.ports = before.ports;
    return point;
  }

  /// As `run` makes them.
  std::vector<Json> records_from_file() {
    const bool was_stopped = interrupted();
    reset_interrupt();
    std::vector<Json> records;
    for (const Subject& subject : subjects_) {
      const Point point = point_on_file(subject);
      Loaded loaded = load(point.scenario.network, point.scenario.seed);
      const Executed executed =
          execute({.registry = setup_.registry, .threads = 1}, {point, subject.choice}, loaded);
      Json& record = records.emplace_back(parse_json(executed.record));
      if (aim_ == Aim::ratio && executed.result.verdict)
        if (const auto ratio =
                adversary::true_ratio(subject.protocol, loaded.instance, *executed.result.verdict))
          record["result"]["true_ratio"] = *ratio;
    }
    if (was_stopped) request_interrupt();
    return records;
  }

  double value_in(const Json& record) const {
    return aim_ == Aim::ratio ? record["result"].value("true_ratio", 0.0) : record[aim_name_].get<double>();
  }

  std::string command_for(const Subject& subject) const {
    Point point = point_on_file(subject);
    point.scenario.optimum = aim_ == Aim::ratio;
    const detail::FlagsOfRun flags =
        detail::flags_for({point.scenario, subject.choice, subject.protocol, point.scenario.seed});
    std::string text = run_command_text(setup_.request);
    for (const std::string& word : flags.words)
      text += ' ' + shell_word(word == absolute_path(out_) ? out_ : word);
    return flags.keys_without_flags.empty()
               ? text
               : cat(text, " and the scenario's ", join(flags.keys_without_flags));
  }

  std::string text_of(const Json& report, const Subject& writer, const Case& best) const {
    const auto count = [](const Json& value) { return count_text(value.get<double>()); };
    const Json& records = report["records"];
    std::ostringstream text;
    text << printable(subjects_[0].choice.label)
         << (subjects_.size() == 2 ? " less " + printable(subjects_[1].choice.label) : "") << ", "
         << aim_name_ << ", after " << counted(report["tries"], "try", "tries")
         << (interrupted() ? " and an interrupt\n" : "\n");
    Table table("l");
    table.add(
        {"worst found"},
        count(report["best"]) + (records.size() == 2 ? cat(" (", count_text(value_in(records[0])),
                                                           " against ", count_text(value_in(records[1])), ')')
                                                     : ""));
    if (report.contains("start")) table.add({"at the start"}, count(report["start"]));
    if (report.contains("random")) {
      const Json& random = report["random"];
      table.add({"random median"},
                cat(count(random["median"]), " (", count(random["least"]), " to ", count(random["most"]),
                    " on ", counted(random["instances"], "instance"), ')'));
    }
    table.add(
        {"proven bound"},
        report.contains("bound")
            ? cat(count(report["bound"]), " for ", printable(subjects_[0].choice.label), " on this instance",
                  aim_ == Aim::rounds && records[0]["rounds"] != records[0]["logical_rounds"]
                      ? ", in logical rounds"
                      : "")
            : "none");
    table.add({"instance"}, instance_text(records[0]["instance"]));
    for (const auto& [heading, line] : instance_lines(writer, best)) table.add({heading}, line);
    if (report["failed"] != 0)
      table.add({"passed over"}, cat(counted(report["failed"], "try", "tries"),
                                     " that failed or did not fit; 'stress' looks for failures"));
    const char* heading = "run it";
    for (const Subject& subject : subjects_)
      if (setup_.request.keeps_files) table.add({std::exchange(heading, "")}, command_for(subject));
    table.print(text, "  ");
    return text.str();
  }

  SearchSetup setup_;
  std::string out_;
  std::string aim_name_;
  Aim aim_ = Aim::rounds;
  std::optional<Instance> own_;
  std::vector<Subject> subjects_;
};

}  // namespace

Json worst_report(SearchRequest request, const Registry& registry) {
  if (const auto against = request.search.find("against"); against != request.search.end()) {
    if (request.overrides.protocols.size() != 1)
      throw InputError("--against needs one protocol to be named with --protocol");
    request.overrides.protocols.push_back(against->second);
  }
  return WorstReport(request, registry).run();
}

}  // namespace congest::present
