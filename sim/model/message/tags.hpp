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
    unfinished.append(arrived, arrived.left());
    BitReader in = unfinished.reader();
    BitWriter part;
    for (auto found = first_in(in); found; found = first_in(in)) {
      part.clear();
      part.append(in, found->bits);
      visit(found->kind, part.reader());
    }
    if (in.left() == in.size()) return;
    part.clear();
    part.append(in, in.left());
    unfinished = std::move(part);
  }

 private:
  static constexpr u32 no_kind = 256;

  const std::vector<KindInfo>* kinds_;
  u32 longest_tag_ = 0;
  std::vector<u32> kind_by_start_;  ///< By the first longest_tag_ bits.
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
