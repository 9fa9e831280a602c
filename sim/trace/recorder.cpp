#include "sim/trace/recorder.hpp"

#include "sim/support/multiversion.hpp"

namespace congest {
namespace {

bool put_mask(Bytes& out, u64 nodes) {
  if (nodes != 0) out.word(nodes);
  return nodes != 0;
}

/// One column of one block: the mask of the nodes whose value changed, and those values. Or nothing.
CONGEST_MULTIVERSION u8* put_changes(u8* out, u64 nodes, const double* values, trace::Predictor* known) {
  u64 changed = 0;
  for (std::size_t node = 0; node < block_size; ++node)
    changed |= u64{std::bit_cast<u64>(values[node]) != known[node].pattern ? 1U : 0U} << node;
  changed &= nodes;
  if (changed != 0) out = Bytes::put_word(out, changed);
  for (; changed != 0; changed &= changed - 1) {
    const u32 node = lowest_bit(changed);
    out = Bytes::put_counted(out, known[node].encode(std::bit_cast<u64>(values[node])));
  }
  return out;
}

}  // namespace

Recorder::Recorder(const std::string& path, TraceHeader header, const Instance& instance)
    : header_(std::move(header)),
      instance_(instance),
      selected_(select_nodes(instance, header_.network, header_.filter.nodes)),
      writer_(path) {}

void Recorder::begin_run(const Plan& plan, const Program& program, const Network& network, u32 lanes) {
  program_ = &program;
  network_ = &network;
  header_.kinds = plan.kinds;
  header_.numbering = plan.numbering;
  header_.columns = {program.columns(0), program.columns(1)};
  write_header(writer_, header_, instance_);
  if (header_.filter.totals_only) return;
  storage_ = {plan.kinds.begin(), plan.kinds.end()};
  logs_.resize(lanes);
  width_ = std::max(header_.columns[0].size(), header_.columns[1].size());
  predictors_ = Buffer<trace::Predictor>(network.places() * width_);
  if (header_.filter.window.first > 1) before_window_ = Buffer<double>(predictors_.size());
  choose_nodes();
}

void Recorder::choose_nodes() {
  chosen_.assign(network_->blocks(), header_.filter.nodes.empty() ? ~u64{0} : 0);
  near_chosen_ = chosen_;
  if (header_.filter.nodes.empty()) return;
  const auto mark = [](std::vector<u64>& masks, u32 place) {
    masks[place / block_size] |= u64{1} << place % block_size;
  };
  for (NodeId node = 0; node < selected_.size(); ++node) {
    if (!selected_[node]) continue;
    const u32 place = network_->place_of(node);
    mark(chosen_, place);
    mark(near_chosen_, place);
    for (u32 end = network_->first[place]; end < network_->first[place + 1]; ++end)
      mark(near_chosen_, network_->peer[end]);
  }
}

bool Recorder::keeps(u32 place, u32 end) const {
  return header_.filter.nodes.empty() || selected_[network_->id_of(place)] ||
         selected_[network_->peer_id(end)];
}

void Recorder::see_crash(NodeId node) {
  if (header_.filter.totals_only || round_ > header_.filter.window.last || !selected_[node]) return;
  Bytes& out = logs_[0].bytes;
  out.byte(trace::crashed_part);
  out.number(node);
  out.word(1);
}

void Recorder::begin_round(Round round) {
  round_ = round;
  if (before_window_.size() != 0 && round >= header_.filter.window.first) put_snapshot();
}

void Recorder::put_snapshot() {
  Bytes& out = writer_.pending();
  out.byte(trace::snapshot_section);
  for (u32 place = 0; place < network_->places(); place += block_size) {
    const std::size_t start = out.size();
    out.byte(trace::values_part);
    out.number(network_->id_of(place));
    if (!put_values(out, place, chosen_[place / block_size], &before_window_[cell(place, 0)]))
      out.truncate(start);
  }
  out.byte(0);
  before_window_ = {};
}

// Before the window, only what later rounds need is kept: halts, drops, the latest values, bundles,
// in which a message may begin that ends later, and messages that are still in flight.
void Recorder::see_block(u32 lane_index, const BlockEvents& events) {
  const Lane& lane = events.lane;
  if (header_.filter.totals_only || lane.round > header_.filter.window.last) return;
  const bool in_window = header_.filter.window.has(lane.round);
  const bool only_bundles = lane.round + header_.delay <= header_.filter.window.first;
  const u64 chosen = chosen_[lane.first_place / block_size];
  LaneLog& lane_log = logs_[lane_index];
  Bytes& out = lane_log.bytes;
  const std::size_t start = out.size();
  out.byte(0);
  out.number(lane.first_id);
  u8 parts = 0;
  if (in_window && put_mask(out, lane.awake & chosen)) parts |= trace::ran_part;
  if (put_mask(out, lane.halted & chosen)) parts |= trace::halted_part;
  if (put_drops(lane_log, events)) parts |= trace::drops_part;
  if (put_broadcasts(out, lane, only_bundles)) parts |= trace::broadcasts_part;
  if (put_unicasts(lane_log, events, only_bundles)) parts |= trace::unicasts_part;
  if (width_ != 0 && (lane.awake & chosen) != 0) {
    program_->show(lane, events.side, lane_log.values.data());
    if (shows_new_port_set(lane_log, events.side, lane.awake & chosen))
      program_->list_port_sets(lane, events.side, lane_log.port_sets);
    if (!in_window) {
      for (std::size_t column = 0; column < width_; ++column)
        for_each_bit(lane.awake, [&](u32 node) {
          before_window_[cell(lane.first_place + node, column)] = lane_log.values[column * block_size + node];
        });
    } else if (put_values(out, lane.first_place, lane.awake & chosen, lane_log.values.data())) {
      parts |= trace::values_part;
    }
  }
  if (!only_bundles && put_direct(out, events)) parts |= trace::direct_part;
  out[start] = parts;
  if (parts == 0) out.truncate(start);
}

bool Recorder::shows_new_port_set(const LaneLog& lane_log, u32 side, u64 nodes) const {
  bool is_new = false;
  const std::vector<Column>& columns = header_.columns.at(side);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    for_each_bit(columns[column].type == Column::Type::ports ? nodes : 0, [&](u32 node) {
      const double code = lane_log.values[column * block_size + node];
      is_new = is_new || (code < 0 && !port_sets_.contains(std::bit_cast<u64>(code)));
    });
  }
  return is_new;
}

