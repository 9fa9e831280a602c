// Tags of which none begins another. With those, messages can follow each other on a link without a divider.
#pragma once

#include <optional>
#include <span>

#include "sim/model/message/bit_queues.hpp"
#include "sim/model/message/message.hpp"

namespace congest::detail {

/// A length plus one, in Elias's gamma code. Reading gives nothing if the bits end first.
void put_length(BitWriter& out, u64 length);
std::optional<u64> take_length(BitReader& in);
void put_tag(BitWriter& out, const std::string& tag);

/// Gives the kinds that are not `fixed` the shortest tags that there is room for, the first the shortest.
void choose_tags(std::span<KindInfo> kinds, const std::vector<bool>& fixed);
/// Throws ProtocolError if one tag begins another.
void require_prefix_free(std::span<const KindInfo> kinds);

/// The length of a message of this kind that starts at the reader. Empty if the bits end first.
std::optional<u64> length_as(const KindInfo& kind, BitReader in);

/// The kind of a stretch of a stream, whose messages are of so many kinds before it.
inline KindInfo bundle_of(std::size_t kinds) {
  return {"BUNDLE", "", {{"parts", FieldInfo::Type::parts, 0, kinds}}};
}

/// Finds where one message ends and the next begins, from the bits alone.
class Splitter {
 public:
  struct Found {
    KindId kind;
    u64 bits;
  };

  /// For the bundle at this index, and the kinds that it may hold.
  Splitter(const std::vector<KindInfo>& kinds, KindId bundle);

  /// The message that starts at the reader. Empty if the bits end first, or fit no tag.
  std::optional<Found> first_in(BitReader in) const {
    const Start& start =
        starts_[BitReader(in).take(static_cast<u32>(std::min<u64>(longest_tag_, in.left())))];
    const u64 bits = start.bits != 0 ? start.bits : varying_length(start, in);
    if (bits == 0 || bits > in.left()) return {};
    return Found{start.kind, bits};
  }

  /// Whether the string is one whole message.
  bool is_whole(const Arena& arena, Slot slot) const {
    if (slot >> starts_[slot & (starts_.size() - 1)].mark == 1) [[likely]]
      return true;
    const BitReader bits = arena.open(slot);
    return first_in(bits).value_or(Found{}).bits == bits.size();
  }

  /// Takes the whole messages from the front of the reader. For each it calls visit(kind, from, bits), where
  /// `from` is a reader at the message's start.
  template <class Visit>
  void split(BitReader& in, const Visit& visit) const {
    for (auto found = first_in(in); found; found = first_in(in)) {
      visit(found->kind, in, found->bits);
      in.skip(found->bits);
    }
  }

  /// The same for a string in two words, as far as its messages fit slots. Calls visit(slot) for each, and
  /// returns how many bits they take.
  template <class Visit>
  u64 split_into_slots(u128 bits, u64 size, const Visit& visit) const {
    const std::span<const Start> starts = starts_;
    for (u64 taken = 0;;) {
      const Start start = starts[static_cast<u64>(bits) & (starts.size() - 1)];
      if (start.mark == no_mark || taken + start.bits > size) return taken;
      visit(Slot{1} << start.mark | (static_cast<u64>(bits) & low_bits(start.bits % 64)));
      bits >>= start.bits % 64;
      taken += start.bits;
    }
  }
  /// Whether these bits begin a message that fits a slot.
  bool begins_slot(u128 bits) const {
    return starts_[static_cast<u64>(bits) & (starts_.size() - 1)].mark != no_mark;
  }

 private:
  static constexpr u8 no_mark = 0;
  struct Start {
    u64 bits = 0;  ///< 0 if the length varies, or no tag fits.
    KindId kind = 0;
    bool varies = false;
    u8 mark = no_mark;  ///< The bit that marks this length in a slot, if it fits one.
  };

  /// 0 if it is not known yet.
  u64 varying_length(const Start& start, BitReader in) const;

  const std::vector<KindInfo>* kinds_;
  u32 longest_tag_ = 0;
  std::vector<Start> starts_;  ///< By the first longest_tag_ bits.
};

/// The first bits of the messages that have arrived only in part, by link end.
class UnfinishedMessages {
 public:
  bool empty() const { return by_end_.all_empty(); }
  u64 bits_at(u32 end) const { return by_end_.size(end); }
  void forget(u32 end) { by_end_.clear(end); }

  /// Calls `visit`, as Splitter::split does, for each message that this string completes.
  template <class Visit>
  void add(const Splitter& splitter, u32 end, BitReader arrived, const Visit& visit) {
    by_end_.push(end, arrived);
    split(splitter, end, visit);
  }
  /// The same, but faster, since most messages are given to visit_slot(slot).
  template <class VisitSlot, class Visit>
  void add(const Splitter& splitter, u32 end, BitReader arrived, const VisitSlot& visit_slot,
           const Visit& visit) {
    if (empty() && arrived.size() <= 64) {  // Mostly these are whole messages, and nothing needs to be kept.
      arrived.skip(splitter.split_into_slots(arrived.word(0), arrived.size(), visit_slot));
      if (arrived.left() == 0) return;
    }
    by_end_.push(end, arrived);
    const auto [bits, size] = by_end_.short_front(end);
    const u64 taken = splitter.split_into_slots(bits, size, visit_slot);
    by_end_.pop(end, taken);
    if (size == 0 || !splitter.begins_slot(bits >> taken)) split(splitter, end, visit);
  }

 private:
  template <class Visit>
  void split(const Splitter& splitter, u32 end, const Visit& visit) {
    BitReader stream = by_end_.front(end);
    const u64 before = stream.left();
    splitter.split(stream, visit);
    by_end_.pop(end, before - stream.left());
  }

  BitQueues by_end_;
};

}  // namespace congest::detail
