#include "sim/engine/calls/call_options.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

using Type = OutputValues::Type;

double number_in(const GuestOutputs::Column& column, const GuestOutputs::Item& item) {
  if (column.type == Type::text)
    throw ProtocolError(cat("the guest's output ", quote(column.name), " is text"));
  if (item.is_none) return HUGE_VAL;
  if (column.type == Type::real) return std::bit_cast<double>(item.word);
  return column.type == Type::signed_whole ? static_cast<double>(static_cast<i64>(item.word))
                                           : static_cast<double>(item.word);
}

u64 whole_in(const GuestOutputs::Column& column, const GuestOutputs::Item& item) {
  const double number = number_in(column, item);
  if (item.is_none) return never;
  if (column.type != Type::real && number >= 0) return item.word;
  if (number >= 0 && number < 0x1p64 && number == std::floor(number)) return static_cast<u64>(number);
  throw ProtocolError(cat("the guest's output ", quote(column.name), " is ", exact_number(number),
                          ", and no whole number of 0 or more"));
}

// A column begins with one number for its name, and for these.
constexpr u64 types = 8;
constexpr u64 is_a_list = 8;
constexpr u64 has_nones = 16;
constexpr u64 per_name = 32;

void put_text(std::vector<u64>& numbers, const std::string& text) {
  numbers.push_back(text.size());
  for (const char letter : text) numbers.push_back(static_cast<u8>(letter));
}

}  // namespace

const GuestOutputs::Column& GuestOutputs::column(std::string_view name) const {
  if (!columns_) throw ProtocolError("on the line graph the outputs go by port, as in found[port]");
  const auto found = std::ranges::find(*columns_, name, &Column::name);
  if (found != columns_->end()) return *found;
  throw ProtocolError("the guest has an " + unknown("output", name, names_of(*columns_)));
}

std::span<const GuestOutputs::Item> GuestOutputs::items(const Column& column) const {
  return std::span(column.items)
      .first(column.row_ends[row_])
      .subspan(row_ == 0 ? 0 : column.row_ends[row_ - 1]);
}

const GuestOutputs::Item& GuestOutputs::only_item(const Column& column) const {
  if (column.is_list) throw ProtocolError(cat("the guest's output ", quote(column.name), " is a list"));
  return column.items.at(row_);
}

u64 GuestOutputs::whole(std::string_view name) const {
  const Column& found = column(name);
  return whole_in(found, only_item(found));
}

double GuestOutputs::number(std::string_view name) const {
  const Column& found = column(name);
  return number_in(found, only_item(found));
}

std::vector<u64> GuestOutputs::wholes(std::string_view name) const {
  const Column& found = column(name);
  std::vector<u64> values;
  for (const Item& item : items(found)) values.push_back(whole_in(found, item));
  return values;
}

const GuestOutputs& GuestOutputs::operator[](Port port) const {
  if (!has(port)) throw ProtocolError(cat("port ", port, " was no node of a line graph in this call"));
  return by_port[port];
}

Port GuestOutputs::port_with(std::string_view flag) const {
  if (columns_) throw ProtocolError("only on the line graph do the outputs go by port");
  for (Port port = 0; port < by_port.size(); ++port)
    if (has(port) && by_port[port].flag(flag)) return port;
  return no_port;
}

std::vector<u64> as_numbers(const GuestOutputs& outputs, const std::vector<OutputColumn>& usual) {
  std::vector<u64> numbers;
  for (const GuestOutputs::Column& column : outputs.columns()) {
    const auto& [name, type, is_list, all_items, row_ends] = column;
    const std::span items = outputs.items(column);
    const auto index = static_cast<u64>(std::ranges::find(usual, name, &OutputColumn::name) - usual.begin());
    const bool any_none = std::ranges::any_of(items, &GuestOutputs::Item::is_none);
    numbers.push_back(index * per_name + (any_none ? has_nones : 0) + (is_list ? is_a_list : 0) +
                      static_cast<u64>(type));
    if (index == usual.size()) put_text(numbers, name);
    if (is_list) numbers.push_back(items.size());
    for (const GuestOutputs::Item& item : items) {
      if (any_none) numbers.push_back(item.is_none ? 1 : 0);
      if (!item.is_none) type == Type::text ? put_text(numbers, item.text) : numbers.push_back(item.word);
    }
  }
  return numbers;
}

GuestOutputs from_numbers(const std::vector<u64>& numbers, const std::vector<OutputColumn>& usual) {
  std::size_t next = 0;
  const auto take = [&] {
    if (next == numbers.size()) throw ProtocolError("the outputs of an edge have not come whole");
    return numbers[next++];
  };
  const auto take_text = [&] {
    std::string text;
    for (u64 left = take(); left > 0; --left) text += static_cast<char>(take());
    return text;
  };
  auto columns = std::make_shared<std::vector<GuestOutputs::Column>>();
  while (next < numbers.size()) {
    const u64 head = take();
    GuestOutputs::Column column{head / per_name < usual.size() ? usual[head / per_name].name : take_text(),
                                static_cast<Type>(std::min(head % types, static_cast<u64>(Type::text))),
                                (head & is_a_list) != 0};
    for (u64 left = column.is_list ? take() : 1; left > 0; --left) {
      GuestOutputs::Item& item = column.items.emplace_back();
      item.is_none = (head & has_nones) != 0 && take() != 0;
      if (!item.is_none) column.type == Type::text ? void(item.text = take_text()) : void(item.word = take());
    }
    column.row_ends = {column.items.size()};
    columns->push_back(std::move(column));
  }
  return {std::move(columns), 0};
}

}  // namespace congest::detail
