#include "sim/engine/message.hpp"

#include "sim/support/text.hpp"

namespace congest {

void detail::fail_too_wide(const char* field, u64 needed, u64 bits) {
  throw ProtocolError(
      cat("a value of ", counted(needed, "bit"), " is too wide for the ", bits, "-bit field '", field, "'"));
}

FieldInfo Uint::info() const {
  if (bits > 64) throw ProtocolError(cat("field '", name, "' has ", bits, " bits; past 64, use a Natural"));
  return {name, FieldInfo::Type::integer, bits};
}

Kind::Kind(KindId id, const KindInfo& info) : id_(id), name_(info.name) {
  if (info.tag.size() > 16 || info.tag.find_first_not_of("01") != std::string::npos)
    throw ProtocolError(
        cat("the tag of ", name_, " must be up to 16 letters 0 and 1, not ", quote(info.tag)));
  for (const char bit : info.tag) tag_ |= static_cast<u32>(bit - '0') << tag_bits_++;
  if (info.tag.empty() && info.fields.empty()) throw ProtocolError(name_ + " needs at least one bit");
  bits_ = tag_bits_;
  for (const FieldInfo& field : info.fields) {
    bits_ += field.bits;
    fixed_length_ = fixed_length_ && field.type != FieldInfo::Type::fraction;
  }
  if (fixed_length_ && bits_ >= 1 && bits_ <= slot_bits) {
    bits_in_slot_ = bits_;
    slot_mask_ = static_cast<Slot>(~low_bits(bits_) | low_bits(tag_bits_));
    slot_pattern_ = Slot{1} << bits_ | tag_;
  }
}

bool Kind::matches(BitReader in) const {
  return (fixed_length_ ? in.size() == bits_ : in.size() > bits_) && in.take(tag_bits_) == tag_;
}

bool Kind::matches(const Arena& arena, Slot slot) const { return matches(arena.open(slot)); }

void Kind::expect(BitReader& in) const {
  if (!matches(in))
    throw ProtocolError(cat("a message of ", counted(in.size(), "bit"), " was read as ", name_,
                            ", which has another tag or length"));
  in.take(tag_bits_);
}

}  // namespace congest
