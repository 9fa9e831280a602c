#include <CLI/CLI.hpp>
#include <deque>

#include "sim/support/version.hpp"
#include "tools/cli/search_setup.hpp"
#include "tools/cli/usage.hpp"

namespace congest::cli {
namespace {

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", cat("congest ", version(), " (", commit(), ')'));
    app_.footer(cat("Exit status: ", exit_status));
    for (auto [name, summary] : {std::pair{"run", "Print each run's summary"},
                                 {"compare", "Put protocols side by side, by rounds"}}) {
      add_scenario_command(name, summary);
      add_json("Print one record per line, and nothing else");
      command_
          ->add_option("--solution", arguments_.solution,
                       "Write the chosen vertices: their number, then one per line")
          ->type_name("FILE");
      add_html();
    }
    add_table();
    add_scenario_command("sweep", "Run every combination, resumably, and write a report");
    command_->add_option("--out", arguments_.out, "The folder of the results")->required()->type_name("DIR");
    command_
        ->add_option("--stale", arguments_.stale,
                     "What to do with stored runs of your own protocol that another build made")
        ->check(CLI::IsMember({"keep", "redo"}).description(""))
        ->type_name("keep|redo");
    add_scenario_command("check", "Check a scenario, and print the runs that it would make");
    add_search_command("stress", "Look for a run that fails, and shrink it to a least counterexample", "DIR",
                       "The folder of the counterexample");
    add_search_command("worst", "Look for the instance with the most rounds or bits, or the worst ratio",
                       "FILE", "The instance; its extension is its format, such as .hgr");
    add_command("report", "Build results.csv and report.html again from results.jsonl, and figures");
    command_->add_option("RESULTS", arguments_.path, "A sweep's folder, or a file of records")->required();
    command_->add_option("--out", arguments_.out, "The folder to write to; by default that of the results")
        ->type_name("DIR");
    CLI::Option* figures =
        command_
            ->add_option("--figures", arguments_.figures,
                         "Write each plot there as PDF and SVG, and the table as LaTeX and Markdown")
            ->type_name("DIR");
    command_->add_option("--width", arguments_.millimetres, "The width of the figures; by default 85 mm")
        ->check(CLI::Range(50, 500).description(""))
        ->needs(figures)
        ->type_name("MM");
    command_->add_option("--plot", arguments_.plots, "Plot only these fields, such as messages,weight")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("FIELD");
    command_
        ->add_option("--scenario", arguments_.second_path,
                     "Take the labels, plots and columns from its key report")
        ->type_name("FILE");
    add_trace_commands();
    add_instance_commands();
    add_command("list", "List protocols, problems, generators, weights and formats, with their parameters");
    command_->add_option("NAME", arguments_.path, "Only the entries of this name, or this section");
    add_json("Print them as JSON");
    add_load();
    add_command("completion", "Print the script that completes commands in bash and zsh");
    add_command("manual", "Print the manual page, for man -l -");
  }

  Usage usage() const {
    Usage found{app_.get_description(), exit_status};
    for (const CLI::App* command : app_.get_subcommands([](const CLI::App*) { return true; })) {
      found.commands.push_back({command->get_name(), command->get_description()});
      for (const CLI::Option* option : command->get_options())
        if (option != command->get_help_ptr())
          found.commands.back().flags.push_back(
              {option->get_name(),
               option->get_positional() || option->get_items_expected_max() == 0 ? ""
                                                                                 : option->get_type_name(),
               option->get_description()});
    }
    return found;
  }

  std::optional<Arguments> parse(int argc, const char* const* argv, bool speaks) && {
    const auto names = app_.get_subcommands([](CLI::App*) { return true; });
    std::vector<std::string> commands;
    commands.reserve(names.size());
    for (const CLI::App* command : names) commands.push_back(command->get_name());
    if (argc > 1 && argv[1][0] != '-' && std::ranges::count(commands, argv[1]) == 0)
      throw InputError(unknown("command", argv[1], commands));
    try {
      app_.require_subcommand(1)->parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() != 0)
        throw InputError(argc == 1 ? "name a command: " + join(commands) + "; --help says more"
                                   : printable(error.what()) + "; see --help");
      if (speaks) app_.exit(error);
      return {};
    }
    arguments_.command = app_.get_subcommands()[0]->get_name();
    arguments_.overrides.all_by_default = arguments_.command == "compare";
    collect_settings();
    return std::move(arguments_);
  }

