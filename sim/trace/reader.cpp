#include "sim/trace/reader.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include "sim/support/json.hpp"

#include "sim/engine/hooks/delay_model.hpp"
#include "sim/support/text.hpp"

namespace congest {

TraceReader::TraceReader(const std::string& path) : in_(path) {
  read_header(in_, header_, instance_);
  network_ = std::make_unique<Network>(instance_.graph, header_.network, header_.numbering, false);
  selected_ = select_nodes(instance_, header_.network, header_.filter.nodes);
  storage_ = {header_.kinds.begin(), header_.kinds.end()};
  width_ = std::max(header_.columns[0].size(), header_.columns[1].size());
  predictors_ = Buffer<trace::Predictor>(selected_.size() * width_);
  halted_.resize(selected_.size());
  crashed_.resize(selected_.size());
  dropped_.resize(network_->ends());
  next_number_.resize(network_->ends());
  guest_kinds_ = header_.kinds;
  for (KindInfo& kind : guest_kinds_) kind.tag = kind.guest_tag;
}

const TracedRound* TraceReader::next() {
  try {
    while (!ended_)
      if (read_section()) return &round_;
  } catch (const TraceDamage& damage) {
    ended_ = true;
    damage_ = cat(damage.what(), last_whole_round_ == 0
                                     ? "; no round is whole"
                                     : cat("; the trace is whole up to round ", last_whole_round_));
  }
  return nullptr;
}

bool TraceReader::has_whole_run() const {
  const Json record = parse_json(record_);
  return record.is_object() && !record.contains("interrupted") && record.value("status", Json()) != "timeout";
}

/// Returns whether it was a round to show.
bool TraceReader::read_section() {
  round_.ran.clear();
  round_.halted.clear();
  round_.crashed.clear();
  round_.messages.clear();
  round_.values.clear();
  round_.words.clear();
  round_.parts.clear();
  messages_on_links_ = 0;
  const u8 section = in_.byte();
  if (section == trace::end_section) {
    record_ = in_.text();
    if (!in_.at_end()) in_.fail("there is more after the end of the trace");
    ended_ = true;
    return false;
  }
  if (section == trace::phase_section) {
    round_.phase = in_.text();
    return false;
  }
  if (section == trace::port_sets_section && in_.version() >= 5) {
    read_port_sets();
    return false;
  }
  if (section == trace::snapshot_section) {
    read_groups();
    return false;
  }
  if (section != trace::round_section) in_.fail("a section is of no known kind");
  const u64 gap = in_.number_below(never - round_.number, "a round");
  if (gap == 0) in_.fail("a round comes twice");
  round_.number += gap;
  round_.tally = {in_.number(), in_.number(), in_.number()};
  read_groups();
  const auto link = &TracedMessage::link;
  if (!std::ranges::is_sorted(round_.messages, {}, link)) std::ranges::sort(round_.messages, {}, link);
  if (header_.losses().any()) apply_faults();
  std::ranges::stable_sort(round_.values, {}, &TracedValue::node);
  last_whole_round_ = round_.number;
  return header_.filter.window.has(round_.number);
}

void TraceReader::apply_faults() {
  const detail::LossModel losses(header_.losses(), header_.numbering.seed, round_.number);
  const detail::DelayModel delays(header_.delay, header_.numbering.seed, round_.number);
  for (TracedMessage& message : round_.messages) {
    message.is_lost = losses.is_lost(message.from, message.to);
    if (message.is_lost || header_.delay == 1) continue;
    Round& latest = latest_arrivals_[{message.from, message.to}];
    latest = delays.arrival(message.from, message.to, latest);
    message.delay = latest - round_.number;
  }
}

void TraceReader::read_port_sets() {
  for (u64 left = in_.number(); left > 0; --left) {
    std::vector<Port>& ports = port_sets_[in_.word()];
    for (u64 size = in_.number(); size > 0; --size)
      ports.push_back(static_cast<Port>(in_.number_below(no_port, "a port")));
  }
}

std::vector<NodeId> TraceReader::marked_by(const TracedValue& value) const {
  const u32* const ends = &network_->first[network_->place_of(value.node)];
  std::vector<NodeId> nodes;
  for (const Port port : detail::ports_of_code(value.value, port_sets_))
    if (port < ends[1] - ends[0]) nodes.push_back(network_->peer_id(ends[0] + port));
  return nodes;
}

void TraceReader::read_groups() {
  while (const u8 parts = in_.byte()) read_group(parts);
}

NodeId TraceReader::node_at(NodeId first, u64 offset) {
  if (offset >= block_size || first + offset >= selected_.size()) in_.fail("a node is out of range");
  return static_cast<NodeId>(first + offset);
}

/// A node, as a step from the one before, and one of its ports.
std::pair<NodeId, u32> TraceReader::read_end(NodeId first, u64& offset) {
  const NodeId node = node_at(first, offset += in_.number_below(block_size, "a node"));
  const u32* const ends = &network_->first[network_->place_of(node)];
  return {node, ends[0] + static_cast<u32>(in_.number_below(ends[1] - ends[0], "a port"))};
}

void TraceReader::read_group(u8 parts) {
  if (parts >= trace::direct_part && in_.version() < 4) in_.fail("a group has a part of no known kind");
  const auto first = static_cast<NodeId>(in_.number_below(selected_.size(), "a node"));
  if ((parts & trace::ran_part) != 0)
    for_each_bit(in_.word(), [&](u32 bit) { round_.ran.push_back(node_at(first, bit)); });
  if ((parts & trace::halted_part) != 0)
    for_each_bit(in_.word(),
                 [&](u32 bit) { halted_[round_.halted.emplace_back(node_at(first, bit))] = true; });
  u64 offset = 0;
  for (u64 left = (parts & trace::drops_part) != 0 ? in_.number() : 0; left > 0; --left)
    dropped_[read_end(first, offset).second].flip();
  if ((parts & trace::broadcasts_part) != 0) read_broadcasts(first);
  offset = 0;
  for (u64 left = (parts & trace::unicasts_part) != 0 ? in_.number() : 0; left > 0; --left) {
    const auto [node, end] = read_end(first, offset);
    add_message(read_payload(in_.byte()), node, end);
  }
  if ((parts & trace::values_part) != 0) read_values(first);
  if ((parts & trace::direct_part) != 0) read_direct(first);
  if ((parts & trace::crashed_part) != 0)
    for_each_bit(in_.word(),
                 [&](u32 bit) { crashed_[round_.crashed.emplace_back(node_at(first, bit))] = true; });
}

void TraceReader::read_direct(NodeId first) {
  for (u64 left = in_.number_below(u64{block_size} * selected_.size(), "a count of messages"); left > 0;
       --left) {
    const NodeId from = node_at(first, in_.number());
    const auto to = static_cast<NodeId>(in_.number_below(selected_.size(), "a node"));
    TracedMessage message = read_payload(in_.byte());
    message.from = from;
    message.to = to;
    message.port = no_port;
    if (round_.messages.size() >= u64{selected_.size()} * selected_.size())
      in_.fail("a round has more messages than the links can carry");
    if (lists_messages_) round_.messages.push_back(message);
  }
}

void TraceReader::read_broadcasts(NodeId first) {
  const u64 senders = in_.word();
  std::array<u8, block_size> kinds{};
  for_each_bit(senders, [&](u32 bit) { kinds[bit] = in_.byte(); });
  for_each_bit(senders, [&](u32 bit) {
    const NodeId node = node_at(first, bit);
    const TracedMessage message = read_payload(kinds[bit]);
    const u32* const ends = &network_->first[network_->place_of(node)];
    for (u32 end = ends[0]; lists_messages_ && end < ends[1]; ++end)
      if (!dropped_[end]) add_message(message, node, end);
  });
}

TracedMessage TraceReader::read_payload(u8 kind) {
  if (kind >= storage_.size()) in_.fail("a message is of no known kind");
  const trace::Storage& storage = storage_[kind];
  const TracedMessage message{
      0, 0, 0, kind, storage.varies ? in_.number() : storage.bits, round_.words.size()};
  if (storage.has_payload) {
    for (u64 left = message.bits; left > 0; left -= std::min<u64>(left, 64))
      round_.words.push_back(in_.word(ceil_div(std::min<u64>(left, 64), 8)));
  } else {
    u64& word = round_.words.emplace_back();
    for (u64 bit = 0; bit < message.bits; ++bit)
      word |= u64{header_.kinds[kind].tag[bit] == '1' ? 1U : 0U} << bit;
  }
  return message;
}

void TraceReader::add_message(TracedMessage message, NodeId from, u32 end) {
  message.from = from;
  message.to = network_->peer_id(end);
  message.port = end - network_->first[network_->place_of(from)];
  if (lists_messages_ && ++messages_on_links_ > network_->ends())
    in_.fail("a round has more messages than the links can carry");
  if (!lists_messages_ || (!selected_[from] && !selected_[message.to])) return;
  if (header_.kinds[message.kind].is_bundle()) split_bundle(message, end);
  if (header_.kinds[message.kind].is_guest_bundle()) {
    message.first_part = round_.parts.size();
    split_guest_parts(message, end);
    message.parts = round_.parts.size() - message.first_part;
  }
  round_.messages.push_back(message);
}

void TraceReader::split_bundle(TracedMessage& bundle, u32 end) {
  const detail::Splitter& splitter =
      splitters_.try_emplace(bundle.kind, header_.kinds, bundle.kind).first->second;
  bundle.earlier_bits = unfinished_.bits_at(end);
  bundle.first_part = round_.parts.size();
  BitReader stretch = round_.bits_of(bundle);
  if (const KindInfo& kind = header_.kinds[bundle.kind]; kind.is_numbered_bundle()) {
    if (stretch.left() <= kind.fixed_bits() || kind.fields[0].bits == 0) in_.fail("a bundle has no number");
    stretch.skip(kind.tag.size());
    bundle.is_repeat = (BitReader(stretch).take(1) != 0) != next_number_[end];
    if (bundle.is_repeat) return;
    next_number_[end].flip();
    stretch.skip(kind.fixed_bits() - kind.tag.size());
  }
  unfinished_.add(splitter, end, stretch, [&](KindId kind, BitReader from, u64 bits) {
    add_part({bundle.from, bundle.to, bundle.port, kind, bits, 0}, from);
    if (header_.kinds[kind].is_guest_bundle()) split_guest_parts(TracedMessage(round_.parts.back()), end);
  });
  bundle.parts = round_.parts.size() - bundle.first_part;
}

// They are listed under their tags in the header, so that they are read as any other message is.
void TraceReader::split_guest_parts(const TracedMessage& part, u32 end) {
  if (header_.kinds[part.kind].fields[0].most_items == 0) return;
  const detail::Splitter& splitter = splitters_.try_emplace(part.kind, guest_kinds_, part.kind).first->second;
  BitReader stretch = round_.bits_of(part);
  stretch.skip(std::min<u64>(header_.kinds[part.kind].tag.size(), stretch.left()));
  if (const auto length = detail::take_length(stretch); length != stretch.left())
    in_.fail("a guest's bundle has the wrong length");
  unfinished_of_guests_[part.kind].add(splitter, end, stretch, [&](KindId kind, BitReader from, u64 bits) {
    BitWriter retagged;
    detail::put_tag(retagged, header_.kinds[kind].tag);
    from.skip(guest_kinds_[kind].tag.size());
    retagged.append(from, bits - guest_kinds_[kind].tag.size());
    add_part({part.from, part.to, part.port, kind, retagged.size(), 0}, retagged.reader());
    round_.parts.back().is_guest_part = true;
  });
}

void TraceReader::add_part(TracedMessage part, BitReader from) {
  part.first_word = round_.words.size();
  round_.parts.push_back(part);
  for (u64 left = part.bits; left > 0; left -= std::min<u64>(left, 64))
    round_.words.push_back(from.take(static_cast<u32>(std::min<u64>(left, 64))));
}

void TraceReader::read_values(NodeId first) {
  for_each_bit(in_.word(2), [&](u32 column) {
    for_each_bit(in_.word(), [&](u32 bit) {
      const NodeId node = node_at(first, bit);
      if (column >= columns_of(node).size()) in_.fail("a value is of no known column");
      round_.values.push_back({node, column,
                               std::bit_cast<double>(predictors_[node * width_ + column].decode(
                                   in_.word(in_.number_below(9, "a value's length"))))});
    });
  });
}

}  // namespace congest
