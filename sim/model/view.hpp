#pragma once

#include <initializer_list>
#include <limits>
#include <string>
#include <vector>

#include "sim/graph/network.hpp"
#include "sim/model/port_set.hpp"
#include "sim/support/errors.hpp"

namespace congest {

/// One of the values that a protocol shows for each node.
struct Column {
  enum class Type : u8 { number, amount, fill, state, length, ports, id };
  std::string name;
  Type type = Type::number;
  std::vector<std::string> labels;
};

/// Takes the values that a node shows in traces. `show` must name the same ones, in one order, every time.
class View {
 public:
  static constexpr u32 most_columns = 16;

  /// Learns the columns.
  explicit View(std::vector<Column>& columns) : columns_(&columns) {}
  /// Writes value k to values[k * block_size].
  explicit View(double* values) : values_(values) {}
  /// Gathers the sets that `ports` is given.
  explicit View(detail::PortSets& sets) : sets_(&sets) {}

  void number(const char* name, double value) { put(name, Column::Type::number, value); }
  /// A number in the units of the weights.
  void amount(const char* name, double value) { put(name, Column::Type::amount, value); }
  /// An amount that the viewer draws as the node filling up toward its weight.
  void fill(const char* name, double value) { put(name, Column::Type::fill, value); }
  /// One of a few named states, which the viewer draws as the node's colour.
  template <class Index>
  void state(const char* name, Index index, std::initializer_list<const char*> labels) {
    put(name, Column::Type::state, static_cast<double>(static_cast<u32>(index)), labels);
  }

  /// A number of links. `never` is shown as ∞.
  void hops(const char* name, u64 value) { put(name, Column::Type::number, finite_or_not(value)); }
  /// The same in the units of the edges' weights.
  void length(const char* name, u64 value) { put(name, Column::Type::length, finite_or_not(value)); }
  /// A node's id, which the viewer shows as the name of that node.
  void id(const char* name, NodeId value) { put(name, Column::Type::id, value); }
  /// Marks a link, such as that to a parent or a mate, which the viewer draws in bold. May be `no_port`.
  void port(const char* name, Port marked) { put(name, Column::Type::ports, detail::code_of_port(marked)); }
  /// The same for any number of links.
  void ports(const char* name, std::vector<Port> marked) {
    put(name, Column::Type::ports, detail::code_of_ports(std::move(marked), sets_));
  }

 private:
  static double finite_or_not(u64 value) {
    return value == never ? std::numeric_limits<double>::infinity() : static_cast<double>(value);
  }
  void put(const char* name, Column::Type type, double value,
           std::initializer_list<const char*> labels = {}) {
    if (count_ == most_columns) throw ProtocolError("a node can show at most 16 values");
    if (columns_ != nullptr) {
      declare(name, type, labels);
    } else if (values_ != nullptr) {
      values_[std::size_t{count_} * block_size] = value;
    }
    ++count_;
  }
  [[gnu::noinline]] void declare(const char* name, Column::Type type,
                                 std::initializer_list<const char*> labels) {
    columns_->push_back({name, type, {labels.begin(), labels.end()}});
  }

  std::vector<Column>* columns_ = nullptr;
  double* values_ = nullptr;
  detail::PortSets* sets_ = nullptr;
  u32 count_ = 0;
};

}  // namespace congest