 private:
  static constexpr const char* exit_status =
      "0 all well, 1 a run failed, a counterexample was found or traces differ, 2 bad usage or input.";

  struct Flag {
    std::string name;
    std::string key;
    CLI::Option* option = nullptr;
    std::string value{};
    std::optional<bool> is_on{};  ///< Only of a switch.
  };

  void add_command(const char* name, const char* summary) { command_ = app_.add_subcommand(name, summary); }
  void add_load() {
    add_list("--load", arguments_.loads, "FILE.py", "Add the protocols of a Python file; repeatable");
  }
  void add_html() {
    command_->add_option("--html", arguments_.html, "Write a page that plays the run")->type_name("FILE");
  }
  void add_table() {
    const auto take = [this](const std::string& name) {
      const std::vector<std::string> styles{"text", "csv", "markdown", "latex"};
      const auto found = std::ranges::find(styles, name);
      if (found == styles.end()) throw InputError("--table: " + unknown("style", name, styles));
      arguments_.table = static_cast<TableStyle>(found - styles.begin());
    };
    command_
        ->add_option_function<std::string>("--table", take, "Print the table for a spreadsheet or a paper")
        ->type_name("csv|markdown|latex")
        ->excludes("--json");
  }
  void add_json(const char* help) { command_->add_flag("--json", arguments_.json, help); }
  void add_list(const char* name, std::vector<std::string>& values, const char* type, const char* help) {
    command_->add_option(name, values, help)->type_name(type)->allow_extra_args(false);
  }

  /// A flag that overrides a key of the scenario. Without a type it is a switch.
  CLI::Option* add_setting(const char* name, const char* key, const char* type, const char* help) {
    Flag& flag = flags_.emplace_back(Flag{name, key});
    if (type == nullptr) flag.is_on = true;
    flag.option = type == nullptr ? command_->add_flag(name, *flag.is_on, help)
                                  : command_->add_option(name, flag.value, help)->type_name(type);
    return flag.option;
  }

  void add_weights() {
    add_setting("--weights", "network.weights", "RULE[:K=V,...]",
                "Replace the weights, as in log_uniform:max=1e6");
    add_setting("--edge-weights", "network.edge_weights", "RULE[:K=V,...]", "The same for the edges");
    add_setting("--seed", "seed", "N", "The seed of the instance and of the nodes' coins");
    add_setting("--problem", "network.problem", "cover|dominating_set", "How to pose a graph");
  }

  void add_reading() {
    add_setting("--format", "network.format", "NAME", "The input's format, where it cannot be detected");
    add_setting("--self-loops", "network.self_loops", "keep|drop",
                "A loop that is kept forces its vertex into the cover");
    CLI::Option* from_file =
        add_setting("--weights-file", "network.weights", "FILE", "Take the weights from a file");
    add_weights();
    from_file->excludes("--weights");
  }

