#include "sim/model/output_table.hpp"

#include <algorithm>
#include <cmath>

#include "sim/graph/port_graph.hpp"
#include "sim/model/message/codec.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

constexpr NodeId nowhere = std::numeric_limits<NodeId>::max();

}  // namespace

bool OutputValues::Item::is_none() const {
  if (column_->unit == Unit::plain || column_->unit == Unit::amount) return false;
  if (column_->type_ == Type::real) return std::bit_cast<double>(word()) == HUGE_VAL;
  return (column_->type_ == Type::whole || column_->type_ == Type::signed_whole) &&
         word() == column_->largest_;
}

double OutputValues::Item::number() const {
  if (is_none()) return HUGE_VAL;
  switch (column_->type_) {
    case Type::text:
      throw ProtocolError(cat("the output ", quote(column_->name), " must be a number, not text"));
    case Type::real: return without_decimal_scale(std::bit_cast<double>(word()), column_->decimals_);
    case Type::signed_whole:
      return without_decimal_scale(static_cast<double>(static_cast<i64>(word())), column_->decimals_);
    default: return without_decimal_scale(static_cast<double>(word()), column_->decimals_);
  }
}

std::optional<u64> OutputValues::Item::whole_if_any() const {
  if (is_none() || column_->type_ == Type::text || !(number() >= 0)) return {};
  if (column_->type_ != Type::real) return word();
  const auto real = std::bit_cast<double>(word());
  return real < 0x1p64 && real == std::floor(real) ? std::optional(static_cast<u64>(real)) : std::nullopt;
}

std::optional<u64> OutputValues::Item::whole() const {
  if (const auto value = whole_if_any(); value || is_none()) return value;
  throw ProtocolError(
      cat("the output ", quote(column_->name), " must be a whole number of 0 or more, not ", text()));
}

std::optional<NodeId> OutputValues::Item::node() const {
  if (column_->nodes_.empty() || column_->nodes_[index_] == nowhere) return {};
  return column_->nodes_[index_];
}

std::string OutputValues::Item::text() const {
  if (column_->type_ == Type::text) return column_->texts_[word()];
  if (is_none() || column_->type_ == Type::real) return exact_number(number());
  return column_->type_ == Type::signed_whole
             ? signed_scaled_text(static_cast<i64>(word()), column_->decimals_)
             : scaled_text(word(), column_->decimals_);
}

OutputValues::OutputValues(std::string title, Type type, u64 largest, bool is_list, NodeId first_node)
    : type_(type), largest_(largest), is_list_(is_list), first_node_(first_node) {
  name = std::move(title);
}

std::pair<u64, u64> OutputValues::items_of(NodeId node) const {
  if (!has(node)) throw ProtocolError(cat("the node at position ", node, " has no output ", quote(name)));
  const u32 row = node - first_node_;
  if (!is_list_) return {row, row + 1};
  return {row == 0 ? 0 : ends_[row - 1], ends_[row]};
}

OutputValues::Item OutputValues::operator[](NodeId node) const {
  if (is_list_) throw ProtocolError(cat("the output ", quote(name), " must be one value, not a list"));
  return {*this, items_of(node).first};
}

std::vector<OutputValues::Item> OutputValues::list(NodeId node) const {
  std::vector<Item> items;
  for_each_item(node, [&](const Item& item) { items.push_back(item); });
  return items;
}

void OutputValues::interpret(const Instance& instance, const PortGraph* network) {
  if (unit == Unit::amount) decimals_ = instance.decimals;
  if (unit == Unit::length) decimals_ = instance.edge_weights.decimals;
  if (!needs_network()) return;
  nodes_.assign(words_.size(), nowhere);
  for (NodeId node = first_node_; has(node); ++node) {
    const auto [begin, end] = items_of(node);
    for (u64 index = begin; index < end; ++index) {
      const u64 value = Item(*this, index).whole_if_any().value_or(never);
      const u64 port = unit == Unit::port ? value : index - begin;
      if (unit == Unit::id) {
        nodes_[index] = network->node_with_id(value).value_or(nowhere);
      } else if (port < network->degree(node)) {
        nodes_[index] = network->link(node, static_cast<Port>(port)).neighbour;
      }
    }
  }
}

OutputValues OutputValues::of_nodes(const std::vector<NodeId>& nodes,
                                    const std::function<std::optional<u64>(NodeId, NodeId)>& renamed) const {
  const bool names_nodes = unit == Unit::port || unit == Unit::id;
  OutputValues part(name, names_nodes ? Type::whole : type_, names_nodes ? no_port : largest_, is_list_, 0);
  static_cast<OutputColumn&>(part) = *this;
  part.texts_ = texts_;
  for (const NodeId node : nodes) {
    for (auto [index, end] = items_of(node); index < end; ++index) {
      const bool leads_somewhere = needs_network() && nodes_[index] != nowhere;
      const std::optional<u64> renaming = leads_somewhere ? renamed(node, nodes_[index]) : std::nullopt;
      if (leads_somewhere && !renaming && is_list_) continue;
      // An id that was nobody's must not become a survivor's, and a port that was not there still is not.
      const u64 missing = unit == Unit::port && !leads_somewhere
                              ? Item(*this, index).whole_if_any().value_or(no_port)
                              : no_port;
      part.add(names_nodes ? renaming.value_or(missing) : words_[index]);
    }
    part.end_row();
  }
  return part;
}

const OutputValues* OutputTable::find(std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &OutputValues::name);
  return found == columns.end() ? nullptr : &*found;
}

const OutputValues& OutputTable::at(std::string_view name) const {
  if (const OutputValues* found = find(name)) return *found;
  throw ProtocolError(cat("there is no output ", quote(name), ", only ", join(names_of(columns))));
}

/// Without what only a problem's declaration needs.
template <class Column>
auto OutputValues::parts_of(Column& column) {
  return std::tie(column.name, column.unit, column.is_by_port, column.type_, column.largest_, column.is_list_,
                  column.first_node_, column.rows_, column.decimals_, column.words_, column.ends_,
                  column.texts_, column.nodes_);
}

void OutputTable::pack(Words& out) const {
  out.insert(out.end(), {nodes, columns.size()});
  for (const OutputValues& column : columns)
    std::apply([&]<class... Parts>(const Parts&... parts) { (Codec<Parts>::put(out, parts), ...); },
               OutputValues::parts_of(column));
}

OutputTable OutputTable::unpack(const u64*& in) {
  OutputTable table{{}, static_cast<u32>(*in++)};
  table.columns.resize(*in++, {"", OutputValues::Type::whole, 0, false, 0});
  for (OutputValues& column : table.columns)
    std::apply([&]<class... Parts>(Parts&... parts) { ((parts = Codec<Parts>::take(in)), ...); },
               OutputValues::parts_of(column));
  return table;
}

void OutputTable::name_columns(const std::vector<OutputColumn>& own,
                               const std::vector<OutputColumn>& of_problem) {
  const std::vector<OutputColumn>& in_order = own.empty() ? of_problem : own;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    OutputColumn& column = columns[index];
    if (column.name.empty())
      column.name = index < in_order.size() ? in_order[index].name
                    : columns.size() == 1   ? "output"
                                            : cat("output_", index + 1);
    for (const auto* declared : {&of_problem, &own})
      if (const auto found = std::ranges::find(*declared, column.name, &OutputColumn::name);
          found != declared->end() && (found->unit != OutputColumn::Unit::plain || found->is_by_port))
        column = *found;
    if (column.name == "node") column.name = "output_node";
  }
}

}  // namespace congest
