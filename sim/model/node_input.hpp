#pragma once

#include <optional>
#include <string>

#include "sim/support/types.hpp"

namespace congest {

/// A column of the inputs. Setup::input makes it, and with Node::input a node reads its own cell.
template <class T>
class NodeInput {
 private:
  friend class Setup;
  friend class Node;
  explicit NodeInput(u32 slot) : slot_(slot) {}
  u32 slot_;
};

/// How a protocol wants a column read.
struct InputRequest {
  enum class Type : u8 { real, whole, port };
  std::string name;
  Type type;
  i64 least = 0;
  u64 most = 0;
  std::optional<u64> fallback{};   ///< For nodes without a value.
  bool is_earlier_output = false;  ///< Of the protocol that this one follows.
};

}  // namespace congest
