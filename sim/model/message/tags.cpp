#include "sim/model/message/tags.hpp"

#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// The shortest strings that neither begin one of the tags nor start with one.
void find_room(const std::vector<std::string>& tags, const std::string& start,
               std::vector<std::string>& room) {
  if (std::ranges::count(tags, start) != 0) return;
  if (std::ranges::none_of(tags, [&](const std::string& tag) { return tag.starts_with(start); }))
    return room.push_back(start);
  find_room(tags, start + '0', room);
  find_room(tags, start + '1', room);
}

/// Past a string after its length. False if the bits end first.
bool skip_string(BitReader& in) {
  const std::optional<u64> length = take_length(in);
  if (!length || *length > in.left()) return false;
  in.skip(*length);
  return true;
}

bool skip_field(const FieldInfo& field, BitReader& in) {
  if (field.type == FieldInfo::Type::fraction) return skip_string(in) && skip_string(in);
  if (field.type == FieldInfo::Type::guest_parts) return skip_string(in);
  if (field.is_list() && in.left() < bits_for(field.most_items)) return false;
  const u128 bits = u128{field.bits} * (field.is_list() ? in.take(bits_for(field.most_items)) : 1);
  if (bits > in.left()) return false;
  in.skip(static_cast<u64>(bits));
  return true;
}

}  // namespace

void put_length(BitWriter& out, u64 length) {
  const u32 extra = bits_for(length + 1) - 1;
  out.put(u64{1} << extra, extra + 1);
  out.put((length + 1) & low_bits(extra), extra);
}

std::optional<u64> take_length(BitReader& in) {
  for (u32 extra = 0; extra < 63 && in.left() > extra; ++extra)
    if (in.take(1) != 0) return (u64{1} << extra | in.take(extra)) - 1;
  return {};
}

void put_tag(BitWriter& out, const std::string& tag) {
  for (const char bit : tag) out.put(bit == '1' ? 1 : 0, 1);
}

void choose_tags(std::span<KindInfo> kinds, const std::vector<bool>& fixed) {
  std::vector<std::string> taken;
  std::vector<KindInfo*> untagged;
  for (std::size_t index = 0; index < kinds.size(); ++index)
    fixed[index] ? taken.push_back(kinds[index].tag) : untagged.push_back(&kinds[index]);
  if (untagged.empty()) return;
  std::vector<std::string> room;
  find_room(taken, "", room);
  if (room.empty())
    throw ProtocolError(cat("the given tags leave no room for one for ", untagged[0]->name,
                            "; leave them out, and all kinds get tags by themselves"));
  const auto order = [](const std::string& tag) { return std::pair(tag.size(), std::string_view(tag)); };
  for (std::ranges::sort(room, {}, order); room.size() < untagged.size();
       std::ranges::sort(room, {}, order)) {
    room.push_back(room[0] + '1');
    room[0] += '0';
  }
  for (std::size_t index = 0; index < untagged.size(); ++index) untagged[index]->tag = room[index];
  if (KindInfo& first = *untagged[0]; first.fixed_bits() == 0 && !first.varies()) first.tag += '1';
}

void require_prefix_free(std::span<const KindInfo> kinds) {
  for (const KindInfo& one : kinds)
    for (const KindInfo& other : kinds)
      if (&one != &other && other.tag.starts_with(one.tag))
        throw ProtocolError(cat("the tag of ", one.name, " begins that of ", other.name,
                                ", so the two cannot share a link; leave the tags out"));
}

std::optional<u64> length_as(const KindInfo& kind, BitReader in) {
  const u64 before = in.left();
  for (const char bit : kind.tag)
    if (in.left() == 0 || in.take(1) != (bit == '1' ? 1 : 0)) return {};
  for (const FieldInfo& field : kind.fields)
    if (!skip_field(field, in)) return {};
  return before - in.left();
}

Splitter::Splitter(const std::vector<KindInfo>& kinds, KindId bundle) : kinds_(&kinds) {
  const u32 first = bundle - static_cast<u32>(kinds[bundle].fields.back().most_items);
  for (u32 kind = first; kind < bundle; ++kind)
    longest_tag_ = std::max(longest_tag_, static_cast<u32>(kinds[kind].tag.size()));
  starts_.resize(std::size_t{1} << longest_tag_);
  for (u32 kind = first; kind < bundle; ++kind) {
    const std::string& tag = kinds[kind].tag;
    std::size_t start = 0;
    for (std::size_t bit = 0; bit < tag.size(); ++bit) start |= std::size_t{tag[bit] == '1' ? 1U : 0U} << bit;
    const bool varies = kinds[kind].varies();
    Start found{varies ? 0 : kinds[kind].fixed_bits(), static_cast<KindId>(kind), varies};
    if (found.bits != 0 && found.bits <= slot_bits)
      found.mark = static_cast<u8>(lowest_bit(length_mark(found.bits)));
    for (; start < starts_.size(); start += std::size_t{1} << tag.size()) starts_[start] = found;
  }
}

u64 Splitter::varying_length(const Start& start, BitReader in) const {
  return start.varies ? length_as((*kinds_)[start.kind], in).value_or(0) : 0;
}

}  // namespace congest::detail
