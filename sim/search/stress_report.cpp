#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "sim/adversary/scan.hpp"
#include "sim/adversary/stress.hpp"
#include "sim/present/summary.hpp"
#include "sim/present/tables/table.hpp"
#include "sim/present/viewer.hpp"
#include "sim/search/search_setup.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"

namespace congest::present {
namespace {

using adversary::Counterexample;
using adversary::Failure;

/// The folder of one counterexample.
class Exhibit {
 public:
  static constexpr std::array file_names{"scenario.yaml", "instance.hgr", "run.trace", "run.html"};

  Exhibit(const adversary::Subject& subject, std::filesystem::path folder)
      : subject_(subject), folder_(std::move(folder)) {}

  std::string path(const char* name) const { return (folder_ / name).string(); }

  std::string instance_path() const {
    return keeps_its_network() ? subject_.scenario.network.file : path("instance.hgr");
  }

  /// The other files are taken for an earlier search's if the scenario is.
  void require_free() const {
    bool has_own_scenario = false;
    const auto is_own_scenario = [&](std::string_view text) {
      return has_own_scenario = text.starts_with("# ") && text.find(fails_with) < text.find('\n');
    };
    constexpr std::string_view advice = "choose another --out";
    require_replaceable(path("scenario.yaml"), is_own_scenario, advice);
    for (const char* name : file_names)
      require_replaceable(
          path(name), [&](std::string_view /*text*/) { return has_own_scenario; }, advice);
  }

  void write(const Counterexample& found) const {
    make_folder(folder_);
    for (const char* name : {"run.trace", "run.html"}) std::filesystem::remove(path(name));
    const Point point = point_of(found);
    Json scenario = resolved_scenario({point, point.scenario.protocols[0]}, subject_.protocol);
    if (!keeps_its_network()) {
      scenario["network"]["file"] = "instance.hgr";
      write_instance(subject_.instance_of(found.chosen), path("instance.hgr"), "hmetis");
    }
    AtomicFile file(path("scenario.yaml"));
    file.out() << "# " << printable(subject_.choice.label) << fails_with
               << adversary::words_for(found.finding.failure) << ".\n";
    for (const auto& [key, value] : scenario.items()) file.out() << key << ": " << to_line(value) << '\n';
    file.commit();
  }

  /// Runs it once more, with a trace, and makes the page of what that holds. Returns how it failed then.
  Failure record(const Counterexample& found, const Registry& registry, double patience) const {
    constexpr Round most_endless_rounds_traced = 200;
    Point point = point_of(found);
    const bool is_endless = found.finding.failure == Failure::endless;
    if (is_endless)
      point.scenario.max_rounds = std::min(point.scenario.max_rounds, most_endless_rounds_traced);
    const auto attempt = [&](u64 /*index*/, detail::Pulse& /*pulse*/) {
      Loaded loaded = load(point.scenario.network, point.scenario.seed);
      const Session session{.registry = registry, .threads = 1};
      return adversary::Finding{adversary::failure_of(
          execute(session, {point, point.scenario.protocols[0]}, loaded, path("run.trace")).result)};
    };
    const double seconds = found.finding.failure == Failure::hang ? patience / 4 : 30 * patience;
    const auto again = adversary::Scan{.end = 1,
                                       .attempt = attempt,
                                       .is_wanted = [](Failure /*any*/) { return true; },
                                       .patience = {seconds, 2 * seconds}}
                           .run();
    try {
      TraceReader trace(path("run.trace"));
      write_viewer(trace, path("run.html"), {}, {}, std::vector<bool>(trace.header().kinds.size(), true));
    } catch (const FileError&) {
      if (std::filesystem::exists(path("run.trace"))) throw;
    } catch (const InputError&) {
      std::filesystem::remove(path("run.trace"));  // The run did not get as far as its first round.
    }
    return again.finding ? again.finding->failure : found.finding.failure;
  }

 private:
  static constexpr std::string_view fails_with = " fails here with ";

  /// Inputs name the nodes of the user's own instance.
  bool keeps_its_network() const { return !subject_.scenario.network.inputs_file.empty(); }

  Point point_of(const Counterexample& found) const {
    Point point{subject_.scenario, {}};
    Scenario& scenario = point.scenario;
    if (!keeps_its_network()) {
      ReadOptions read = scenario.network.read;
      read.format = "hmetis";
      scenario.network = {};
      scenario.network.file = path("instance.hgr");
      scenario.network.read = read;
    }
    scenario.network.ids = found.chosen.ids;
    scenario.network.ports = found.chosen.ports;
    scenario.seed = found.chosen.seed;
    scenario.optimum = false;
    scenario.isolate |= found.chosen.isolate;
    if (found.finding.failure == Failure::endless) scenario.max_rounds = found.finding.round;
    scenario.protocols = {subject_.choice};
    if (subject_.has_source()) scenario.protocols[0].params["source"] = cat(found.chosen.source);
    return point;
  }

