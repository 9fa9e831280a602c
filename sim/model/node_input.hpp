#pragma once

#include <bit>
#include <limits>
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

/// An input of the edges. Setup::edge_input makes it, and with Node::input a node reads that of a port.
template <class T>
class EdgeInput {
 private:
  friend class Setup;
  friend class Node;
  explicit EdgeInput(u32 slot) : slot_(slot) {}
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

  bool operator==(const InputRequest&) const = default;

  template <class T>
  static InputRequest for_numbers(const std::string& name, std::optional<T> fallback) {
    InputRequest request{name, Type::real};
    if constexpr (std::is_integral_v<T>) {
      request.type = Type::whole;
      request.least = static_cast<i64>(std::numeric_limits<T>::min());
      request.most = static_cast<u64>(std::numeric_limits<T>::max());
      if (fallback) request.fallback = static_cast<u64>(*fallback);
    } else if (fallback) {
      request.fallback = std::bit_cast<u64>(*fallback);
    }
    return request;
  }
};

}  // namespace congest
