// The smallest blocks, which end in a round that every node can compute.
#pragma once

#include "sim/engine/adapter/task.hpp"

namespace congest {

template <std::predicate<Port> Holds>
std::vector<Port> ports_where(const Node& node, const Holds& holds) {
  std::vector<Port> ports;
  for (Port port = 0; port < node.degree(); ++port)
    if (holds(port)) ports.push_back(port);
  return ports;
}

/// Queues a message on every live port, and gives the neighbours' once they have all arrived.
template <class... Fields>
[[nodiscard("write co_await before it")]] detail::Wait neighbour_exchange(
    Node& node, const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
  node.queue_all(kind, values...);
  return node.sleep_until(node.round() + node.rounds_for(kind));
}

/// Calls handle(mail) for all mail of the next so many rounds.
template <class Handle>
Task<> listen_for(Node& node, Round rounds, Handle handle) {
  for (const Round end = node.round() + rounds; node.round() < end;)
    for (const Mail mail : co_await node.next_mail(end)) handle(mail);
}

/// Node::queue, for what Mail::read gave.
template <class... Fields>
void queue_value(Node& node, Port port, const Message<Fields...>& kind,
                 const typename Message<Fields...>::Value& value) {
  std::apply([&](const auto&... fields) { node.queue(port, kind, fields...); },
             typename Message<Fields...>::Values(value));
}

/// The length of that message.
template <class... Fields>
u64 bits_of(const Message<Fields...>& kind, const typename Message<Fields...>::Value& value) {
  if (kind.has_fixed_length()) return kind.bits();
  BitWriter bits;
  std::apply([&](const auto&... fields) { kind.write(bits, fields...); },
             typename Message<Fields...>::Values(value));
  return bits.size();
}

}  // namespace congest
