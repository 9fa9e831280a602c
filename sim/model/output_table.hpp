// Every node's output, as named columns.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

class PortGraph;
struct Instance;

/// A column's name, and what its numbers mean. In all but `plain` and `amount`, the largest value of the
/// type (`never`, `no_port`) stands for none.
struct OutputColumn {
  enum class Unit : u8 { plain, amount, length, hops, port, id };
  /// What a column has a value for. A hyperedge's is at its client, or in its vertices' lists by port.
  enum class Subject : u8 { nodes, vertices, hyperedges };

  OutputColumn(const char* text = "", Unit meaning = Unit::plain) : name(text), unit(meaning) {}
  /// In the units of the vertices' weights.
  static OutputColumn amount(const char* name) { return {name, Unit::amount}; }
  /// In the units of the edges' weights.
  static OutputColumn length(const char* name) { return {name, Unit::length}; }
  static OutputColumn hops(const char* name) { return {name, Unit::hops}; }
  /// These two are written as the name of the node that they lead to.
  static OutputColumn port(const char* name) { return {name, Unit::port}; }
  static OutputColumn id(const char* name) { return {name, Unit::id}; }
  /// For a problem: true or false, or 1 or 0.
  static OutputColumn flag(const char* name) { return count(name, 1); }
  /// For a problem: a whole number from 0 to `most`.
  static OutputColumn count(const char* name, u64 most = never) {
    OutputColumn column = OutputColumn(name).checked();
    column.most = most;
    return column;
  }
  /// For a problem: a value that does not fit the unit makes the run invalid, and never reaches the checker.
  OutputColumn checked(Subject of = Subject::nodes) const {
    OutputColumn marked = *this;
    marked.checked_for = of;
    return marked;
  }
  /// If it is a list, it has an item for each port.
  OutputColumn by_port() const {
    OutputColumn marked = *this;
    marked.is_by_port = true;
    return marked;
  }

  std::string name;
  Unit unit;
  bool is_by_port = false;
  std::optional<Subject> checked_for{};
  u64 most = never;
};

/// One column: an item, or a list of them, for each of a stretch of nodes. Nodes go by position.
class OutputValues : public OutputColumn {
 public:
  enum class Type : u8 { flag, whole, signed_whole, real, text };

  class Item {
   public:
    /// No port, or no distance.
    bool is_none() const;
    /// In the user's units. None is infinite.
    double number() const;
    /// As the node had it; empty for none. Throws ProtocolError unless it is a whole number of 0 or more.
    std::optional<u64> whole() const;
    /// The same, but empty for all that is no whole number of 0 or more.
    std::optional<u64> whole_if_any() const;
    /// Where a port or an id leads, or in a list by port, the item's port. Empty if that is nowhere.
    std::optional<NodeId> node() const;
    /// A number in the user's units with all its digits, or the text.
    std::string text() const;
    /// The bits of a number as the node had it.
    u64 word() const { return column_->words_[index_]; }

   private:
    friend class OutputValues;
    Item(const OutputValues& column, u64 index) : column_(&column), index_(index) {}
    const OutputValues* column_;
    u64 index_;
  };

  /// `largest` is that of an integer type.
  OutputValues(std::string title, Type type, u64 largest, bool is_list, NodeId first_node);

  Type type() const { return type_; }
  bool is_list() const { return is_list_; }
  bool has(NodeId node) const { return node - first_node_ < rows_; }
  /// These two throw ProtocolError if the node has no such output.
  Item operator[](NodeId node) const;
  std::vector<Item> list(NodeId node) const;
  template <class Visit>
  void for_each_item(NodeId node, const Visit& visit) const {
    for (auto [index, end] = items_of(node); index < end; ++index) visit(Item(*this, index));
  }

  void add(u64 word) { words_.push_back(word); }
  void add(std::string text) {
    words_.push_back(texts_.size());
    texts_.push_back(std::move(text));
  }
  void end_row() {
    if (is_list_) ends_.push_back(words_.size());
    ++rows_;
  }
  bool needs_network() const { return unit == Unit::port || unit == Unit::id || (is_by_port && is_list_); }
  /// Once the column is named. The network may be null unless it is needed.
  void interpret(const Instance& instance, const PortGraph* network);
  /// The rows of these nodes, to be interpreted anew. A port or an id becomes renamed(node, where it leads),
  /// and without that none.
  OutputValues of_nodes(const std::vector<NodeId>& nodes,
                        const std::function<std::optional<u64>(NodeId, NodeId)>& renamed) const;

 private:
  friend struct OutputTable;

  std::pair<u64, u64> items_of(NodeId node) const;
  template <class Column>
  static auto parts_of(Column& column);

  Type type_;
  u64 largest_;
  bool is_list_;
  NodeId first_node_;
  u32 rows_ = 0;
  u32 decimals_ = 0;
  std::vector<u64> words_;
  std::vector<u64> ends_;  ///< Of each list.
  std::vector<std::string> texts_;
  std::vector<NodeId> nodes_;  ///< Per item, where the network is needed.
};

struct OutputTable {
  /// The servers' come before the clients', and the two may share a name.
  std::vector<OutputValues> columns;
  u32 nodes = 0;

  const OutputValues* find(std::string_view name) const;
  /// Throws ProtocolError if there is none.
  const OutputValues& at(std::string_view name) const;
  /// Gives the columns their names and units. The protocol's own declarations go before its problem's.
  void name_columns(const std::vector<OutputColumn>& own, const std::vector<OutputColumn>& of_problem);
  /// For another process.
  void pack(std::vector<u64>& out) const;
  static OutputTable unpack(const u64*& in);
};

}  // namespace congest
