// Kinds of message. One declaration gives the encoder, the decoder and the words that a trace shows.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "sim/model/message/slot.hpp"

namespace congest {

using KindId = u8;

struct FieldInfo {
  /// `parts` is the last field of the kind that stands for several messages on a link, or a piece of one.
  /// `guest_parts` is such a string of a protocol that runs inside another, after its length.
  enum class Type : u8 { integer, real, fraction, signed_integer, flag, id, parts, guest_parts };
  std::string name;
  Type type = Type::integer;
  u64 bits = 0;  ///< A fraction has no fixed width.
  /// Above 0 for a list, whose items have that type and width. The parts are of this many preceding kinds.
  u64 most_items = 0;

  bool is_list() const { return most_items != 0 && type < Type::parts; }
};

/// What a trace knows of a kind. The receiver of a message is told none of it: it gets the bits.
struct KindInfo {
  std::string name;
  std::string tag;
  std::vector<FieldInfo> fields;
  std::string guest_tag{};  ///< If it carries a guest's kind: the tag which that has among `guest_parts`.

  /// Of the tag and the fields, without fractions and the items of lists.
  u64 fixed_bits() const;
  bool varies() const;
  bool is_bundle() const { return !fields.empty() && fields.back().type == FieldInfo::Type::parts; }
  /// Its parts come after the numbers by which the synchroniser repeats what is lost.
  bool is_numbered_bundle() const { return is_bundle() && fields.size() > 1; }
  bool is_guest_bundle() const {
    return fields.size() == 1 && fields[0].type == FieldInfo::Type::guest_parts;
  }
};

/// Fixed leading bits, such as "0" or "10", by which a receiver tells kinds apart.
struct Tag {
  std::string_view bits;
};

namespace detail {

/// A value that its field cannot carry. The kind adds its own name, and the value.
struct BadValue : ProtocolError {
  BadValue(const std::string& cause, std::string text) : ProtocolError(cause), value(std::move(text)) {}
  std::string value;
};
[[noreturn]] void fail_too_wide(const char* field, u64 needed, u64 bits, std::string value = {});
[[noreturn]] void fail_negative(const char* field, std::string value);

/// A number on its way into a Uint. A plain conversion would cut 2.75 to 2, and wrap -1, without a word.
class WholeNumber {
 public:
  template <std::convertible_to<u64> T>
  WholeNumber(const T& number) {
    if constexpr (std::is_floating_point_v<T>) {
      const bool whole = number >= 0 && number < 0x1p64 && static_cast<T>(static_cast<u64>(number)) == number;
      value_ = whole ? static_cast<u64>(number) : std::bit_cast<u64>(static_cast<double>(number));
      if (!whole) flaw_ = Flaw::real;
    } else {
      value_ = static_cast<u64>(number);
      if constexpr (std::is_signed_v<T>) flaw_ = number < 0 ? Flaw::negative : Flaw::none;
      if constexpr (std::is_same_v<T, u128>) *this = number == value_ ? *this : static_cast<double>(number);
    }
  }
  WholeNumber() = default;

  u64 value() const { return value_; }
  bool fits(u64 largest) const { return flaw_ == Flaw::none && value_ <= largest; }
  [[noreturn]] static void refuse(WholeNumber number, const char* field, u64 bits);

 private:
  enum class Flaw : u8 { none, negative, real };
  u64 value_ = 0;
  Flaw flaw_ = Flaw::none;
};

}  // namespace detail

/// An unsigned integer of 0 to 64 bits.
struct Uint {
  using Value = u64;
  using Argument = detail::WholeNumber;
  const char* name;
  u32 bits;
  u64 largest = low_bits(bits);

  FieldInfo info() const;
  bool fits(Argument number) const { return number.fits(largest); }
  [[noreturn]] void refuse(Argument number) const { Argument::refuse(number, name, bits); }
  static u64 to_word(Argument number) { return number.value(); }
  static u64 from_word(u64 word) { return word; }
  void check(u64 value) const {
    if (value > largest) [[unlikely]]
      detail::WholeNumber::refuse(value, name, bits);
  }
  void write(BitWriter& out, u64 value) const {
    check(value);
    out.put(value, bits);
  }
  u64 read(BitReader& in) const { return in.take(bits); }
};

/// A double, in 64 bits.
struct Real {
  using Value = double;
  using Argument = double;
  static constexpr u32 bits = 64;
  const char* name;

