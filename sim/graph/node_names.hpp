#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "sim/graph/instance.hpp"

namespace congest {

/// The names that tables give nodes: a vertex's own, and client:1, client:2, ... for the hyperedges.
class NodeNames {
 public:
  explicit NodeNames(const Instance& instance);

  static std::string of(const Instance& instance, NodeId node);
  /// Also takes a name after the apostrophe that guards it in a spreadsheet.
  std::optional<NodeId> find(std::string_view name) const;

 private:
  const Instance& instance_;
  std::unordered_map<std::string_view, NodeId> vertices_;
};

}  // namespace congest
