// congest._native. The package beside this folder is its only user.
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "sim/present/catalogue.hpp"
#include "sim/present/record_cells.hpp"
#include "sim/present/summary.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/fork_safety.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/child.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/version.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/python/native/program.hpp"

namespace congest::python {
namespace {

/// What the library has logged. It waits here, since the thread that logs may not have the interpreter's
/// lock.
class Remarks {
 public:
  static Remarks& instance() {
    static Remarks remarks;
    return remarks;
  }
  static void listen() {
    log::redirect([](std::string_view level, std::string_view text) { instance().add(level, text); });
  }

  nb::list take() {
    const auto taken = [&] {
      const auto lock = detail::lock_process_state();
      return std::exchange(remarks_, {});
    }();
    nb::list list;
    for (const auto& [level, text] : taken) list.append(nb::make_tuple(level, text_object(text)));
    return list;
  }

 private:
  void add(std::string_view level, std::string_view text) {
    const auto lock = detail::lock_process_state();
    remarks_.emplace_back(level, text);
  }

  std::vector<std::pair<std::string, std::string>> remarks_;
};

std::string summary_of(const std::string& record) {
  std::ostringstream text;
  present::print_summary(text, record);
  return text.str();
}

/// As JSON: the columns of results.csv, and a row for each record.
std::string table_of(const std::vector<std::string>& records) {
  std::vector<std::string> columns;
  Json rows = Json::array();
  for (const std::string& line : records) {
    const Json record = parse_json(line);
    present::add_columns_of(record, columns);
    Json& row = rows.emplace_back(Json::object());
    present::for_each_cell(record, [&](const std::string& name, const Json& value) { row[name] = value; });
  }
  return to_line({{"columns", columns}, {"rows", rows}});
}

/// `load` gives the bindings for a list of files.
int command_line(const nb::list& arguments, const nb::callable& load) {
  std::vector<std::string> words;
  for (const nb::handle argument : arguments) words.push_back(text_of(argument));
  std::vector<const char*> pointers(words.size());
  std::ranges::transform(words, pointers.begin(), &std::string::c_str);
  const auto load_files = [&](const std::vector<std::string>& paths, Registry& registry) {
    const nb::gil_scoped_acquire lock;
    nb::list texts;
    for (const std::string& path : paths) texts.append(text_object(path));
    try {
      add_protocols(registry, load(texts));
    } catch (const nb::python_error& error) {
      throw InputError(text_of(error.value()));
    }
  };
  const nb::gil_scoped_release unlocked;
  log::redirect({});
  const int status =
      detail::run_with_loader(static_cast<int>(pointers.size()), pointers.data(), {}, load_files);
  Remarks::listen();
  return status;
}

pid_t fork_interpreter() {
  const nb::gil_scoped_acquire lock;
  PyOS_BeforeFork();
  const pid_t child = fork();
  child == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
  if (child != 0) return child;
  // A notebook's own streams need threads that the child lacks, and any stream may hold what is not yet
  // written.
  for (const auto& [name, descriptor] : {std::pair{"stdout", STDOUT_FILENO}, {"stderr", STDERR_FILENO}}) {
    Py_XINCREF(PySys_GetObject(name));
    PyObject* const stream =
        PyFile_FromFd(descriptor, nullptr, "w", 1, "utf-8", "backslashreplace", nullptr, 0);
    PyErr_Clear();
    PySys_SetObject(name, stream != nullptr ? stream : Py_None);
  }
  return 0;
}

void bind_all(nb::module_& module) {
  // Nodes can be caught in cycles through a user's objects, which is no fault to report at exit.
  nb::set_leak_warnings(false);
  reserve_standard_streams();
  Remarks::listen();
  detail::fork_with(fork_interpreter);
  for (const auto bind : {bind_errors, bind_instances, bind_outputs, bind_waits, bind_node, bind_jobs,
                          bind_traces, bind_statistics})
    bind(module);
  module.attr("version") = version();
  module.def("take_remarks", [] { return Remarks::instance().take(); });
  module.def("warn", [](const std::string& text) { log::warning(text); });
  module.def("request_interrupt", request_interrupt);
  module.def("reset_interrupt", reset_interrupt);
  module.def("interrupted", interrupted);
  module.def("stop_user_code", stop_user_code);
  module.def("catalogue",
             [](nb::handle bindings) { return to_line(present::catalogue(registry_with(bindings))); });
  module.def("require_describable", [](nb::handle protocol) { description_of(protocol); });
  module.def("summary_of", summary_of);
  module.def("table_of", table_of);
  module.def("command_line", command_line);
}

}  // namespace
}  // namespace congest::python

NB_MODULE(_native, module) { congest::python::bind_all(module); }  // NOLINT: the macro's own names.
