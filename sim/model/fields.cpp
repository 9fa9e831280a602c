#include "sim/model/fields.hpp"

#include "sim/support/text.hpp"

namespace congest {

void detail::SignedNumber::refuse(const char* field, u32 bits) const {
  if (is_exact_) fail_too_wide(field, width(), bits, cat(value_));
  throw BadValue(cat("a value that is no signed integer of 64 bits cannot go in the field '", field, "'"),
                 exact_number(real_));
}

void detail::fail_too_many(const char* field, u64 items, u64 most) {
  throw BadValue(cat("there are ", items, " items, but at most ", most, " fit the list '", field, "'"), "");
}

FieldInfo detail::list_info(FieldInfo item, u64 most) {
  if (most == 0 || most >> 32 != 0)
    throw ProtocolError(cat("the list '", item.name, "' must have room for 1 to 2^32 - 1 items, not ", most));
  if (item.type == FieldInfo::Type::fraction || item.is_list())
    throw ProtocolError(cat("the items of the list '", item.name, "' must have a fixed width"));
  item.most_items = most;
  return item;
}

FieldInfo Int::info() const {
  if (bits == 0 || bits > 64)
    throw ProtocolError(cat("the signed field '", name, "' must have 1 to 64 bits, not ", bits));
  return {name, FieldInfo::Type::signed_integer, bits};
}

}  // namespace congest
