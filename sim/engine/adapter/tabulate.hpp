// Turns a protocol's outputs into columns: one for each number or text, however deep it sits.
#pragma once

#include <span>

#include "sim/model/message/codec.hpp"
#include "sim/model/output_table.hpp"

namespace congest::detail {

template <class T>
inline constexpr bool is_list = false;
template <class T>
inline constexpr bool is_list<std::vector<T>> = true;

template <class T>
inline constexpr bool is_tuple = false;
template <class... Parts>
inline constexpr bool is_tuple<std::tuple<Parts...>> = true;
template <class First, class Second>
inline constexpr bool is_tuple<std::pair<First, Second>> = true;

template <class T>
concept GoesByFields = Codec<T>::goes_by_fields;
template <class T>
concept HasNumber = requires(const T& value) { Codec<T>::as_number(value); };

class Tabulator {
 public:
  /// Adds the columns of the nodes from `first_node` on, whose outputs are those lists one after the other.
  template <class T>
  static void add(OutputTable& table, NodeId first_node, std::initializer_list<const std::vector<T>*> lists) {
    const std::size_t first_column = table.columns.size();
    Tabulator(table, first_node).declare<T>("", false);
    for (const std::vector<T>* outputs : lists) {
      for (const T& output : *outputs) {
        OutputValues* next = table.columns.data() + first_column;
        put(next, output);
        for (OutputValues& column : std::span(table.columns).subspan(first_column)) column.end_row();
      }
    }
  }

 private:
  using Type = OutputValues::Type;
  Tabulator(OutputTable& table, NodeId first_node) : table_(table), first_node_(first_node) {}

  template <class T>
  static constexpr auto parts_of(const T& value) {
    if constexpr (is_tuple<T>) {
      return std::apply([](const auto&... parts) { return std::tie(parts...); }, value);
    } else {
      return fields_of(value);
    }
  }
  template <class T>
  using Parts = decltype(parts_of(std::declval<const T&>()));
  template <class T, std::size_t index>
  using Part = std::remove_cvref_t<std::tuple_element_t<index, Parts<T>>>;
  template <class T>
  using PartIndices = std::make_index_sequence<std::tuple_size_v<Parts<T>>>;

  template <class T>
  static constexpr std::size_t width() {
    if constexpr (is_list<T>) {
      return width<typename T::value_type>();
    } else if constexpr (is_tuple<T> || GoesByFields<T>) {
      return []<std::size_t... index>(std::index_sequence<index...>) {
        return (width<Part<T, index>>() + ... + 0);
      }(PartIndices<T>());
    } else {
      return 1;
    }
  }

  template <class T, std::size_t index>
  static std::string part_name(const std::string& outer) {
    if constexpr (is_tuple<T>) {
      return outer.empty() ? "" : outer + '_' + std::to_string(index + 1);
    } else {
      return (outer.empty() ? "" : outer + '_') + field_name<T, index>();
    }
  }

  template <class T>
  void declare(const std::string& name, bool in_list) {
    if constexpr (is_list<T>) {
      declare<typename T::value_type>(name, true);
    } else if constexpr (is_tuple<T> || GoesByFields<T>) {
      [&]<std::size_t... index>(std::index_sequence<index...>) {
        (declare<Part<T, index>>(part_name<T, index>(name), in_list), ...);
      }(PartIndices<T>());
    } else if constexpr (std::is_enum_v<T>) {
      declare<std::underlying_type_t<T>>(name, in_list);
    } else if constexpr (std::is_integral_v<T>) {
      const Type type = std::is_same_v<T, bool> ? Type::flag
                        : std::is_signed_v<T>   ? Type::signed_whole
                                                : Type::whole;
      table_.columns.emplace_back(name, type, static_cast<u64>(std::numeric_limits<T>::max()), in_list,
                                  first_node_);
    } else if constexpr (std::is_same_v<T, double> || HasNumber<T> || std::is_same_v<T, std::string>) {
      table_.columns.emplace_back(name, std::is_same_v<T, std::string> ? Type::text : Type::real, 0, in_list,
                                  first_node_);
    } else {
      declare<u64>(name, true);
    }
  }

  template <class T>
  static void put(OutputValues*& next, const T& value) {
    if constexpr (is_list<T>) {
      for (const typename T::value_type& item : value) {
        OutputValues* within = next;
        put(within, item);
      }
      next += width<T>();
    } else if constexpr (is_tuple<T> || GoesByFields<T>) {
      std::apply([&](const auto&... parts) { (put(next, parts), ...); }, parts_of(value));
    } else if constexpr (std::is_enum_v<T> || std::is_integral_v<T>) {
      next++->add(static_cast<u64>(value));
    } else if constexpr (std::is_same_v<T, double>) {
      next++->add(std::bit_cast<u64>(value));
    } else if constexpr (HasNumber<T>) {
      put(next, static_cast<double>(Codec<T>::as_number(value)));
    } else if constexpr (std::is_same_v<T, std::string>) {
      next++->add(value);
    } else {
      Words words;
      Codec<T>::put(words, value);
      put(next, words);
    }
  }

  OutputTable& table_;
  NodeId first_node_;
};

}  // namespace congest::detail