  const adversary::Subject& subject_;
  std::filesystem::path folder_;
};

std::string size_text(const adversary::Case& given) {
  return cat(counted(given.vertices(), "vertex", "vertices"), ", ",
             counted(given.edges.size(), given.is_simple_graph() ? "edge" : "hyperedge"));
}

class StressOfOne {
 public:
  StressOfOne(const SearchSetup& setup, const Choice& choice, const Instance* own,
              std::filesystem::path folder)
      : setup_(setup),
        subject_(setup.subject_for(choice, own)),
        pinned_{setup.experiment.has_network(), setup.experiment.sets("network.ids"),
                setup.experiment.sets("network.ports")},
        cases_(subject_, bounds(), pinned_,
               own != nullptr ? std::optional(adversary::Case::of(*own)) : std::nullopt),
        exhibit_(subject_, std::move(folder)) {
    if (!setup.experiment.sets("strict")) subject_.scenario.strict = true;
    for (const char* name : Exhibit::file_names) protect_inputs(exhibit_.path(name), setup.inputs());
    exhibit_.require_free();
  }

  Json run() {
    const Stopwatch clock;
    adversary::Effort effort = setup_.effort;
    effort.isolates_some = isolates_some();
    const adversary::StressResult result = adversary::stress(subject_, cases_, effort);
    report_ = {{"protocol", subject_.choice.label},
               {"found", result.found.has_value()},
               {"tries", result.tries},
               {"seconds", clock.seconds()}};
    result.found ? present(*result.found, result.tries) : describe_coverage(result);
    report_["text"] = text_.str();
    return report_;
  }

 private:
  bool isolates_some() const {
    return setup_.experiment.sets("isolate") ? subject_.scenario.isolate : !subject_.protocol.is_built_in;
  }

  adversary::Bounds bounds() const {
    const auto rank = static_cast<u32>(setup_.limit("rank", most_vertices));
    return {static_cast<u32>(setup_.limit("vertices", pinned_.network ? most_vertices : 200)),
            subject_.needs_graph() ? 2 : rank, setup_.limit("min_weight", 0),
            setup_.limit("max_weight", heaviest_weight), setup_.params.text("connected") == "true"};
  }

  void present(const Counterexample& first, u64 tries) {
    exhibit_.write(first);
    const Counterexample least = adversary::shrink(subject_, cases_, pinned_, first, setup_.effort);
    exhibit_.write(least);
    const Failure again = exhibit_.record(least, setup_.registry, setup_.effort.patience);
    if (again != least.finding.failure)
      log::warning(cat("run again, the case shows ", adversary::words_for(again),
                       "; the protocol may keep state between runs, or draw coins of its own"));
    const std::string scenario = exhibit_.path("scenario.yaml");
    report_.update({{"kind", adversary::key_of(least.finding.failure)},
                    {"error", least.finding.text},
                    {"vertices", least.chosen.vertices()},
                    {"hyperedges", least.chosen.edges.size()},
                    {"scenario", scenario},
                    {"instance", exhibit_.instance_path()}});
    text_ << printable(subject_.choice.label) << ": " << adversary::words_for(least.finding.failure)
          << ", in case " << grouped(tries) << '\n';
    const std::size_t traceback = std::min(least.finding.text.find("\nTraceback"), least.finding.text.size());
    Table table("l");
    table.add({"fault"}, printable(least.finding.text.substr(0, traceback)));
    const bool has_shrunk = size_text(least.chosen) != size_text(first.chosen);
    table.add({"instance"},
              size_text(least.chosen) + (has_shrunk ? "; found with " + size_text(first.chosen) : ""));
    for (const auto& [heading, line] : instance_lines(subject_, least.chosen)) table.add({heading}, line);
    table.add({"settings"}, cat("seed ", least.chosen.seed, ", ", name_of(least.chosen.ids), " ids, ",
                                name_of(least.chosen.ports), " ports"));
    if (setup_.request.keeps_files)
      table.add({"run it"}, cat(run_command_text(setup_.request), ' ', shell_word(scenario)));
    if (setup_.request.keeps_files && std::filesystem::exists(exhibit_.path("run.html")))
      table.add({"watch it"}, printable(exhibit_.path("run.html")));
    table.print(text_, "  ");
    if (traceback < least.finding.text.size()) text_ << least.finding.text.substr(traceback + 1) << '\n';
  }

