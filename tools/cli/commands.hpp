#pragma once

#include "sim/experiment/mpi/cluster.hpp"
#include "sim/present/tables/table.hpp"
#include "sim/search/search.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"

namespace congest::cli {

using namespace present;

enum ExitStatus : u8 { all_well = 0, run_failed = 1, bad_input = 2, was_interrupted = 130 };

/// The command line, parsed. Each command reads its own part, and `path` may also be a trace or results.
struct Arguments : SearchRequest {
  std::string second_path;
  log::Level log_level = log::Level::normal;
  bool json = false;
  std::string solution;
  TableStyle table = TableStyle::text;
  std::string format;

  std::string figures;
  double millimetres = 85;  ///< A column of a two-column paper.
  std::vector<std::string> plots;
  std::vector<Setting> report_keys;  ///< They override those of the scenario's `report`.
  std::string baseline;

  bool verify = false;
  bool messages = false;
  bool events = false;
  std::string html;
  std::string rounds;
  std::vector<std::string> nodes;
  std::vector<std::string> kinds;
  u32 threads = 0;
};

/// Empty if there is nothing to do but exit, as after --help.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv, bool speaks);

struct Context {
  const Arguments& arguments;
  const Registry& registry;
  Cluster* cluster;

  bool speaks() const { return cluster == nullptr || cluster->rank() == 0; }
  Experiment experiment() const { return arguments.experiment(registry); }
  Session session(const Experiment& experiment) const { return arguments.session(registry, experiment); }
};

int run_command(const Context& context);
int check_command(const Context& context);
int sweep_command(const Context& context);
int stress_command(const Context& context);
int worst_command(const Context& context);
int report_command(const Context& context);
int replay_command(const Context& context);
int diff_command(const Context& context);
int info_command(const Context& context);
int generate_command(const Context& context);
int list_command(const Context& context);
int usage_command(const Context& context);

}  // namespace congest::cli
