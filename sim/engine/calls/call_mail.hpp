// The messages by which callers run a guest together.
#pragma once

#include "sim/engine/calls/callee.hpp"
#include "sim/model/message/tags.hpp"

namespace congest::detail {

/// The kinds of one subroutine: its frames, and then as many of these as its graph needs.
enum class CallKind : u8 {
  call,    ///< The sender names this link. Unless the guest runs on the graph itself, it has the sender's id.
  skip,    ///< It does not.
  to,      ///< The channel of the frames that follow.
  listed,  ///< The id of one of the sender's neighbours, or of its edges.
  end,     ///< Of that list, and later of all that the sender's own guests send.
  output   ///< One number of an edge's outputs.
};

/// Without tags.
std::vector<KindInfo> kinds_of_call(const Caller& caller, const Callee& callee);

/// For a kind that has at most one field, which is a whole number.
void write_with_number(BitWriter& out, const KindInfo& kind, u64 number);
u64 read_number(BitReader in, const KindInfo& kind);

/// What has come for the calls of one block's nodes and has not been taken, since neighbours may be ahead.
class CallMail {
 public:
  struct Front {
    KindId kind;
    BitReader bits;  ///< The message and what follows it.
    u64 size;
  };

  /// An `end` is counted from the block's first.
  void push(u32 end, BitReader message) { queues_.push(end, message); }
  std::optional<Front> front(u32 end, const Splitter& splitter);
  void pop(u32 end, const Front& front) { queues_.pop(end, front.size); }
  /// The node has not named this link, so it has no use for the neighbour's CALL or SKIP.
  void pass_over_next(u32 end);
  void forget(u32 end);

 private:
  BitQueues queues_;
  std::vector<u32> unwanted_;
};

}  // namespace congest::detail
