// What all bindings share: the interpreter's lock, and the way of errors and text between the languages.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>

#include "sim/support/types.hpp"

namespace congest::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// A Python object whose holders can be copied and destroyed on any thread.
using SharedObject = std::shared_ptr<nb::object>;
SharedObject share(nb::object object);

/// Holds the lock while a user's code runs on this thread, where `stop_user_code` can reach it.
class InUserCode {
 public:
  InUserCode();
  InUserCode(const InUserCode&) = delete;
  InUserCode& operator=(const InUserCode&) = delete;
  ~InUserCode();

 private:
  nb::gil_scoped_acquire lock_;
};
/// Raises KeyboardInterrupt in all such code, since a node's loop may never come back to the engine.
void stop_user_code();

/// Bytes that are not UTF-8 become surrogates, as in file names, and back.
nb::object text_object(std::string_view text);
std::string text_of(nb::handle object);
/// Takes a new reference, or throws the pending exception.
nb::object owned(PyObject* result);

/// The engine's advice names things of C++.
std::string in_python_words(std::string text);
/// Makes the C++ exception that is being handled the pending one of Python.
void raise_in_python() noexcept;

void bind_errors(nb::module_& module);
void bind_instances(nb::module_& module);
void bind_outputs(nb::module_& module);
void bind_node(nb::module_& module);
void bind_waits(nb::module_& module);
void bind_jobs(nb::module_& module);
void bind_traces(nb::module_& module);
void bind_statistics(nb::module_& module);

}  // namespace congest::python
