#pragma once

#include <map>

#include "sim/engine/step/tally.hpp"
#include "sim/model/message/codec.hpp"
#include "sim/model/message/tags.hpp"
#include "sim/trace/header.hpp"

namespace congest {

struct TracedMessage {
  NodeId from;
  NodeId to;
  Port port;  ///< The sender's, or no_port for a direct message.
  KindId kind;
  u64 bits;
  std::size_t first_word;  ///< In TracedRound::words.
  /// Of a bundle: the messages that end in it, in TracedRound::parts,
  std::size_t first_part = 0;
  std::size_t parts = 0;
  u64 earlier_bits = 0;  ///< and the bits of the first of them, or of an unfinished one, that came before.
  bool is_lost = false;
  Round delay = 1;             ///< The rounds until it is read.
  bool is_repeat = false;      ///< Of a numbered bundle, which then has no parts.
  bool is_guest_part = false;  ///< It has ended within the part before it, and adds no bits to the bundle.

  auto link() const { return std::tuple(from, port, port == no_port ? to : 0); }
};

struct TracedValue {
  NodeId node;
  u32 column;
  double value;
};

/// One round that was not silent. Its lists are in the order of the nodes, and messages then by port.
struct TracedRound {
  Round number = 0;
  Tally tally;  ///< Of the whole network, even if the trace keeps only some nodes.
  std::vector<NodeId> ran;
  std::vector<NodeId> halted;
  std::vector<TracedMessage> messages;
  std::vector<TracedValue> values;  ///< Those that changed. All start at 0.
  Words words;
  std::vector<TracedMessage> parts;
  std::string phase;            ///< That the round counts for. Empty if the protocol has none.
  std::vector<NodeId> crashed;  ///< At its start.

  std::span<const TracedMessage> parts_of(const TracedMessage& bundle) const {
    return std::span(parts).subspan(bundle.first_part, bundle.parts);
  }
  BitReader bits_of(const TracedMessage& message) const {
    return {words.data() + message.first_word, message.bits};
  }
};

/// Reads a trace round by round, without the protocol that made it.
class TraceReader {
 public:
  /// Throws InputError if not even the header is whole.
  explicit TraceReader(const std::string& path);

  const TraceHeader& header() const { return header_; }
  u32 version() const { return in_.version(); }
  const Instance& instance() const { return instance_; }
  const Network& network() const { return *network_; }
  const std::vector<bool>& selected() const { return selected_; }
  std::string node_name(NodeId node) const { return instance_.node_name(header_.network, node); }
  const std::vector<Column>& columns_of(NodeId node) const {
    return header_.columns[node < instance_.graph.vertices() ? 0 : 1];
  }

  /// The next round in the trace's window, or null at the end. Damage ends the trace too, and is not thrown.
  const TracedRound* next();
  /// For a reader that needs only the totals: messages are then not listed.
  void skip_messages() { lists_messages_ = false; }

  /// The state after the latest round.
  double value(NodeId node, u32 column) const {
    return std::bit_cast<double>(predictors_[node * width_ + column].pattern);
  }
  /// Where the ports lead that a value marks. A port that the node does not have is left out.
  std::vector<NodeId> marked_by(const TracedValue& value) const;
  bool has_halted(NodeId node) const { return halted_[node]; }
  bool has_crashed(NodeId node) const { return crashed_[node]; }

  // Known once `next` has given null.
  const std::string& record() const { return record_; }  ///< Empty if the trace does not reach it.
  const std::string& damage() const { return damage_; }  ///< Empty if the trace is whole.
  /// Whether the run came to its own end, and was not interrupted or out of time.
  bool has_whole_run() const;
  Round last_whole_round() const { return last_whole_round_; }

 private:
  bool read_section();
  void read_port_sets();
  void read_groups();
  void read_group(u8 parts);
  NodeId node_at(NodeId first, u64 offset);
  std::pair<NodeId, u32> read_end(NodeId first, u64& offset);
  TracedMessage read_payload(u8 kind);
  void add_message(TracedMessage message, NodeId from, u32 end);
  void split_bundle(TracedMessage& bundle, u32 end);
  void split_guest_parts(const TracedMessage& part, u32 end);
  void add_part(TracedMessage part, BitReader from);
  void apply_faults();
  void read_broadcasts(NodeId first);
  void read_values(NodeId first);
  void read_direct(NodeId first);

  ChunkReader in_;
  TraceHeader header_;
  Instance instance_;
  std::unique_ptr<Network> network_;
  std::vector<bool> selected_;
  std::vector<trace::Storage> storage_;
  std::size_t width_ = 0;
  Buffer<trace::Predictor> predictors_;
  std::vector<bool> halted_;
  std::vector<bool> crashed_;
  std::vector<bool> dropped_;
  std::map<KindId, detail::Splitter> splitters_;  ///< By bundle.
  detail::UnfinishedMessages unfinished_;         ///< By the sender's end.
  std::vector<KindInfo> guest_kinds_;             ///< The header's, under their guest tags.
  std::map<KindId, detail::UnfinishedMessages> unfinished_of_guests_;
  std::vector<bool> next_number_;  ///< Of a numbered bundle, by the sender's end.
  std::map<std::pair<NodeId, NodeId>, Round> latest_arrivals_;
  detail::PortSets port_sets_;
  TracedRound round_;
  u64 messages_on_links_ = 0;  ///< In this round.
  bool lists_messages_ = true;
  bool ended_ = false;
  Round last_whole_round_ = 0;
  std::string record_;
  std::string damage_;
};

}  // namespace congest
