#include "protocols/blocks/tree.hpp"

namespace congest {

detail::PipelineKinds::PipelineKinds(Setup& setup)
    : end(setup.signal("END")), duration(setup.message("DURATION", Uint{"rounds", 32})) {
  setup.share_links();
}

Task<> Tree::barrier() const {
  const DefaultPhase phase("barrier");
  co_await aggregate(kinds_->end, std::tuple<>(),
                     [](std::tuple<> none, std::tuple<> /*other*/) { return none; });
}

void Tree::go_up() const {
  // A child's second value could otherwise be taken for a slower sibling's first.
  if (std::exchange(has_gone_up_, true))
    throw ProtocolError(
        "after a convergecast or an upcast, a tree needs a broadcast or a downcast before the next");
}

detail::Wait Tree::sent_up() const {
  return node_->sleep_until(node_->round() + (is_root() ? 0 : node_->rounds_for(node_->queued(parent))));
}

// The root's stream is dense. Further down, an item waits until it is whole, which with rounding costs each
// level at most one round more than the longest takes.
Round Tree::downcast_rounds(const Tally& items) const {
  if (height == 0) return 0;
  const u64 header = kinds_->duration.bits();
  const Round stream = node_->rounds_for(header + items.bits);
  const Round per_level = stream == 1 ? 1 : node_->rounds_for(std::max(header, items.longest)) + 1;
  return stream + (height - 1) * per_level;
}

Round Tree::announce_downcast(Round rounds) const {
  for (const Port child : children) node_->queue(child, kinds_->duration, rounds);
  return node_->round() - depth * node_->rounds_for(kinds_->duration) + rounds;
}

}  // namespace congest