  void add_scenario_command(const char* name, const char* summary) {
    add_command(name, summary);
    command_->add_option("SCENARIO", arguments_.path, "A YAML file; the flags override it");
    add_setting("--input", "network.file", "FILE", "The instance; - is standard input");
    add_setting("--generator", "network.generator", "NAME[:K=V,...]",
                "Generate the instance, as in torus:rows=9,columns=9")
        ->excludes("--input");
    add_reading();
    add_setting("--inputs", "network.inputs", "FILE", "What each node is given: a CSV with a column 'node'");
    add_setting("--ids", "network.ids", "sequential|shuffled|sparse|anonymous", "The nodes' identifiers");
    add_setting("--ports", "network.ports", "input|shuffled", "The order of each node's ports");
    add_setting("--outputs", "outputs", "FILE",
                "Write each node's output: CSV, or JSON Lines if it ends in .jsonl");
    add_load();
    add_list("--protocol", arguments_.overrides.protocols, "NAME[:K=V,...]",
             "The protocols to run, as in kvy,mwhvc:epsilon=0.1; repeatable");
    add_list("--param", params_, "KEY=VALUE", "For each protocol that has KEY; repeatable");
    add_setting("--source", "source", "NODE",
                "Where a protocol with a source starts, by the input's own name");
    add_setting("--bandwidth", "bandwidth.bits", "BITS", "The budget per link, direction and round, or auto");
    add_setting("--policy", "bandwidth.policy", "enforce|split|stretch|local", "What a longer message does");
    add_setting("--model", "model", "congest|broadcast|clique", "Who may send what to whom");
    add_setting("--loss", "faults.loss", "P", "The probability that a message is lost");
    add_setting("--churn", "faults.churn", "P", "The probability that a link is down in a round");
    add_list("--crash", crashes_, "NODE@ROUND",
             "The node runs no more from that round on, or fraction=F,from=A,to=B; repeatable");
    add_list("--measure", measures_, "awake|links|cut", "Also count this; repeatable");
    add_setting("--cut", "cut", "FILE", "The vertices of one side, for the bits that cross");
    add_setting("--repeat", "repeat", "N", "Repetitions, each with a seed of its own");
    add_setting("--threads", "threads", "N", "By default all cores");
    add_setting("--max-rounds", "max_rounds", "N", "Fail a run that takes more");
    add_setting("--strict", "strict", nullptr, "Fail a run in which a message is taken for another kind");
    add_setting("--prune", "prune", nullptr, "After a cover protocol, make the cover minimal by messages");
    add_setting("--optimum", "optimum", nullptr, "Also find the LP bound, the optimum and the greedy cover");
    add_setting("--optimum-seconds", "optimum_seconds", "S", "The solver's time limit; 60 by default");
    add_setting("--trace", "trace.file", "FILE", "Record the run");
    add_setting("--trace-rounds", "trace.rounds", "A-B", "Record only these rounds");
    add_list("--trace-node", trace_nodes_, "NODE",
             "Record only this node, such as 17 or client:4; repeatable");
    add_setting("--trace-totals", "trace.totals_only", nullptr, "Record only each round's totals");
  }

  void add_search_command(const char* name, const char* summary, const char* out_type, const char* out_help) {
    add_scenario_command(name, summary);
    const std::string group = "Search";
    command_->add_option("--out", arguments_.out, out_help)->required()->type_name(out_type)->group(group);
    add_json("Print the report as JSON");
    for (const Param& param : search_params(name)) {
      std::string flag = "--" + param.name;
      std::ranges::replace(flag, '_', '-');
      const auto take = [this, param, flag](const std::string& text) {
        arguments_.search[param.name] = Setting::scalar(text, flag).as(param);
      };
      if (param.fallback == "false") {
        command_
            ->add_flag_callback(
                flag, [take] { take("true"); }, param.help)
            ->group(group);
      } else {
        const bool is_number = param.type == Param::Type::integer || param.type == Param::Type::real;
        command_->add_option_function<std::string>(flag, take, param.help)
            ->type_name(is_number ? "N" : "NAME")
            ->group(group);
      }
    }
  }

