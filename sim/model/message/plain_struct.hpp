// The fields of a plain struct and their names, which Boost.PFR gives only from Boost 1.84 on.
#pragma once

#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

namespace congest::detail {

inline constexpr std::size_t most_fields = 12;

struct AnyField {
  template <class T>
  operator T() const;
};

template <class T, std::size_t... index>
constexpr bool takes_fields(std::index_sequence<index...> /*count*/) {
  return requires { T{(static_cast<void>(index), AnyField{})...}; };
}

template <class T, std::size_t count = most_fields + 1>
constexpr std::size_t count_fields() {
  if constexpr (count == 0 || takes_fields<T>(std::make_index_sequence<count>())) {
    return count;
  } else {
    return count_fields<T, count - 1>();
  }
}

/// It must have no base class and no built-in array.
template <class T>
concept PlainStruct = std::is_class_v<T> && std::is_aggregate_v<T> && !requires {
  std::tuple_size<T>::value;
} && count_fields<T>() >= 1 && count_fields<T>() <= most_fields;

/// A tuple of references.
template <class T>
constexpr auto fields_of(T& value) {
  constexpr std::size_t count = count_fields<std::remove_const_t<T>>();
  if constexpr (count == 1) {
    auto& [a] = value;
    return std::tie(a);
  } else if constexpr (count == 2) {
    auto& [a, b] = value;
    return std::tie(a, b);
  } else if constexpr (count == 3) {
    auto& [a, b, c] = value;
    return std::tie(a, b, c);
  } else if constexpr (count == 4) {
    auto& [a, b, c, d] = value;
    return std::tie(a, b, c, d);
  } else if constexpr (count == 5) {
    auto& [a, b, c, d, e] = value;
    return std::tie(a, b, c, d, e);
  } else if constexpr (count == 6) {
    auto& [a, b, c, d, e, f] = value;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (count == 7) {
    auto& [a, b, c, d, e, f, g] = value;
    return std::tie(a, b, c, d, e, f, g);
  } else if constexpr (count == 8) {
    auto& [a, b, c, d, e, f, g, h] = value;
    return std::tie(a, b, c, d, e, f, g, h);
  } else if constexpr (count == 9) {
    auto& [a, b, c, d, e, f, g, h, i] = value;
    return std::tie(a, b, c, d, e, f, g, h, i);
  } else if constexpr (count == 10) {
    auto& [a, b, c, d, e, f, g, h, i, j] = value;
    return std::tie(a, b, c, d, e, f, g, h, i, j);
  } else if constexpr (count == 11) {
    auto& [a, b, c, d, e, f, g, h, i, j, k] = value;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k);
  } else if constexpr (count == 12) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l] = value;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k, l);
  }
}

/// Has the addresses of a T's fields, without ever making one.
template <class T>
union Unmade {
  Unmade() : nothing() {}
  Unmade(const Unmade&) = delete;
  Unmade& operator=(const Unmade&) = delete;
  ~Unmade() {}
  char nothing;
  T value;
};
template <class T>
inline Unmade<T> unmade;

template <class Field>
struct FieldAddress {
  Field* address;
};

/// The compiler spells the template's argument out in the function's name, and the field's name comes last.
template <auto address>
std::string name_in_signature() {
  std::string_view text = __PRETTY_FUNCTION__;
  text = text.substr(0, text.find_last_not_of(")}]", text.find(';') - 1) + 1);
  return std::string(text.substr(text.find_last_of(":.") + 1));
}

template <class T, std::size_t index>
std::string field_name() {
  using Field = std::remove_reference_t<decltype(std::get<index>(fields_of(unmade<T>.value)))>;
  return name_in_signature<FieldAddress<Field>{&std::get<index>(fields_of(unmade<T>.value))}>();
}

}  // namespace congest::detail
