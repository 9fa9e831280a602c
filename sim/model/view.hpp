#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "sim/graph/network.hpp"
#include "sim/support/errors.hpp"

namespace congest {

/// One of the values that a protocol shows for each node.
struct Column {
  enum class Type : u8 { number, amount, fill, state };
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

 private:
  void put(const char* name, Column::Type type, double value,
           std::initializer_list<const char*> labels = {}) {
    if (count_ == most_columns) throw ProtocolError("a node can show at most 16 values");
    if (columns_ != nullptr) {
      declare(name, type, labels);
    } else {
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
  u32 count_ = 0;
};

}  // namespace congest