  FieldInfo info() const { return {name, FieldInfo::Type::real, 64}; }
  static u64 to_word(double value) { return std::bit_cast<u64>(value); }
  static double from_word(u64 word) { return std::bit_cast<double>(word); }
  static void write(BitWriter& out, double value) { out.put(std::bit_cast<u64>(value), 64); }
  static double read(BitReader& in) { return std::bit_cast<double>(in.take(64)); }
};

namespace detail {

/// A field of a fixed width within one word.
template <class Field>
concept WordField = requires(const Field field, typename Field::Argument value) { field.to_word(value); };
/// One that some values do not fit. It may be narrow enough for a slot.
template <class Field>
concept NarrowField =
    WordField<Field> && requires(const Field field, typename Field::Argument value) { field.fits(value); };

template <class Field>
struct ArgumentOf {
  using Type = typename Field::Value;
};
template <WordField Field>
struct ArgumentOf<Field> {
  using Type = typename Field::Argument;
};
/// What `send` takes for a field.
template <class Field>
using Argument = typename ArgumentOf<Field>::Type;

/// Throws BadValue if the value does not fit.
template <class Field>
void write_field(BitWriter& out, const Field& field, const Argument<Field>& value) {
  if constexpr (NarrowField<Field>) {
    if (!field.fits(value)) field.refuse(value);
    out.put(field.to_word(value), field.bits);
  } else {
    field.write(out, value);
  }
}

}  // namespace detail

/// The part of a kind that does not depend on the types of its fields.
class Kind {
 public:
  Kind(KindId id, const KindInfo& info);

  KindId id() const { return id_; }
  const std::string& name() const { return name_; }
  /// False if it has a list or a fraction.
  bool has_fixed_length() const { return fixed_length_; }
  /// With the tag. Only if has_fixed_length().
  u64 bits() const { return bits_; }
  bool fits_slot() const { return bits_in_slot_ != 0; }
  /// Its highest bit tells the length.
  Slot slot_pattern() const { return slot_pattern_; }
  u64 bits_in_slot() const { return bits_in_slot_; }
  /// Stands for a short signal in a set of such. All other kinds have the lowest bit.
  u64 signal_bit() const { return signal_bit_; }
  /// Whether the slot itself holds a message with this kind's tag and length.
  bool is_in(Slot slot) const { return ((slot ^ slot_pattern_) & slot_mask_) == 0; }
  [[gnu::pure]] bool matches(const Arena& arena, Slot slot) const;
  bool matches(BitReader in) const;

 protected:
  /// Removes the tag. Throws if the message is of another kind.
  void expect(BitReader& in) const;
  [[gnu::cold, gnu::pure]] bool matches_rarely(const Arena& arena, Slot slot) const;
  [[noreturn, gnu::cold]] void refuse_mail(const Arena& arena, Slot slot) const;

  template <detail::WordField Field>
  u64 accept(const Field& field, detail::Argument<Field> value) const {
    if constexpr (detail::NarrowField<Field>) {
      if (!field.fits(value)) [[unlikely]]
        refuse(field, value);
    }
    return field.to_word(value);
  }
  template <detail::WordField Field>
  [[noreturn, gnu::cold, gnu::noinline]] void refuse(const Field& field,
                                                     detail::Argument<Field> value) const {
    try {
      field.refuse(value);
    } catch (const detail::BadValue& bad) {
      refuse(bad);
    }
  }
  [[noreturn, gnu::cold]] void refuse(const detail::BadValue& bad) const;

  // A kind that is too long for a slot has a mask and a pattern that no mail matches.
  Slot slot_mask_ = ~Slot{0};
  Slot slot_pattern_ = no_message;
  u64 bits_in_slot_ = 0;
  u64 signal_bit_ = 1;
  u32 tag_ = 0;
  u32 tag_bits_ = 0;
  KindId id_;
  bool fixed_length_ = true;
  u64 bits_ = 0;  ///< Or fewer than any message has, if the length varies.
  std::string name_;
};

/// A kind of message with the given fields. Setup::message and Setup::signal make them.
template <class... Fields>
class Message : public Kind {
 public:
  using Values = std::tuple<typename Fields::Value...>;
  /// What reading a message gives: the only field's value, or a tuple if it has several.
  using Value =
      std::tuple_element_t<0, std::conditional_t<sizeof...(Fields) == 1, Values, std::tuple<Values>>>;
  static constexpr bool all_small = (detail::NarrowField<Fields> && ...);
  static constexpr bool all_words = (detail::WordField<Fields> && ...);
  /// Room for the tag and all fields, and a word to spill into.
  using Words = std::array<u64, sizeof...(Fields) + 2>;

