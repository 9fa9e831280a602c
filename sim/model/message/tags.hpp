// Tags of which none begins another. With those, messages can follow each other on a link without a divider.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "sim/model/message/message.hpp"

namespace congest::detail {

/// Gives the kinds that are not `fixed` the shortest tags that there is room for, the first the shortest.
void choose_tags(std::span<KindInfo> kinds, const std::vector<bool>& fixed);
/// Throws ProtocolError if one tag begins another.
void require_prefix_free(std::span<const KindInfo> kinds);

/// The length of a message of this kind that starts at the reader. Empty if the bits end first.
std::optional<u64> length_as(const KindInfo& kind, BitReader in);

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
  std::optional<Found> first_in(BitReader in) const;

  /// Calls visit(kind, bits) for each message that `arrived` completes. `unfinished` keeps what is left over,
  /// from one call for a link to the next.
  template <class Visit>
  void split(BitWriter& unfinished, BitReader arrived, const Visit& visit) const {
    const bool continues = unfinished.size() != 0;
    if (continues) unfinished.append(arrived, arrived.left());
    BitReader in = continues ? unfinished.reader() : arrived;
    BitWriter spare;
    for (auto found = first_in(in); found; found = first_in(in))
      visit(found->kind, cut(in, found->bits, spare));
    if (continues && in.left() == in.size()) return;
    BitReader rest = cut(in, in.left(), spare);
    unfinished.clear();
    unfinished.append(rest, rest.size());
  }

 private:
  struct Start {
    const KindInfo* kind = nullptr;
    u64 bits = 0;  ///< 0 if the length varies.
  };

  /// Takes that many bits from the front. Only those that do not fit a word need the `spare`.
  static BitReader cut(BitReader& in, u64 bits, BitWriter& spare) {
    if (bits <= 64) return {in.take(static_cast<u32>(bits)), bits};
    spare.clear();
    spare.append(in, bits);
    return spare.reader();
  }

  const std::vector<KindInfo>* kinds_;
  u32 longest_tag_ = 0;
  std::vector<Start> starts_;  ///< By the first longest_tag_ bits.
};

/// The first bits of the messages that have arrived only in part, by link end.
class UnfinishedMessages {
 public:
  bool empty() const { return by_end_.empty(); }
  u64 bits_at(u32 end) const { return by_end_.contains(end) ? by_end_.at(end).size() : 0; }

  /// Calls visit(kind, bits) for each message that this string completes.
  template <class Visit>
  void add(const Splitter& splitter, u32 end, BitReader arrived, const Visit& visit) {
    const auto stream = by_end_.try_emplace(end).first;
    splitter.split(stream->second, arrived, visit);
    if (stream->second.size() == 0) by_end_.erase(stream);
  }

 private:
  std::map<u32, BitWriter> by_end_;
};

}  // namespace congest::detail
