#include "sim/engine/compose/link_streams.hpp"

namespace congest::detail {
namespace {

const std::vector<KindInfo>& with_pieces(std::vector<KindInfo>& kinds, bool is_reliable) {
  kinds.push_back(bundle_of(kinds.size()));
  if (!is_reliable) return kinds;
  const FieldInfo expects{"expects", FieldInfo::Type::integer, 1};
  kinds.back().tag = "1";
  kinds.back().fields.insert(kinds.back().fields.begin(), {{"number", FieldInfo::Type::integer, 1}, expects});
  kinds.push_back({"ACK", "0", {expects}});
  return kinds;
}

}  // namespace

LinkStreams::LinkStreams(std::vector<KindInfo>& kinds, u64 budget, Round timeout)
    : budget_(budget),
      timeout_(timeout),
      bundle_(static_cast<KindId>(kinds.size())),
      kinds_(with_pieces(kinds, timeout != 0)),
      splitter_(kinds_, bundle_) {}

void LinkStreams::create_nodes(const Network& network) {
  outbound_.assign(network.blocks(), {});
  links_ = Buffer<Link>(network.ends());
}

BitReader LinkStreams::receive(const Lane& lane, u32 end, BitReader bits) {
  if (timeout_ == 0) return bits;
  Link& link = links_[lane.block_first[0] + end];
  const bool is_piece = bits.take(1) != 0;
  const bool is_new = is_piece && (bits.take(1) != 0) == link.expected_number;
  if (const bool expected = bits.take(1) != 0; link.bits_under_way != 0 && expected != link.number) {
    outbound_[lane.first_place / block_size].pop(end, std::exchange(link.bits_under_way, 0));
    link.number = expected;
  }
  link.owes_acknowledgement |= is_piece;
  link.expected_number ^= is_new;
  if (!is_new) bits.skip(bits.left());
  return bits;
}

LinkStreams::Sent LinkStreams::send(Lane& lane, u32 node) {
  BitQueues& queues = outbound_[lane.first_place / block_size];
  BitWriter& draft = lane.dispatch.draft();
  const u32 place = lane.first_place + node;
  Sent sent;
  for (u32 end = lane.block_first[node]; end < lane.block_first[node + 1]; ++end) {
    Link& link = links_[end];
    const u32 queue = end - lane.block_first[0];
    if (queues.size(queue) == 0 && !link.owes_acknowledgement) continue;
    draft.clear();
    const KindId kind = timeout_ == 0 ? draft_plainly(draft, queues, queue, link)
                                      : draft_reliably(draft, queues, queue, link, lane.round);
    if (queues.size(queue) != 0)
      sent.next = std::min(sent.next, timeout_ == 0 ? lane.round + 1 : link.repeat_at);
    if (draft.size() == 0) continue;
    BitReader bits = draft.reader();
    lane.dispatch.begin_by_port(place);
    lane.dispatch.send(place, end, lane.dispatch.store(bits, draft.size()), kind);
    sent.tally.add({1, draft.size(), draft.size()});
  }
  return sent;
}

KindId LinkStreams::draft_plainly(BitWriter& draft, BitQueues& queues, u32 end, Link& link) const {
  BitReader front = queues.front(end);
  const auto first = link.is_within_message ? std::nullopt : splitter_.first_in(front);
  draft.append(front, std::min(budget_, front.left()));
  link.is_within_message = front.left() != 0;
  queues.pop(end, draft.size());
  return first && first->bits == draft.size() ? first->kind : bundle_;
}

KindId LinkStreams::draft_reliably(BitWriter& draft, const BitQueues& queues, u32 end, Link& link,
                                   Round round) const {
  const bool sends_piece = queues.size(end) != 0 && (link.bits_under_way == 0 || link.repeat_at <= round);
  if (!std::exchange(link.owes_acknowledgement, false) && !sends_piece) return bundle_;
  draft.put(sends_piece ? 1 : 0, 1);
  if (sends_piece) draft.put(link.number ? 1 : 0, 1);
  draft.put(link.expected_number ? 1 : 0, 1);
  if (!sends_piece) return static_cast<KindId>(bundle_ + 1);
  BitReader front = queues.front(end);
  if (link.bits_under_way == 0) link.bits_under_way = std::min(budget_ - heading_bits, front.left());
  draft.append(front, link.bits_under_way);
  link.repeat_at = round + timeout_;
  return bundle_;
}

}  // namespace congest::detail
