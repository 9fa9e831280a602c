#pragma once

#include "sim/graph/formats/readers.hpp"
#include "sim/support/files/decode.hpp"
#include "tests/helpers.hpp"

namespace congest::test {

/// "format: hyperedges | weights", by the file's own names.
inline std::string reading(const std::string& text, const std::string& name = "file",
                           const ReadOptions& options = {}) {
  const Instance instance = parse_instance(to_plain_text(text, name), name, options);
  std::string out = instance.format + ':';
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge) {
    char separator = ' ';
    for (const u32 vertex : instance.graph.members(edge))
      out += std::exchange(separator, '-') + instance.vertex_name(vertex);
  }
  out += " |";
  for (const Weight weight : instance.graph.weights) out += ' ' + scaled_text(weight, instance.decimals);
  return out;
}

inline std::string refusal(const std::string& text, const std::string& name = "file",
                           const ReadOptions& options = {}) {
  return error_of([&] { reading(text, name, options); });
}

inline std::string warnings(const std::string& text, const std::string& name = "file") {
  return join(formats::detect_and_read({text, name}).warnings, "\n");
}

}  // namespace congest::test
