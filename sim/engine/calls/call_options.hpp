// What the user of a subroutine says, and what comes back.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "sim/model/output_table.hpp"
#include "sim/support/params.hpp"

namespace congest::detail {

/// For all calls of one subroutine.
struct SubroutineOptions {
  std::string on = "graph";  ///< Or "square", "line_graph" or "incidence".
  ParamValues params{};
  /// Bounds that all nodes know for the weights which calls give, if those can pass the instance's own.
  Weight max_weight = 0;
  Weight max_edge_weight = 0;
};

/// Of one node's call. What is empty is as the caller has it.
struct CallOptions {
  std::optional<std::vector<Port>> ports{};
  std::optional<Weight> weight{};
  std::optional<std::vector<i64>> edge_weights{};  ///< By the caller's port.
  std::optional<bool> is_source{};
  std::optional<Port> parent{};
};

/// A guest's outputs by column, in the units that nodes compute with. Ports are the caller's. On the square
/// and the line graph a port is given as the id of the node that it leads to.
class GuestOutputs {
 public:
  struct Item {
    u64 word = 0;
    bool is_none = false;
    std::string text{};
  };
  /// The nodes that return together share their columns, and each has a row.
  struct Column {
    std::string name;
    OutputValues::Type type;
    bool is_list;
    std::vector<Item> items{};
    std::vector<std::size_t> row_ends{};
  };

  GuestOutputs() = default;
  GuestOutputs(std::shared_ptr<const std::vector<Column>> columns, u32 row)
      : columns_(std::move(columns)), row_(row) {}

  // These throw ProtocolError if there is no such column, or its value is of another sort.
  bool flag(std::string_view name) const { return whole(name) != 0; }
  /// `never` for none.
  u64 whole(std::string_view name) const;
  /// Infinite for none.
  double number(std::string_view name) const;
  /// `no_port` for none.
  Port port(std::string_view name) const { return static_cast<Port>(std::min<u64>(whole(name), no_port)); }
  std::vector<u64> wholes(std::string_view name) const;

  const Column& column(std::string_view name) const;
  std::span<const Column> columns() const { return columns_ ? *columns_ : std::span<const Column>(); }
  std::span<const Item> items(const Column& column) const;

  // These are for the line graph.
  bool has(Port port) const { return port < by_port.size() && by_port[port].columns_; }
  /// The outputs of the port's edge.
  const GuestOutputs& operator[](Port port) const;
  /// The first port whose edge has this flag, or `no_port`.
  Port port_with(std::string_view flag) const;

  std::vector<GuestOutputs> by_port;

 private:
  const Item& only_item(const Column& column) const;

  std::shared_ptr<const std::vector<Column>> columns_;
  u32 row_ = 0;
};

/// Outputs as whole numbers, in which they cross a link. Both ends know the usual columns' names.
std::vector<u64> as_numbers(const GuestOutputs& outputs, const std::vector<OutputColumn>& usual);
GuestOutputs from_numbers(const std::vector<u64>& numbers, const std::vector<OutputColumn>& usual);

}  // namespace congest::detail