// In the order of their codes, so that the trace is the same on any number of threads.
void Recorder::put_port_sets() {
  detail::PortSets sets;
  for (LaneLog& lane_log : logs_) sets.merge(std::exchange(lane_log.port_sets, {}));
  std::erase_if(sets, [&](const auto& set) { return !port_sets_.insert(set.first).second; });
  if (sets.empty()) return;
  Bytes& out = writer_.pending();
  out.byte(trace::port_sets_section);
  out.number(sets.size());
  for (const auto& [code, ports] : sets) {
    out.word(code);
    out.number(ports.size());
    for (const Port port : ports) out.number(port);
  }
}

bool Recorder::put_drops(LaneLog& lane_log, const BlockEvents& events) const {
  const Lane& lane = events.lane;
  if (events.drops.empty() || near_chosen_[lane.first_place / block_size] == 0) return false;
  Bytes& out = lane_log.bytes;
  lane_log.drops.assign(events.drops.begin(), events.drops.end());
  if (!std::ranges::is_sorted(lane_log.drops)) std::ranges::sort(lane_log.drops);
  u8* at = Bytes::put_number(out.room_for((events.drops.size() + 1) * 2 * Bytes::longest_number),
                             events.drops.size());
  u32 place = lane.first_place;
  for (const u32 end : lane_log.drops) {
    const u32 before = place;
    while (end >= lane.first[place + 1]) ++place;
    at = Bytes::put_number(Bytes::put_number(at, place - before), end - lane.first[place]);
  }
  out.keep_up_to(at);
  return true;
}

// The kinds come first and together, since runs of them compress well.
bool Recorder::put_broadcasts(Bytes& out, const Lane& lane, bool only_bundles) const {
  const Slot* const slots = lane.block_sent;
  u8* const start = out.room_for(sizeof(u64) + block_size);
  u8* at = start + sizeof(u64);
  u64 senders = 0;
  u64 with_payload = 0;
  for_each_bit(lane.senders & near_chosen_[lane.first_place / block_size], [&](u32 node) {
    if (slots[node] == by_port || (only_bundles && !header_.kinds[lane.kinds[node]].is_bundle())) return;
    senders |= u64{1} << node;
    with_payload |= u64{storage_[lane.kinds[node]].has_payload ? 1U : 0U} << node;
    *at++ = lane.kinds[node];
  });
  if (senders == 0) return false;
  Bytes::put_word(start, senders);
  out.keep_up_to(at);
  for_each_bit(with_payload, [&](u32 node) { put_message(out, lane, lane.kinds[node], slots[node]); });
  return true;
}

