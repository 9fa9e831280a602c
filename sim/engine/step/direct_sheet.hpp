#pragma once

#include <span>
#include <vector>

#include "sim/graph/network.hpp"
#include "sim/model/message/message.hpp"
#include "sim/model/message/slot.hpp"

namespace congest {

/// In the clique, a message between two nodes that are no neighbours in the input. Nodes go by position.
struct DirectMessage {
  NodeId from;
  NodeId to;
  Slot slot;
  KindId kind;
};

/// Takes a lane's direct messages. Nothing is kept for a pair of nodes that does not talk.
class DirectSheet {
 public:
  /// The port of the node at this place to that node, or no_port.
  Port port_to(const Network& network, u32 place, Round round, NodeId to);
  /// After `port_to` for the same node. False if it has sent there already in this round.
  bool add(const DirectMessage& message);

  /// Those of the block that steps.
  std::span<const DirectMessage> of_block() const { return std::span(messages_).subspan(first_of_block_); }
  void begin_block() { first_of_block_ = messages_.size(); }
  /// Those of the round.
  std::vector<DirectMessage>& messages() { return messages_; }

 private:
  /// What the node that steps has to do with another. It holds only while `step` is the current one.
  struct Acquaintance {
    u64 step = 0;
    Port port = no_port;
  };

  std::vector<DirectMessage> messages_;
  std::size_t first_of_block_ = 0;
  std::vector<Acquaintance> by_node_;
  std::pair<u32, Round> sender_{};
  u64 step_ = 0;
};

}  // namespace congest
