#pragma once

#include "sim/graph/instance.hpp"
#include "tools/python/native/interpreter.hpp"

namespace congest::python {

struct PythonInstance {
  /// Throws InputError if it is not well-formed.
  explicit PythonInstance(std::shared_ptr<const Instance> given)
      : instance(std::move(given)), shape(measure(*instance)) {}
  explicit PythonInstance(Instance given)
      : PythonInstance(std::make_shared<const Instance>(std::move(given))) {}

  std::shared_ptr<const Instance> instance;
  Shape shape;
};

/// A number as a file would have it.
std::string number_text(nb::handle number);

void bind_drafts(nb::module_& module);

}  // namespace congest::python
