// A stream of bits on each link, in pieces that keep the budget.
#pragma once

#include <functional>

#include "sim/engine/step/lane.hpp"
#include "sim/model/message/tags.hpp"

namespace congest::detail {

/// Where messages can be lost, this is the alternating-bit protocol: a link has one piece under way, with a
/// number of one bit, and repeats it until it is acknowledged. An `end` is counted from the block's first.
class LinkStreams {
 public:
  /// The bits that each piece then takes for the number and the acknowledgement.
  static constexpr u64 heading_bits = 3;

  /// `kinds` are those of the streams' messages, and those of the pieces are added. With a `timeout` of 0,
  /// nothing is acknowledged or repeated.
  LinkStreams(std::vector<KindInfo>& kinds, u64 budget, Round timeout);
  LinkStreams(const LinkStreams&) = delete;
  LinkStreams& operator=(const LinkStreams&) = delete;
  ~LinkStreams() = default;

  void create_nodes(const Network& network);
  void push(const Lane& lane, u32 end, BitReader bits) {
    outbound_[lane.first_place / block_size].push(end, bits);
  }

  /// Takes a string that has arrived, and returns the bits of it that are new to the stream.
  BitReader receive(const Lane& lane, u32 end, BitReader bits);

  struct Sent {
    Tally tally{};
    Round next = never;  ///< When the node has to send again, if no mail comes.
  };
  /// Sends what the node has for this round.
  Sent send(Lane& lane, u32 node);

 private:
  struct Link {
    Round repeat_at;
    u64 bits_under_way;
    bool number;           ///< Of the piece under way, or else of the next.
    bool expected_number;  ///< From the neighbour.
    bool owes_acknowledgement;
    bool is_within_message;
  };

  // These two put the link's string in the draft, and return its kind. The draft stays empty if there is
  // none.
  KindId draft_plainly(BitWriter& draft, BitQueues& queues, u32 end, Link& link) const;
  KindId draft_reliably(BitWriter& draft, const BitQueues& queues, u32 end, Link& link, Round round) const;

  u64 budget_;
  Round timeout_;
  KindId bundle_;
  std::vector<KindInfo> kinds_;
  Splitter splitter_;
  std::vector<BitQueues> outbound_;  ///< By block.
  Buffer<Link> links_;               ///< By end.
};

}  // namespace congest::detail
