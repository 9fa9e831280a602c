// The fields of messages besides Uint and Real. Not part of <congest/congest.hpp>, since their names are
// common.
#pragma once

#include "sim/model/setup.hpp"

namespace congest {
namespace detail {

/// A number on its way into an Int, which is not cut or wrapped without a word.
class SignedNumber {
 public:
  template <std::convertible_to<i64> T>
  SignedNumber(const T& number) : value_(clamped(number)), real_(static_cast<double>(number)) {
    is_exact_ = static_cast<T>(value_) == number;
  }

  i64 value() const { return value_; }
  bool fits(u32 bits) const { return is_exact_ && width() <= bits; }
  [[noreturn]] void refuse(const char* field, u32 bits) const;

 private:
  template <class T>
  static i64 clamped(const T& number) {
    if constexpr (std::is_floating_point_v<T>) {
      return number >= -0x1p63 && number < 0x1p63 ? static_cast<i64>(number) : 0;
    } else if constexpr (std::is_unsigned_v<T> && sizeof(T) >= sizeof(i64)) {
      return number >> 63 == 0 ? static_cast<i64>(number) : 0;
    } else {
      return static_cast<i64>(number);
    }
  }
  u32 width() const { return bits_for(static_cast<u64>(value_ < 0 ? ~value_ : value_)) + 1; }

  i64 value_;
  double real_;
  bool is_exact_ = false;
};

[[noreturn]] void fail_too_many(const char* field, u64 items, u64 most);
FieldInfo list_info(FieldInfo item, u64 most);

}  // namespace detail

/// A signed integer of 1 to 64 bits, in two's complement.
struct Int {
  using Value = i64;
  using Argument = detail::SignedNumber;
  const char* name;
  u32 bits;
  u64 largest = low_bits(bits);

  FieldInfo info() const;
  bool fits(Argument number) const { return number.fits(bits); }
  [[noreturn]] void refuse(Argument number) const { number.refuse(name, bits); }
  u64 to_word(Argument number) const { return static_cast<u64>(number.value()) & largest; }
  i64 from_word(u64 word) const { return static_cast<i64>(word << (64 - bits)) >> (64 - bits); }
  i64 read(BitReader& in) const { return from_word(in.take(bits)); }
};

namespace detail {
/// An unsigned field that is read as a narrower type.
template <class T, FieldInfo::Type type>
struct UintAs : Uint {
  using Value = T;
  UintAs(const char* title, u32 width) : Uint{title, width} {}

  FieldInfo info() const { return {name, type, bits}; }
  static T from_word(u64 word) { return static_cast<T>(word); }
  T read(BitReader& in) const { return from_word(in.take(bits)); }
};
}  // namespace detail

/// A bool, in one bit.
struct Flag : detail::UintAs<bool, FieldInfo::Type::flag> {
  explicit Flag(const char* title) : UintAs(title, 1) {}
};

/// A node's id, as wide as the network's ids are.
struct Id : detail::UintAs<NodeId, FieldInfo::Type::id> {
  Id(const char* title, Setup& setup) : UintAs(title, setup.id_bits()) {}
  Id(const char* title, u32 width) : UintAs(title, width) {}
};

/// Up to `most` values of another field. It costs ‖most‖ bits for their number, and those that it has.
template <class Item>
struct List {
  using Value = std::vector<typename Item::Value>;
  List(Item field, u64 most_items) : item(field), most(most_items) {}

  FieldInfo info() const { return detail::list_info(item.info(), most); }
  void write(BitWriter& out, const Value& values) const {
    if (values.size() > most) detail::fail_too_many(item.name, values.size(), most);
    out.put(values.size(), bits_for(most));
    for (const typename Item::Value& value : values) detail::write_field(out, item, value);
  }
  Value read(BitReader& in) const {
    Value values;
    for (u64 left = in.take(bits_for(most)); left > 0; --left) values.push_back(item.read(in));
    return values;
  }

  Item item;
  u64 most;
};

}  // namespace congest
