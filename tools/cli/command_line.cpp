#include "tools/cli/command_line.hpp"

#include <csignal>
#include <iostream>

#include "protocols/protocols.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tools/cli/commands.hpp"

namespace congest {
namespace {

/// Under a launcher, any other command is a program like any other, which each process runs by itself.
bool uses_ranks(std::string_view command) {
  return command == "run" || command == "compare" || command == "sweep";
}

int dispatch(const cli::Context& context) {
  const std::string& command = context.arguments.command;
  if (command == "run" || command == "compare") return cli::run_command(context);
  if (command == "sweep") return cli::sweep_command(context);
  if (command == "check") return cli::check_command(context);
  if (command == "stress") return cli::stress_command(context);
  if (command == "worst") return cli::worst_command(context);
  if (command == "report") return cli::report_command(context);
  if (command == "replay") return cli::replay_command(context);
  if (command == "diff") return cli::diff_command(context);
  if (command == "info") return cli::info_command(context);
  if (command == "generate") return cli::generate_command(context);
  if (command == "completion" || command == "manual") return cli::usage_command(context);
  return cli::list_command(context);
}

}  // namespace

int run_command_line(int argc, const char* const* argv, const std::function<void(Registry&)>& add_protocols) {
  return run_command_line(argc, argv, add_protocols, [](const std::string& /*path*/, Registry& /*registry*/) {
    throw InputError("--load needs the Python package: run 'python -m congest' with the same arguments");
  });
}

int run_command_line(int argc, const char* const* argv, const std::function<void(Registry&)>& add_protocols,
                     const std::function<void(const std::string&, Registry&)>& load) {
  return detail::run_with_loader(argc, argv, add_protocols,
                                 [&](const std::vector<std::string>& paths, Registry& registry) {
                                   for (const std::string& path : paths) load(path, registry);
                                 });
}

int detail::run_with_loader(int argc, const char* const* argv,
                            const std::function<void(Registry&)>& add_protocols,
                            const std::function<void(const std::vector<std::string>&, Registry&)>& load) {
  // Past a limit on file size, a write should fail like one to a full disk, and not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  reserve_standard_streams();
  remove_drafts_on_signals();
  reset_interrupt();
  std::unique_ptr<Cluster> cluster;
  const auto speaks = [&] { return !cluster || cluster->rank() == 0; };
  ClusterFailure end{cli::all_well, ""};
  try {
    if (argc > 1 && uses_ranks(argv[1])) cluster = Cluster::join();
    log::set_quiet(!speaks());
    Registry registry = builtin_protocols();
    if (add_protocols) add_protocols(registry);
    if (const auto arguments = cli::parse_arguments(argc, argv, speaks())) {
      if (speaks()) log::set_level(arguments->log_level);
      load(arguments->loads, registry);
      end.status = dispatch({*arguments, registry, cluster.get()});
    }
    if (!std::cout.flush()) throw InputError("cannot write to standard output");
  } catch (const ClusterFailure& failure) {
    end = failure;
  } catch (const std::bad_alloc&) {
    end = {cli::run_failed, "out of memory"};
  } catch (const InputError& error) {
    end = {cli::bad_input, error.what()};
  } catch (...) {
    end = {cli::run_failed, exception_text()};
  }
  if (cluster) end = cluster->conclude(end.status, end.message);
  std::cout.flush();
  if (!end.message.empty() && speaks()) log::error(end.message);
  return end.status;
}

}  // namespace congest
