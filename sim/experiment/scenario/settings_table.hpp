// The one description of each key of a scenario. YAML, flags, help, Python's keywords, the record's
// `scenario`, the ids of runs and the "run it" lines all follow it.
#pragma once

#include "sim/experiment/scenario/scenario.hpp"

namespace congest::detail {

/// A key's value as the user gave it, and what is around it.
struct GivenSetting {
  const Setting& value;
  const Setting& section;  ///< The map that has it.
  const Registry& registry;
};

/// One run of a scenario.
struct RunOfScenario {
  const Scenario& scenario;
  const Choice& choice;
  const Description& protocol;
  u64 seed;
};

struct SettingFlag {
  enum class Form : u8 {
    text,
    on_off,
    named,       ///< NAME:K=V,...
    file,        ///< Stands for {file: ...} as the value of the row's parent key.
    repeated,    ///< This form and those after it may be given several times.
    comma_list,  ///< Repeated, or parted by commas.
    maps_too     ///< Repeated, and K=V,... is a map.
  };
  /// Which commands have it. Each scope includes the commands of those before it.
  enum class Scope : u8 { runs, reading, generating };

  const char* name = nullptr;  ///< Null if the key has no flag.
  std::string value_name{};
  const char* help = "";
  Form form = Form::text;
  Scope scope = Scope::runs;
  const char* excludes = nullptr;  ///< A flag earlier in the table.
  bool is_keyword =
      true;  ///< Whether Python takes its name too. Released programs may have a parameter of that name.
};

struct SettingRow {
  const char* key;  ///< Dotted.
  SettingFlag flag{};
  /// Null if something else reads the key.
  void (*read)(const GivenSetting&, Scenario&) = nullptr;
  /// For the record's `scenario`, and so for the run's id. Null for a key that does not decide a result. A
  /// key that is added later must give JSON's null at its default, so that stored sweeps still know their
  /// runs.
  Json (*write)(const RunOfScenario&) = nullptr;
  /// What `write` gives at the default, as JSON, if that is not null.
  const char* written_default = "null";
  void (*apply)(const Scenario&, RunOptions&) = nullptr;
  /// Whether its value keeps ranks from each loading only a part of the instance.
  bool (*needs_whole_instance)(const Scenario&) = nullptr;

  const char* label = nullptr;  ///< On an axis. By default it is made of the key.
  const char* brief = nullptr;  ///< In the first line of a summary, with {} for the value.
  bool is_short_form = false;   ///< A single value in the place of its section is its own.
  bool can_be_swept = true;
};

/// In the order of the record's `scenario`, on which the ids of stored runs depend.
std::span<const SettingRow> settings_table();

// What follows from the table.
/// Null if there is none.
const SettingRow* find_setting(std::string_view key);
/// Reads those of the root's keys that `is_wanted` accepts by their first part.
void read_settings(const Setting& root, const Registry& registry, Scenario& scenario,
                   bool (*is_wanted)(std::string_view));
Json write_settings(const RunOfScenario& run);
/// The key and the value that these uses of the row's flag set.
std::pair<std::string, Setting> setting_from_flag(const SettingRow& row,
                                                  const std::vector<std::string>& texts);

struct FlagsOfRun {
  std::vector<std::string> words;
  std::vector<std::string> keys_without_flags;
};
/// What makes the run again, without the settings that are at their defaults.
FlagsOfRun flags_for(const RunOfScenario& run);

/// `seed` is at the top, `ids` within `network`, `trace_rounds` is `trace.rounds`, and a flag's name is its
/// key. Empty for any other word.
std::string key_of_keyword(std::string_view keyword);
/// The key that a single value for this section is for, or else the key itself.
std::string short_form_of(std::string_view key);

}  // namespace congest::detail
