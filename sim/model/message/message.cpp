#include "sim/model/message/message.hpp"

#include <cmath>

#include "sim/support/text.hpp"

namespace congest {
namespace {

[[noreturn]] void fail_mismatch(u64 bits, const std::string& kind) {
  throw ProtocolError(
      cat("a message of ", counted(bits, "bit"), " was read as ", kind, ", which has another tag or length"));
}

}  // namespace

void detail::fail_too_wide(const char* field, u64 needed, u64 bits, std::string value) {
  throw BadValue(
      cat("a value of ", counted(needed, "bit"), " is too wide for the ", bits, "-bit field '", field, "'"),
      std::move(value));
}

void detail::fail_negative(const char* field, std::string value) {
  throw BadValue(cat("a negative value cannot go in the field '", field, "'"), std::move(value));
}

void detail::WholeNumber::refuse(WholeNumber number, const char* field, u64 bits) {
  if (number.flaw_ == Flaw::none) fail_too_wide(field, bits_for(number.value_), bits, cat(number.value_));
  if (number.flaw_ == Flaw::negative) fail_negative(field, cat(static_cast<i64>(number.value_)));
  const auto real = std::bit_cast<double>(number.value_);
  const std::string text = exact_number(real);
  if (real < 0) fail_negative(field, text);
  if (std::isfinite(real) && real >= 0x1p64)
    fail_too_wide(field, static_cast<u64>(std::ilogb(real)) + 1, bits, text);
  throw BadValue(cat("a value that is no whole number cannot go in the field '", field, "'"), text);
}

void Kind::refuse(const detail::BadValue& bad) const {
  throw ProtocolError(cat(bad.what(), " of ", name_, bad.value.empty() ? "" : ": it is " + bad.value));
}

u64 KindInfo::fixed_bits() const {
  u64 bits = tag.size();
  for (const FieldInfo& field : fields) bits += field.is_list() ? bits_for(field.most_items) : field.bits;
  return bits;
}

bool KindInfo::varies() const {
  return std::ranges::any_of(fields, [](const FieldInfo& field) {
    return field.type == FieldInfo::Type::fraction || field.type == FieldInfo::Type::guest_parts ||
           field.most_items != 0;
  });
}

FieldInfo Uint::info() const {
  if (bits > 64) throw ProtocolError(cat("field '", name, "' has ", bits, " bits; past 64, use a Natural"));
  return {name, FieldInfo::Type::integer, bits};
}

Kind::Kind(KindId id, const KindInfo& info)
    : id_(id), fixed_length_(!info.varies()), bits_(info.fixed_bits()), name_(info.name) {
  if (info.tag.size() > 16 || info.tag.find_first_not_of("01") != std::string::npos)
    throw ProtocolError(
        cat("the tag of ", name_, " must be up to 16 letters 0 and 1, not ", quote(info.tag)));
  for (const char bit : info.tag) tag_ |= static_cast<u32>(bit - '0') << tag_bits_++;
  if (info.tag.empty() && info.fields.empty()) throw ProtocolError(name_ + " needs at least one bit");
  if (std::ranges::any_of(info.fields, &FieldInfo::is_list)) --bits_;  // A list may be empty.
  if (fixed_length_ && bits_ >= 1 && bits_ <= slot_bits) {
    bits_in_slot_ = bits_;
    slot_mask_ = ~low_bits(bits_) | low_bits(tag_bits_);
    slot_pattern_ = length_mark(bits_) | tag_;
  }
  if (info.fields.empty() && signal_bit_of(slot_pattern_) != 0) signal_bit_ = signal_bit_of(slot_pattern_);
}

bool Kind::matches(BitReader in) const {
  return (fixed_length_ ? in.size() == bits_ : in.size() > bits_) && in.take(tag_bits_) == tag_;
}

bool Kind::matches(const Arena& arena, Slot slot) const { return matches(arena.open(slot)); }

bool Kind::matches_rarely(const Arena& arena, Slot slot) const { return matches(arena, slot); }

void Kind::refuse_mail(const Arena& arena, Slot slot) const { fail_mismatch(arena.open(slot).size(), name_); }

void Kind::expect(BitReader& in) const {
  if (!matches(in)) fail_mismatch(in.size(), name_);
  in.take(tag_bits_);
}

}  // namespace congest
