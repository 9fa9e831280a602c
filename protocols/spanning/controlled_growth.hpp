#pragma once

#include "protocols/spanning/fragment.hpp"

namespace congest::spanning {

/// Grows fragments of the minimum spanning forest that are large but not long. All nodes keep one timetable.
///
/// In the phase of `reach`, only the fragments of at most that diameter pick their lightest edge. The picks
/// form a forest, in which Colour3 gives a maximal matching. Matched fragments merge, and the rest follow
/// their pick. Then every fragment but a whole component has at least `reach` nodes, and a diameter of
/// O(reach).
class ControlledGrowth {
 public:
  ControlledGrowth(Setup& setup, Round largest_reach);

  /// The neighbours' fragments, by port, in one round. The first time, those are their ids, which it keeps.
  Task<std::vector<NodeId>> names_around(Node& node, Fragment& me) const;
  Task<> phase(Node& node, Fragment& me, Round reach) const;
  Round rounds_of_phase(Round reach) const;

 private:
  class Phase;

  Message<Id> name_;
  Message<Int, Id, Id> lightest_;
  Message<Uint, Uint> extent_;
  ForestColouring colour3_;
  Signal move_root_, pick_, propose_, accept_, join_;
  Round rounds_per_report_;
};

}  // namespace congest::spanning
