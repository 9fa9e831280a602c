#include "sim/engine/calls/calls.hpp"

#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

[[noreturn]] void refuse(const Callee& callee, const std::string& reason) {
  throw ProtocolError(cat("the call of ", callee.name(), ' ', reason));
}

}  // namespace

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

void Calls::open(Node& node, u32 index, std::optional<Round> rounds, std::unique_ptr<CallOptions> options) {
  Turn& turn = Turn::current();
  turn.require_all_awaited();
  const Callee& callee = entries_[index].callee;
  if (rounds) check(callee, *rounds);
  if (options) check(node, callee, *options);
  OpenCall& call = open_[node.place()];
  call.given = std::move(options);
  call.coins = Hash().add(node.lane_.coins_of(node.index())).add(++call.calls_made).value();
  call.callers_phase = turn.named_phase();
  turn.enter_phase(callee.name().c_str());
  const std::optional<std::vector<Port>>& ports = call.options().ports;
  join(blocks_[node.place() / block_size].fresh,
       rounds ? CallGroup{index, *rounds, node.round(), turn.phase_of(node.index()),
                          !ports || ports->size() == node.degree(), node.bit()}
              : CallGroup{.callee = index, .nodes = node.bit()});
  node.clear_timer();
}

GuestOutputs Calls::close(Node& node) {
  OpenCall& call = open_[node.place()];
  Turn::current().enter_phase(call.callers_phase.name, PhaseMark::number_in(call.callers_phase.ordinal));
  call.given.reset();
  call.relay.reset();
  return std::exchange(call.outputs, {});
}

void Calls::join(std::vector<CallGroup>& groups, const CallGroup& more) {
  const auto same = std::ranges::find_if(groups, [&](const CallGroup& group) {
    return group.callee == more.callee && group.rounds == more.rounds && group.start == more.start &&
           group.phase == more.phase && group.is_on_all_ports == more.is_on_all_ports;
  });
  same == groups.end() ? groups.push_back(more) : void(same->nodes |= more.nodes);
}

void Calls::check(const Callee& callee, Round rounds) const {
  if (callee.on() != VirtualGraph::graph) refuse(callee, "can have rounds only on the graph itself");
  if (rounds == 0 || rounds >> 62 != 0) refuse(callee, "must have from 1 to 2^62 rounds");
  if (is_followed_) refuse(callee, "cannot have rounds in a protocol that is pruned or followed by another");
}

void Calls::check(const Node& node, const Callee& callee, CallOptions& options) const {
  if (std::optional<std::vector<Port>>& ports = options.ports) {
    std::ranges::sort(*ports);
    ports->erase(std::unique(ports->begin(), ports->end()), ports->end());
    if (!ports->empty()) node.require_port(ports->back());
  }
  const bool is_line_graph = callee.on() == VirtualGraph::line_graph;
  if (options.edge_weights && options.edge_weights->size() != node.degree())
    refuse(callee, cat("has ", counted(options.edge_weights->size(), "edge weight"), " at a node with ",
                       counted(node.degree(), "port")));
  if (options.edge_weights && !is_line_graph &&
      (!callee.entry().uses_edge_weights() || callee.on() == VirtualGraph::square ||
       caller_.instance.is_directed()))
    refuse(callee, callee.entry().uses_edge_weights()
                       ? "cannot replace the weights of arcs, nor those of the square"
                       : "gives edge weights, which it does not read");
  if (options.weight && is_line_graph)
    refuse(callee, "gives a weight, but the nodes of the line graph get theirs from edge_weights");
  if (options.is_source && !callee.entry().has(Need::source))
    refuse(callee, "says whether the node is a source, but it has none");
  if (options.parent && !callee.entry().is_oriented())
    refuse(callee, "gives a parent, which it does not read");
}

std::vector<Calls::TimetabledLink> Calls::timetabled_links(u32 index) const {
  std::vector<TimetabledLink> links;
  for (u32 block = 0; block < blocks_.size(); ++block) {
    for (const CallGroup& group : blocks_[block].groups) {
      for_each_bit(group.callee == index && group.has_timetable() ? group.nodes : 0, [&](u32 node) {
        const u32 place = block * block_size + node;
        for (u32 end = network_->first[place]; end < network_->first[place + 1]; ++end)
          if (group.is_on_all_ports || guest_ports_[end] != 0)
            links.push_back({positions_[place], network_->peer_id(end), group.start, group.rounds});
      });
    }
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
