#include "sim/engine/calls/calls.hpp"

#include "sim/support/text.hpp"

namespace congest::detail {

std::shared_ptr<Calls> Calls::of(Setup& setup) {
  std::shared_ptr<Wrapper>& wrapper = Builder(setup).wrapper();
  if (!wrapper) wrapper = Builder(setup).plan().calls.emplace_back(std::make_shared<Calls>(setup));
  return std::static_pointer_cast<Calls>(wrapper);
}

u32 Calls::add(Setup& setup, const ProtocolEntry& guest, const SubroutineOptions& options) {
  setup.share_links();
  try {
    if (declared_ == entries_.size()) entries_.emplace_back(caller_, Builder(setup).plan(), guest, options);
  } catch (const Unfit& reason) {
    throw Unfit(cat("calls ", guest.name, ", which ", reason.what()));
  } catch (const InputError& error) {
    throw InputError(cat("the subroutine ", guest.name, ": ", error.what()));
  }
  Entry& entry = entries_[declared_];
  entry.first_kind = static_cast<KindId>(Builder(setup).plan().kinds.size());
  for (KindInfo& kind : kinds_of_call(caller_, entry.callee)) Builder(setup).declare(std::move(kind));
  return declared_++;
}

void Calls::begin_second_run(Plan& plan) {
  declared_ = 0;
  for (Entry& entry : entries_) {
    if (entry.callee.on() != VirtualGraph::graph) continue;
    entry.first_own_kind = static_cast<KindId>(plan.kinds.size());
    plan.kinds.insert(plan.kinds.end(), entry.callee.plan().kinds.begin(), entry.callee.plan().kinds.end());
  }
}

Task<GuestOutputs> Calls::call(Node& node, u32 index, CallOptions options) {
  const Callee& callee = entries_[index].callee;
  check(node, callee, options);
  const u32 place = node.place();
  OpenCall call{index, std::move(options),
                Hash().add(node.lane_.coins_of(node.index())).add(++calls_made_[place]).value(),
                node.round()};
  open_[place] = &call;
  blocks_[place / block_size].fresh |= node.bit();
  const char* const phase = Turn::current().named_phase();
  Turn::current().enter_phase(callee.name().c_str());
  co_await node.next_mail();
  Turn::current().enter_phase(phase);
  co_return std::move(call.outputs);
}

void Calls::check(const Node& node, const Callee& callee, CallOptions& options) const {
  const auto refuse = [&](const std::string& reason) {
    throw ProtocolError(cat("the call of ", callee.name(), ' ', reason));
  };
  if (std::optional<std::vector<Port>>& ports = options.ports) {
    std::ranges::sort(*ports);
    ports->erase(std::unique(ports->begin(), ports->end()), ports->end());
    if (!ports->empty()) node.require_port(ports->back());
  }
  const bool is_line_graph = callee.on() == VirtualGraph::line_graph;
  if (options.rounds && callee.on() != VirtualGraph::graph)
    refuse("can have rounds only on the graph itself");
  if (options.rounds && (*options.rounds == 0 || *options.rounds >> 62 != 0))
    refuse("must have from 1 to 2^62 rounds");
  if (options.rounds && is_followed_)
    refuse("cannot have rounds in a protocol that is pruned or followed by another");
  if (options.edge_weights && options.edge_weights->size() != node.degree())
    refuse(cat("has ", counted(options.edge_weights->size(), "edge weight"), " at a node with ",
               counted(node.degree(), "port")));
  if (options.edge_weights && !is_line_graph &&
      (!callee.entry().uses_edge_weights() || callee.on() == VirtualGraph::square ||
       caller_.instance.is_directed()))
    refuse(callee.entry().uses_edge_weights() ? "cannot replace the weights of arcs, nor those of the square"
                                              : "gives edge weights, which it does not read");
  if (options.weight && is_line_graph)
    refuse("gives a weight, but the nodes of the line graph get theirs from edge_weights");
  if (options.is_source && !callee.entry().has(Need::source))
    refuse("says whether the node is a source, but it has none");
  if (options.parent && !callee.entry().is_oriented()) refuse("gives a parent, which it does not read");
}

std::vector<Calls::TimetabledLink> Calls::timetabled_links(u32 index) const {
  std::vector<TimetabledLink> links;
  for (u32 place = 0; place < open_.size(); ++place) {
    const OpenCall* const call = open_[place];
    if (call == nullptr || call->callee != index || !call->options.rounds) continue;
    for (u32 end = network_->first[place]; end < network_->first[place + 1]; ++end)
      if (guest_ports_[end] != 0)
        links.push_back({positions_[place], network_->peer_id(end), call->start, *call->options.rounds});
  }
  return links;
}

std::pair<NodeId, bool> Calls::first_running_guest(u32 index) const {
  const Seating& seating = *entries_[index].seating;
  std::pair first(true, Seating::nobody);  // Those that rest go first.
  for (u32 place = 0; place < seating.network().places(); ++place) {
    const u32 block = place / block_size;
    const u64 bit = u64{1} << place % block_size;
    // A place that has never been used is still due in round 1.
    if (((seating.guest().halted(block) | seating.guest().with_timer(block)) & bit) == 0)
      first = std::min(first, {(seating.guest().resting(block) & bit) == 0, seating.position(place)});
  }
  return {first.second, !first.first};
}

}  // namespace congest::detail
