#include "tools/python/native/interpreter.hpp"

#include <array>
#include <set>

#include "sim/support/errors.hpp"

namespace congest::python {
namespace {

/// Guarded by the interpreter's lock.
std::multiset<unsigned long> threads_in_user_code;

PyObject* input_error = nullptr;
PyObject* unfit_error = nullptr;
PyObject* protocol_error = nullptr;

void set_error(PyObject* type, const std::string& text) { PyErr_SetObject(type, text_object(text).ptr()); }

/// Throws on what it does not know.
void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Unfit& error) {
    set_error(unfit_error, error.what());
  } catch (const InputError& error) {
    set_error(input_error, error.what());
  } catch (const ProtocolError& error) {
    set_error(protocol_error, in_python_words(error.what()));
  }
}

}  // namespace

SharedObject share(nb::object object) {
  return {new nb::object(std::move(object)), [](const nb::object* held) {
            const nb::gil_scoped_acquire lock;
            delete held;
          }};
}

InUserCode::InUserCode() { threads_in_user_code.insert(PyThread_get_thread_ident()); }

InUserCode::~InUserCode() {
  const unsigned long thread = PyThread_get_thread_ident();
  threads_in_user_code.erase(threads_in_user_code.find(thread));
  if (!threads_in_user_code.contains(thread)) PyThreadState_SetAsyncExc(thread, nullptr);
}

void stop_user_code() {
  for (const unsigned long thread : threads_in_user_code)
    PyThreadState_SetAsyncExc(thread, PyExc_KeyboardInterrupt);
}

nb::object owned(PyObject* result) {
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

nb::object text_object(std::string_view text) {
  return owned(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape"));
}

std::string text_of(nb::handle object) {
  const nb::object bytes =
      owned(PyUnicode_AsEncodedString(nb::str(object).ptr(), "utf-8", "surrogateescape"));
  return {PyBytes_AsString(bytes.ptr()), static_cast<std::size_t>(PyBytes_Size(bytes.ptr()))};
}

std::string in_python_words(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> words{
      {{"add Fact::", "add \""},
       {"add Need::", "add \""},
       {" to .facts in describe()", "\" to facts=[...]"},
       {" to .needs in describe()", "\" to needs=[...]"},
       {"call setup.share_links() in its constructor", "declare it with share_links=True"},
       {"setup.share_links()", "share_links=True"},
       {"NetworkKind::", "the network "},
       {"co_await", "await"}}};
  for (const auto& [from, to] : words)
    if (const std::size_t at = text.find(from); at != std::string::npos) text.replace(at, from.size(), to);
  return text;
}

void raise_in_python() noexcept {
  try {
    translate(std::current_exception(), nullptr);
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

void bind_errors(nb::module_& module) {
  const auto add = [&](const char* name, PyObject* base, const char* doc) {
    PyObject* const type =
        PyErr_NewExceptionWithDoc((std::string("congest.") + name).c_str(), doc, base, nullptr);
    module.attr(name) = nb::borrow(type);
    return type;
  };
  input_error = add("InputError", PyExc_ValueError, "Bad input. The text names the place and the cause.");
  unfit_error = add("Unfit", input_error, "The protocol cannot run on this instance.");
  protocol_error = add("ProtocolError", PyExc_RuntimeError, "A protocol broke a rule of the model.");
  nb::register_exception_translator(translate);
}

}  // namespace congest::python
