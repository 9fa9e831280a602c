#include "sim/engine/step/direct_sheet.hpp"

namespace congest {

Port DirectSheet::port_to(const Network& network, u32 place, Round round, NodeId to) {
  const auto note = [&](NodeId node) -> Acquaintance& {
    if (node >= by_node_.size()) by_node_.resize(std::size_t{node} + 1);
    return by_node_[node];
  };
  if (std::exchange(sender_, {place, round}) != std::pair(place, round)) {
    ++step_;
    for (u32 end = network.first[place]; end < network.first[place + 1]; ++end)
      note(network.peer_id(end)) = {step_, end - network.first[place]};
  }
  return note(to).step == step_ ? note(to).port : no_port;
}

bool DirectSheet::add(const DirectMessage& message) {
  if (std::exchange(by_node_[message.to], {step_, no_port}).step == step_) return false;
  messages_.push_back(message);
  return true;
}

}  // namespace congest
