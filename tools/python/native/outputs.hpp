// Outputs between Python's values and the engine's columns.
#pragma once

#include "sim/model/output_table.hpp"
#include "sim/support/random.hpp"
#include "tools/python/native/interpreter.hpp"

namespace congest::python {

/// A table whose columns have been named and interpreted.
struct PythonOutputs {
  std::shared_ptr<const OutputTable> table;
};

/// What the nodes of a Python protocol gave, without a trace of Python.
class GivenOutputs {
 public:
  GivenOutputs() = default;
  /// Of what congest._outputs.columns_of returns.
  explicit GivenOutputs(nb::handle columns);

  void tabulate(OutputTable& table) const;
  /// As the same outputs of a protocol in C++ are.
  void hash(Hash& hash) const;

 private:
  OutputTable table_;
  std::vector<std::vector<u64>> words_;  ///< By node.
};

}  // namespace congest::python
