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

}  // namespace congest::python