  void add_trace_commands() {
    add_command("replay", "Read a trace: its summary, its messages, or a page to watch");
    command_->add_option("TRACE", arguments_.path, "A file that --trace wrote")->required();
    command_->add_flag("--verify", arguments_.verify,
                       "Run the protocol again from the trace alone, and compare");
    add_html();
    add_json("Print the run's record");
    add_load();
    command_
        ->add_flag("--messages", arguments_.messages, "Print the messages in words; a filter implies this")
        ->excludes("--json");
    command_->add_flag("--events", arguments_.events, "Print the events as JSON Lines")
        ->excludes("--json")
        ->excludes("--messages");
    command_->add_option("--rounds,--round", arguments_.rounds, "Only these rounds: 7, 7-20 or 7-")
        ->type_name("A-B")
        ->excludes("--json");
    add_list("--node", arguments_.nodes, "NODE", "Only this node, such as 17 or client:4; repeatable");
    add_list("--kind", arguments_.kinds, "NAME", "Only this kind of message; repeatable");
    command_->add_option("--threads", arguments_.threads, "For --verify; by default all cores")
        ->check(CLI::Range(1, 1024))
        ->type_name("N");
    add_command("diff", "Name the first round and link where two traces differ");
    command_->add_option("TRACE", arguments_.path, "A file that --trace wrote")->required();
    command_->add_option("OTHER", arguments_.second_path, "Another")->required();
  }

  void add_instance_commands() {
    add_command("info", "Describe an instance");
    add_setting("FILE", "network.file", "", "The instance; - is standard input")->required();
    add_reading();
    add_json("Print the record's instance object");
    add_command("generate", "Write a generated instance");
    add_setting("NAME", "network.generator", "", "The generator; see 'list'")->required();
    add_list("--param", params_, "KEY=VALUE", "A parameter of the generator; repeatable");
    add_weights();
    command_->add_option("--out", arguments_.out, "The file; - is standard output")
        ->required()
        ->type_name("FILE");
    command_
        ->add_option("--format", arguments_.format,
                     "One that 'list formats' marks as written; by default the extension decides")
        ->type_name("NAME");
  }

  void collect_settings() {
    auto& settings = arguments_.overrides.settings;
    for (const Flag& flag : flags_) {
      if (flag.option->count() == 0) continue;
      const std::string place = flag.name.starts_with('-') ? flag.name : arguments_.command;
      Setting value = Setting::scalar(flag.is_on ? (*flag.is_on ? "true" : "false") : flag.value, place);
      if (flag.name == "--weights-file") {
        value = {.place = place};
        value.set("file", Setting::scalar(flag.value, place));
      } else if (flag.key.ends_with("weights") || flag.key == "network.generator") {
        value = parse_named_choice(flag.value, place);
      }
      settings.emplace_back(flag.key, std::move(value));
    }
    for (const std::string& text : params_) {
      Setting param = parse_key_value(text, "--param");
      if (arguments_.command == "generate") {
        settings.emplace_back("network.generator." + param.key, param);
      } else {
        arguments_.overrides.params.push_back(std::move(param));
      }
    }
    collect_list("trace.nodes", "--trace-node", trace_nodes_);
    collect_list("faults.crashes", "--crash", crashes_);
    collect_list("measures", "--measure", measures_.empty() ? measures_ : split(join(measures_, ","), ','));
  }

  void collect_list(const std::string& key, const std::string& flag, const std::vector<std::string>& texts) {
    Setting list{.type = Setting::Type::list, .place = flag};
    for (const std::string& text : texts) {
      const bool is_map =
          flag == "--crash" && text.find('@') == std::string::npos && text.find('=') != std::string::npos;
      list.items.push_back(is_map ? parse_named_choice(':' + text, flag) : Setting::scalar(text, flag));
      list.items.back().erase("name");
    }
    if (!texts.empty()) arguments_.overrides.settings.emplace_back(key, std::move(list));
  }

  CLI::App app_{"A simulator of the CONGEST model of distributed computing"};
  CLI::App* command_ = nullptr;
  Arguments arguments_;
  std::deque<Flag> flags_;
  std::vector<std::string> params_;
  std::vector<std::string> trace_nodes_;
  std::vector<std::string> crashes_;
  std::vector<std::string> measures_;
};

}  // namespace

Usage usage() { return Parser().usage(); }

std::optional<Arguments> parse_arguments(int argc, const char* const* argv, bool speaks) {
  return Parser().parse(argc, argv, speaks);
}

}  // namespace congest::cli