  static Value value_of(Values values) {
    if constexpr (sizeof...(Fields) == 1) {
      return std::get<0>(std::move(values));
    } else {
      return values;
    }
  }

  Message(KindId id, const KindInfo& info, Fields... fields) : Kind(id, info), fields_(fields...) {}

  /// Only if fits_slot().
  Slot pack(detail::Argument<Fields>... values) const {
    u64 slot = slot_pattern_;
    [[maybe_unused]] u32 shift = tag_bits_;
    const auto put = [&](const Fields&... field) {
      ((slot |= accept(field, values) << shift, shift += field.bits), ...);
    };
    std::apply(put, fields_);
    return slot;
  }

  /// Only if is_in(slot).
  Values unpack(Slot slot) const {
    if constexpr (sizeof...(Fields) == 1)
      return Values{std::get<0>(fields_).from_word((slot ^ slot_pattern_) >> tag_bits_)};
    u64 rest = slot >> tag_bits_;
    [[maybe_unused]] const auto take = [&](const auto& field) {
      return field.from_word(std::exchange(rest, rest >> field.bits) & field.largest);
    };
    return std::apply([&](const Fields&... field) { return Values{take(field)...}; }, fields_);
  }

  [[gnu::noinline]] void write(BitWriter& out, const detail::Argument<Fields>&... values) const {
    out.clear();
    out.put(tag_, tag_bits_);
    try {
      std::apply([&](const Fields&... field) { (detail::write_field(out, field, values), ...); }, fields_);
    } catch (const detail::BadValue& bad) {
      refuse(bad);
    }
  }

  /// Only if all_words.
  Words spell(detail::Argument<Fields>... values) const {
    Words words{tag_};
    [[maybe_unused]] u32 at = short_tag_bits();
    [[maybe_unused]] const auto put = [&](u64 word, u32 bits) {
      words[at / 64] |= word << at % 64;
      words[at / 64 + 1] = word >> 1 >> (63 - at % 64);
      at += bits;
    };
    std::apply([&](const Fields&... field) { (put(accept(field, values), field.bits), ...); }, fields_);
    return words;
  }

  /// For a kind that is nearly always in the slot itself. Since all that it calls is cold, and pure or final,
  /// it costs the caller's loop no registers.
  Values read_rarely(const Arena& arena, Slot slot) const {
    if (!matches_rarely(arena, slot)) refuse_mail(arena, slot);
    return unpack_rarely(arena, slot);
  }
  /// Only if all_words, and the kind is too long for a slot.
  Values read_words(const Arena& arena, Slot slot) const {
    const bool is_plain = is_address(slot) && arena.heading(slot) == bits_ &&
                          (arena.stored(slot)[1] & low_bits(short_tag_bits())) == tag_;
    if (!is_plain && !matches_rarely(arena, slot)) refuse_mail(arena, slot);
    return unpack(arena.stored(slot) + 1);
  }
  [[gnu::noinline]] Values read(const Arena& arena, Slot slot) const { return read(arena.open(slot)); }
  Values read(BitReader in) const {
    expect(in);
    return std::apply([&](const Fields&... field) { return Values{field.read(in)...}; }, fields_);
  }

 private:
  /// Lets the compiler see that a tag ends within the first word.
  u32 short_tag_bits() const { return tag_bits_ % 32; }
  Values unpack(const u64* words) const {
    [[maybe_unused]] u32 at = short_tag_bits();
    [[maybe_unused]] const auto take = [&](const auto& field) {
      const u32 from = std::exchange(at, at + field.bits);
      u64 word = field.bits == 0 ? 0 : words[from / 64] >> from % 64;
      if (from % 64 + field.bits > 64) word |= words[from / 64 + 1] << (64 - from % 64);
      return field.from_word(word & low_bits(field.bits));
    };
    return std::apply([&](const Fields&... field) { return Values{take(field)...}; }, fields_);
  }
  [[gnu::cold, gnu::noinline, gnu::pure]] Values unpack_rarely(const Arena& arena, Slot slot) const {
    return unpack(arena.stored(slot) + 1);
  }

  std::tuple<Fields...> fields_;
};

/// A message that is only its tag.
using Signal = Message<>;

}  // namespace congest
