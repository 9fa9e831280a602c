// The subroutines of one protocol, and the program around it that runs them.
#pragma once

#include <deque>

#include "sim/engine/adapter/builder.hpp"
#include "sim/engine/adapter/task.hpp"
#include "sim/engine/calls/relayed_calls.hpp"
#include "sim/engine/calls/timetable.hpp"

namespace congest::detail {

/// A node's program sleeps while it is in a call. Its mail waits, and comes in the round after the call
/// returns.
class Calls final : public Wrapper, public std::enable_shared_from_this<Calls> {
 public:
  /// Those of the protocol that is being built.
  static std::shared_ptr<Calls> of(Setup& setup);
  explicit Calls(Setup& setup) : caller_(setup) {}

  /// Returns the subroutine's index.
  u32 add(Setup& setup, const ProtocolEntry& guest, const SubroutineOptions& options);
  /// The node's program must wait from here on. It goes on with `close` once the call is over.
  void open(Node& node, u32 index, std::optional<Round> rounds, std::unique_ptr<CallOptions> options);
  GuestOutputs close(Node& node);

  void begin_second_run(Plan& plan) override;
  std::unique_ptr<Program> wrap(std::unique_ptr<Program> program, Plan& plan) override;
  void be_followed() override { is_followed_ = true; }

  /// One subroutine.
  struct Entry {
    Entry(const Caller& caller, Plan& plan, const ProtocolEntry& guest, const SubroutineOptions& options)
        : callee(caller, plan, guest, options) {}

    Callee callee;
    KindId first_kind = 0;      ///< Of those that relayed calls send,
    KindId first_own_kind = 0;  ///< and of the guest's own, which a timetable sends.
    CallCounts counts;
    std::unique_ptr<Seating> seating;
    std::unique_ptr<Timetables> timetables;
    std::unique_ptr<RelayedCalls> relayed;
  };
  const std::deque<Entry>& entries() const { return entries_; }
  const Caller& caller() const { return caller_; }
  bool is_nested() const { return is_nested_; }
  /// A link on which a node is in a timetable.
  struct TimetabledLink {
    NodeId from;
    NodeId to;
    Round start;
    Round rounds;
    auto operator<=>(const TimetabledLink&) const = default;
  };
  /// Only if the caller is no guest itself.
  std::vector<TimetabledLink> timetabled_links(u32 index) const;
  /// The position of a guest that has begun and has not halted, and whether it rests. `Seating::nobody` for
  /// none.
  std::pair<NodeId, bool> first_running_guest(u32 index) const;

 private:
  class Outer;
  class Inner;

  /// Of one of the caller's blocks.
  struct Block {
    u64 in_call = 0;
    u64 in_timetable = 0;
    u64 on_all_ports = 0;                ///< Their timetable leaves them no link.
    std::vector<CallGroup> groups;       ///< Of the nodes in a call,
    std::vector<CallGroup> fresh;        ///< and of those that have just called.
    u64 holding = 0;                     ///< These have mail that waits.
    std::multimap<u32, BitWriter> held;  ///< By end.
    CallMail mail;
    // From the outer program to the inner, within a turn.
    u64 due = 0;
    const TimetableMail* for_guests = nullptr;
  };

  static void join(std::vector<CallGroup>& groups, const CallGroup& more);
  void create_nodes(const Network& network);
  void release();
  void restart(const BlockTurn& turn, u64 nodes);
  void step_outside(Program& links, Lane& lane, u32 side);
  void step_inside(Program& caller, Lane& lane, u32 side);
  /// Lays out the program's own mail, and returns the nodes that have some.
  u64 sort_mail(Lane& lane, Block& block, MailEditor& own) const;
  void check(const Callee& callee, Round rounds) const;
  void check(const Node& node, const Callee& callee, CallOptions& options) const;

  Caller caller_;
  std::deque<Entry> entries_;
  u32 declared_ = 0;  ///< In this run of the constructor.
  bool is_followed_ = false;
  bool is_nested_ = false;
  std::vector<KindInfo> kinds_;
  std::vector<bool> is_of_call_;  ///< By kind.
  std::unique_ptr<Splitter> splitter_;
  const Network* network_ = nullptr;
  std::vector<NodeId> positions_;  ///< By place. The subroutine that runs this caller sets them.
  std::vector<Block> blocks_;
  Buffer<OpenCall> open_;    ///< By place.
  Buffer<u32> guest_ports_;  ///< See Timetables.
};

}  // namespace congest::detail