bool Recorder::put_unicasts(LaneLog& lane_log, const BlockEvents& events, bool only_bundles) const {
  const Lane& lane = events.lane;
  lane_log.unicasts.clear();
  for (const Unicast& unicast : events.unicasts)
    if (keeps(unicast.place, unicast.end) && (!only_bundles || header_.kinds[unicast.kind].is_bundle()))
      lane_log.unicasts.push_back(unicast);
  if (lane_log.unicasts.empty()) return false;
  if (!std::ranges::is_sorted(lane_log.unicasts, {}, &Unicast::place))
    std::ranges::sort(lane_log.unicasts, {}, &Unicast::end);
  Bytes& out = lane_log.bytes;
  out.number(lane_log.unicasts.size());
  u32 place = lane.first_place;
  for (const Unicast& unicast : lane_log.unicasts) {
    out.number(unicast.place - std::exchange(place, unicast.place));
    out.number(unicast.end - lane.first[unicast.place]);
    out.byte(unicast.kind);
    if (storage_[unicast.kind].has_payload) put_message(out, lane, unicast.kind, unicast.slot);
  }
  return true;
}

bool Recorder::put_direct(Bytes& out, const BlockEvents& events) const {
  const auto is_kept = [&](const DirectMessage& message) {
    return selected_[message.from] || selected_[message.to];
  };
  const auto count = std::ranges::count_if(events.direct, is_kept);
  if (count == 0) return false;
  out.number(static_cast<u64>(count));
  for (const DirectMessage& message : events.direct) {
    if (!is_kept(message)) continue;
    out.number(message.from - events.lane.first_id);
    out.number(message.to);
    out.byte(message.kind);
    if (storage_[message.kind].has_payload) put_message(out, events.lane, message.kind, message.slot);
  }
  return true;
}

void Recorder::put_message(Bytes& out, const Lane& lane, KindId kind, Slot slot) const {
  const BitReader bits = lane.arena->open(slot);
  if (storage_[kind].varies) out.number(bits.size());
  u8* const start = out.room_for(bits.word_count() * sizeof(u64));
  for (u64 index = 0; index < bits.word_count(); ++index)
    Bytes::put_word(start + index * sizeof(u64), bits.word(index));
  out.keep_up_to(start + ceil_div(bits.size(), 8));
}

bool Recorder::put_values(Bytes& out, u32 first_place, u64 nodes, const double* values) {
  const std::size_t columns = header_.columns[network_->side_of(first_place)].size();
  u8* const start = out.room_for((columns + 1) * (block_size + 1) * Bytes::longest_number);
  u8* at = start + sizeof(std::uint16_t);
  u64 changed_columns = 0;
  for (std::size_t column = 0; column < columns; ++column) {
    u8* const end =
        put_changes(at, nodes, values + column * block_size, &predictors_[cell(first_place, column)]);
    if (std::exchange(at, end) != end) changed_columns |= u64{1} << column;
  }
  if (changed_columns == 0) return false;
  std::memcpy(start, &changed_columns, sizeof(std::uint16_t));
  out.keep_up_to(at);
  return true;
}

void Recorder::enter_phase(const std::string& name) {
  writer_.pending().byte(trace::phase_section);
  writer_.pending().text(name);
}

void Recorder::end_round(Round round, const Tally& tally) {
  put_port_sets();
  const bool has_events =
      std::ranges::any_of(logs_, [](const LaneLog& lane_log) { return lane_log.bytes.size() != 0; });
  if (has_events || (tally.messages != 0 && header_.filter.window.has(round))) {
    Bytes& out = writer_.pending();
    out.byte(trace::round_section);
    for (const u64 number :
         {round - std::exchange(last_round_, round), tally.messages, tally.bits, tally.longest})
      out.number(number);
    for (LaneLog& lane_log : logs_) {
      writer_.append(lane_log.bytes.view());
      lane_log.bytes.truncate();
    }
    out.byte(0);
    writer_.flush_if_full();
  }
  // So that a process that is killed outright loses about a second of its trace.
  work_since_clock_ += tally.messages + 100;
  if (work_since_clock_ < 100'000) return;
  work_since_clock_ = 0;
  if (since_flush_.seconds() < 1) return;
  writer_.flush();
  since_flush_ = {};
}

void Recorder::close(const std::string& record) {
  writer_.flush();
  if (record.empty()) return;
  writer_.pending().byte(trace::end_section);
  writer_.pending().text(record);
  writer_.sync();
}

}  // namespace congest