  void describe_coverage(const adversary::StressResult& result) {
    Json generators = Json::object();
    u64 generated = 0;
    for (const auto& [name, runs] : result.runs_by_generator) {
      generators[name] = runs;
      generated += runs;
    }
    report_.update({{"runs", result.runs},
                    {"unfit", result.unfit},
                    {"too_slow", result.too_slow},
                    {"warned", result.warned},
                    {"exhausted", result.exhausted},
                    {"generators", generators},
                    {"largest",
                     {{"vertices", result.vertices},
                      {"hyperedges", result.hyperedges},
                      {"rank", result.rank},
                      {"degree", result.degree},
                      {"weight", result.weight}}}});
    text_ << printable(subject_.choice.label) << ": nothing found in " << counted(result.runs, "run")
          << (interrupted() ? ", when it was interrupted\n" : "\n");
    Table table("l");
    const char* heading = "tried";
    for (const std::string& line : result.exhausted)
      table.add({std::exchange(heading, "")},
                line + (cases_.bounds().is_connected ? ", where connected" : ""));
    if (generated != 0)
      table.add({heading},
                cat(counted(generated, "instance"), " of the generators: ", pairs_text(generators)));
    table.add({"up to"}, cat(counted(result.vertices, "vertex", "vertices"), ", ",
                             counted(result.hyperedges, "hyperedge"), ", f = ", result.rank,
                             ", Δ = ", result.degree, ", W = ", grouped(result.weight)));
    if (!setup_.effort.only.empty()) table.add({"only for"}, join(setup_.effort.only));
    table.add({"varying"}, join(varied()));
    if (result.unfit != 0)
      table.add({"refused"}, cat(counted(result.unfit, "case"), ", by the protocol's needs"));
    if (result.too_slow != 0)
      table.add({"undecided"},
                cat(counted(result.too_slow, "run"), ", as too slow; --patience gives more time"));
    if (result.unchecked != 0)
      table.add({"unchecked"}, "the outputs, since the protocol names no problem and has no check");
    table.print(text_, "  ");
    if (result.warned != 0)
      log::warning(cat(subject_.choice.label, ": ", counted(result.warned, "run"),
                       " passed with a warning, such as: ", result.warning));
    if (std::filesystem::exists(exhibit_.path("scenario.yaml")))
      log::note(printable(exhibit_.path("scenario.yaml")) + " is from an earlier search");
  }

  std::vector<std::string> varied() const {
    const NetworkSpec& network = subject_.scenario.network;
    const bool has_own_weights = pinned_.network && !network.generator;
    std::vector<std::string> names{"seeds"};
    for (const auto& [is_varied, name] :
         {std::pair{!has_own_weights && !subject_.protocol.has(Need::unit_weights), "weights"},
          {!has_own_weights && subject_.protocol.uses_edge_weights(), "edge weights"},
          {subject_.scenario.conditions.faults.delay > 1, "delays"},
          {!pinned_.ids, "ids"},
          {!pinned_.ports, "ports"},
          {subject_.has_source() && !subject_.choice.params.contains("source"), "sources"}})
      if (is_varied) names.emplace_back(name);
    return names;
  }

  const SearchSetup& setup_;
  adversary::Subject subject_;
  adversary::Pinned pinned_;
  adversary::CaseList cases_;
  Exhibit exhibit_;
  Json report_;
  std::ostringstream text_;
};

}  // namespace

void for_each_stress_report(const SearchRequest& request, const Registry& registry,
                            const std::function<void(const Json&)>& visit) {
  const SearchSetup setup(request, registry);
  const std::filesystem::path out = request.out;
  make_folder(out);
  std::optional<Instance> own;
  if (setup.experiment.has_network() && !setup.scenario.network.generator) own = setup.own_instance();
  if (own && setup.scenario.network.given && !own->inputs.columns.empty())
    throw InputError(
        "a counterexample names its files, so stress takes inputs only from a file, with an instance from a "
        "file");
  const std::vector<Choice>& protocols = setup.scenario.protocols;
  for (std::size_t index = 0; index < protocols.size() && !interrupted(); ++index) {
    const Choice& choice = protocols[index];
    const bool recurs = std::ranges::count(protocols, choice.name, &Choice::name) > 1;
    const std::filesystem::path folder =
        protocols.size() == 1 ? out : out / cat(choice.name, recurs ? cat('.', index + 1) : "");
    visit(StressOfOne(setup, choice, own ? &*own : nullptr, folder).run());
  }
}

}  // namespace congest::present
