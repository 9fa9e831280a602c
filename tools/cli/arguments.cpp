#include <CLI/CLI.hpp>
#include <deque>

#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/support/log.hpp"
#include "sim/support/version.hpp"
#include "tools/cli/commands.hpp"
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
    add_table()->excludes("--json");
    command_
        ->add_option("--baseline", arguments_.baseline,
                     "Compare the others' rounds with this protocol's, in pairs")
        ->type_name("NAME")
        ->excludes("--json");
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
    add_report_command();
    add_trace_commands();
    add_instance_commands();
    add_command("list", "List protocols, problems, generators, weights and formats, with their parameters");
    command_->add_option("NAME", arguments_.path, "Only the entries of this name, or this section");
    add_json("Print them as JSON");
    add_load();
    add_command("completion", "Print the script that completes commands in bash and zsh");
    add_command("manual", "Print the manual page, for man -l -");
    for (CLI::App* command : app_.get_subcommands([](CLI::App*) { return true; })) add_log_levels(*command);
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

  using Scope = detail::SettingFlag::Scope;

  /// What one command was given for a row of the table.
  struct Flag {
    const detail::SettingRow& row;
    CLI::Option* option = nullptr;
    std::vector<std::string> texts{};
    bool is_on = false;
  };

  void add_command(const char* name, const char* summary) { command_ = app_.add_subcommand(name, summary); }
  void add_log_levels(CLI::App& command) {
    CLI::Option* verbose = command.add_flag_callback(
        "--verbose", [this] { arguments_.log_level = log::Level::verbose; },
        "Also say what is being done, on standard error");
    command
        .add_flag_callback(
            "--quiet", [this] { arguments_.log_level = log::Level::quiet; },
            "Say nothing on standard error but errors")
        ->excludes(verbose);
  }
  void add_load() {
    add_list("--load", arguments_.loads, "FILE.py", "Add the protocols of a Python file; repeatable");
  }
  void add_html() {
    command_->add_option("--html", arguments_.html, "Write a page that plays the run")->type_name("FILE");
  }
  CLI::Option* add_table() {
    const auto take = [this](const std::string& name) {
      const std::vector<std::string> styles{"text", "csv", "markdown", "latex"};
      const auto found = std::ranges::find(styles, name);
      if (found == styles.end()) throw InputError("--table: " + unknown("style", name, styles));
      arguments_.table = static_cast<TableStyle>(found - styles.begin());
    };
    return command_
        ->add_option_function<std::string>("--table", take, "Print the table for a spreadsheet or a paper")
        ->type_name("csv|markdown|latex");
  }
  void add_json(const char* help) { command_->add_flag("--json", arguments_.json, help); }
  void add_list(const char* name, std::vector<std::string>& values, const char* type, const char* help) {
    command_->add_option(name, values, help)->type_name(type)->allow_extra_args(false);
  }

  /// The flags that override keys of the scenario.
  void add_settings(Scope scope) {
    using enum detail::SettingFlag::Form;
    for (const detail::SettingRow& row : detail::settings_table()) {
      const detail::SettingFlag& declared = row.flag;
      if (declared.name == nullptr || declared.scope < scope) continue;
      Flag& flag = flags_.emplace_back(Flag{row});
      if (declared.form == on_off) {
        flag.option = command_->add_flag(declared.name, flag.is_on, declared.help);
      } else if (declared.form >= repeated) {
        flag.option = command_->add_option(declared.name, flag.texts, declared.help)->allow_extra_args(false);
      } else {
        flag.option = command_->add_option(declared.name, flag.texts.emplace_back(), declared.help);
      }
      if (declared.form != on_off) flag.option->type_name(declared.value_name);
      if (declared.excludes != nullptr) flag.option->excludes(declared.excludes);
    }
  }

  void add_scenario_command(const char* name, const char* summary) {
    add_command(name, summary);
    command_->add_option("SCENARIO", arguments_.path, "A YAML file; the flags override it");
    add_list("--protocol", arguments_.overrides.protocols, "NAME[:K=V,...]",
             "The protocols to run, as in kvy,mwhvc:epsilon=0.1; repeatable");
    add_list("--param", params_, "KEY=VALUE", "For each protocol that has KEY; repeatable");
    add_load();
    add_settings(Scope::runs);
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

  void add_report_command() {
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
    command_->add_option("--scenario", arguments_.second_path, "Take the key report from this file")
        ->type_name("FILE");
    for (const auto& [key, type, help] :
         {std::array{"fit", "FIELD", "Print how this field grows, and draw the shapes that fit"},
          {"against", "KEY", "Fit and plot against this swept key or column, or against 1/KEY"},
          {"baseline", "NAME", "Print how the others' rounds compare with this protocol's, in pairs"},
          {"band", "range|sd|ci95", "What is shown around the means"},
          {"layout", "long|wide", "A row or a column for each protocol"}}) {
      const auto take = [this, name = key](const std::string& text) {
        arguments_.report_keys.push_back(Setting::scalar(text, cat("--", name)));
        arguments_.report_keys.back().key = name;
      };
      command_->add_option_function<std::string>(cat("--", key), take, help)->type_name(type);
    }
    add_table();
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
    command_->add_option("FILE", instance_, "The instance; - is standard input")->type_name("")->required();
    add_settings(Scope::reading);
    add_json("Print the record's instance object");
    add_command("generate", "Write a generated instance");
    command_->add_option("NAME", instance_, "The generator; see 'list'")->type_name("")->required();
    add_list("--param", params_, "KEY=VALUE", "A parameter of the generator; repeatable");
    add_settings(Scope::generating);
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
    const std::string& command = arguments_.command;
    if (command == "info") settings.emplace_back("network.file", Setting::scalar(instance_, command));
    if (command == "generate")
      settings.emplace_back("network.generator", parse_named_choice(instance_, command));
    for (Flag& flag : flags_) {
      if (flag.row.flag.form == detail::SettingFlag::Form::on_off)
        flag.texts = {flag.is_on ? "true" : "false"};
      if (flag.option->count() != 0) settings.push_back(detail::setting_from_flag(flag.row, flag.texts));
    }
    for (const std::string& text : params_) {
      Setting param = parse_key_value(text, "--param");
      if (arguments_.command == "generate") {
        settings.emplace_back("network.generator." + param.key, param);
      } else {
        arguments_.overrides.params.push_back(std::move(param));
      }
    }
  }

  CLI::App app_{"A simulator of the CONGEST model of distributed computing"};
  CLI::App* command_ = nullptr;
  Arguments arguments_;
  std::deque<Flag> flags_;
  std::vector<std::string> params_;
  std::string instance_;  ///< What `info` reads, or `generate` makes.
};

}  // namespace

Usage usage() { return Parser().usage(); }

std::optional<Arguments> parse_arguments(int argc, const char* const* argv, bool speaks) {
  std::optional<Arguments> arguments = Parser().parse(argc, argv, speaks);
  if (arguments && argc > 0) arguments->program = argv[0];
  return arguments;
}

}  // namespace congest::cli
