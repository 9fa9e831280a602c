// Values as words: for the fingerprint of a run's outputs, and for what ranks tell each other.
#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "sim/model/message/plain_struct.hpp"
#include "sim/support/types.hpp"

namespace congest {

using Words = std::vector<u64>;

/// Specialise this, with `put` and `take`, for a node to output a type of your own. With a
/// `double as_number(const T&)` it is a number in tables of outputs, and else the list of its words.
template <class T>
struct Codec {};

template <class T>
concept Encodable = requires(Words& out, const T& value) { Codec<T>::put(out, value); };

template <class T>
  requires((std::is_integral_v<T> || std::is_enum_v<T>) && sizeof(T) <= sizeof(u64))
struct Codec<T> {
  static void put(Words& out, T value) { out.push_back(static_cast<u64>(value)); }
  static T take(const u64*& in) { return static_cast<T>(*in++); }
};

template <>
struct Codec<double> {
  static void put(Words& out, double value) { out.push_back(std::bit_cast<u64>(value)); }
  static double take(const u64*& in) { return std::bit_cast<double>(*in++); }
};

template <Encodable T>
struct Codec<std::vector<T>> {
  static void put(Words& out, const std::vector<T>& items) {
    out.push_back(items.size());
    for (const T& item : items) Codec<T>::put(out, item);
  }
  static std::vector<T> take(const u64*& in) {
    std::vector<T> items(*in++);
    for (auto&& item : items) item = Codec<T>::take(in);
    return items;
  }
};

template <>
struct Codec<std::string> {
  static void put(Words& out, const std::string& text) {
    Codec<std::vector<u8>>::put(out, {text.begin(), text.end()});
  }
  static std::string take(const u64*& in) {
    const auto letters = Codec<std::vector<u8>>::take(in);
    return {letters.begin(), letters.end()};
  }
};

namespace detail {
template <class Tuple, class... Parts>
struct TupleCodec {
  static void put(Words& out, const Tuple& value) {
    std::apply([&](const Parts&... parts) { (Codec<Parts>::put(out, parts), ...); }, value);
  }
  static Tuple take(const u64*& in) { return Tuple{Codec<Parts>::take(in)...}; }
};
}  // namespace detail

template <Encodable... Parts>
struct Codec<std::tuple<Parts...>> : detail::TupleCodec<std::tuple<Parts...>, Parts...> {};

template <Encodable First, Encodable Second>
struct Codec<std::pair<First, Second>> : detail::TupleCodec<std::pair<First, Second>, First, Second> {};

namespace detail {
template <class Fields>
inline constexpr bool all_encodable = false;
template <class... Fields>
inline constexpr bool all_encodable<std::tuple<Fields&...>> = (Encodable<Fields> && ...);
}  // namespace detail

template <class T>
  requires detail::PlainStruct<T> && detail::all_encodable<decltype(detail::fields_of(std::declval<T&>()))>
struct Codec<T> {
  static constexpr bool goes_by_fields = true;
  static void put(Words& out, const T& value) {
    std::apply([&]<class... Fields>(const Fields&... field) { (Codec<Fields>::put(out, field), ...); },
               detail::fields_of(value));
  }
  static T take(const u64*& in) {
    T value{};
    std::apply([&]<class... Fields>(Fields&... field) { ((field = Codec<Fields>::take(in)), ...); },
               detail::fields_of(value));
    return value;
  }
};

namespace detail {
/// For a process on the same machine.
template <Encodable T>
std::string to_bytes(const T& value) {
  Words words;
  Codec<T>::put(words, value);
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(u64)};
}
template <Encodable T>
T from_bytes(const std::string& bytes) {
  Words words(bytes.size() / sizeof(u64));
  std::memcpy(words.data(), bytes.data(), bytes.size());
  const u64* in = words.data();
  return Codec<T>::take(in);
}
}  // namespace detail

}  // namespace congest
