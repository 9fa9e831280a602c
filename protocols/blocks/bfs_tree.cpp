#include "protocols/blocks/bfs_tree.hpp"

namespace congest::detail {

/// Of the least wave that a node has met. Each neighbour answers it once: by the same wave, or by an echo.
struct Waves::Progress {
  std::optional<NodeId> wave;
  u32 heard = 0;
  bool has_passed_on = false;
  bool has_echoed = false;
};

Waves::Waves(Setup& setup, u32 id_bits)
    : wave_(setup.message("WAVE", Id{"leader", id_bits})),
      echo_(setup.message("ECHO", Id{"leader", id_bits}, Uint{"height", ceil_log2(setup.nodes())})),
      height_(setup.message("HEIGHT", Uint{"height", ceil_log2(setup.nodes())},
                            Uint{"depth", ceil_log2(setup.nodes())})),
      pipeline_(setup) {}

Task<Tree> Waves::grow(Node& node, std::optional<NodeId> own_wave, PhaseName name,
                       std::optional<std::vector<Port>> ports) const {
  const DefaultPhase phase(name);
  Tree tree(node, pipeline_);
  Progress progress{own_wave};
  if (ports) {
    const std::function take = [&](const Mail& mail) { take_wave_or_echo(mail, tree, progress); };
    const std::vector<Port> theirs = co_await exchange_names(node, *ports, take);
    std::erase_if(*ports, [&](Port port) { return !std::ranges::binary_search(theirs, port); });
    std::ranges::sort(*ports);
    ports->erase(std::unique(ports->begin(), ports->end()), ports->end());
  } else {
    for (const Mail mail : node.inbox())
      if (mail.is(wave_)) take_wave_or_echo(mail, tree, progress);
  }
  for (bool knows_height = false; !knows_height;) {
    progress.wave ? answer(node, tree, progress, ports) : node.rest();
    if (progress.has_echoed && tree.is_root()) break;
    for (const Mail mail : co_await node.next_mail()) {
      knows_height = knows_height || mail.is(height_);
      mail.is(height_) ? take_height(mail, tree) : take_wave_or_echo(mail, tree, progress);
    }
  }
  tree.leader = progress.wave.value_or(0);
  co_await spread_height(node, tree);
  co_return tree;
}

Task<Tree> Waves::measure(Node& node, Port parent, std::optional<std::vector<Port>> children) const {
  const DefaultPhase phase("tree");
  Tree tree(node, pipeline_);
  tree.parent = parent;
  std::size_t echoes = 0;
  const std::function take_echo = [&](const Mail& mail) {
    tree.height = std::max(tree.height, static_cast<u32>(std::get<1>(mail.read(echo_))) + 1);
    ++echoes;
  };
  if (children) {
    tree.children = std::move(*children);
  } else {
    tree.children =
        co_await exchange_names(node, std::vector<Port>(tree.is_root() ? 0 : 1, parent), take_echo);
  }
  while (echoes < tree.children.size())
    for (const Mail mail : co_await node.next_mail()) take_echo(mail);
  if (!tree.is_root()) {
    node.send(parent, echo_, 0, tree.height);
    for (const Mail mail : co_await node.next_mail()) take_height(mail, tree);
  }
  co_await spread_height(node, tree);
  co_return tree;
}

// A kind of their own would lengthen the tags of released programs, so HEIGHT says yes here, and END no.
Task<std::vector<Port>> Waves::exchange_names(Node& node, std::vector<Port> ports,
                                              std::function<void(const Mail&)> take) const {
  std::vector<bool> is_named(node.degree());
  for (const Port port : ports) {
    node.require_port(port);
    is_named[port] = true;
  }
  for (Port port = 0; port < node.degree(); ++port)
    is_named[port] ? node.send(port, height_, 0, 0) : node.send(port, pipeline_.end);
  std::vector<Port> theirs;
  for (u32 answers = 0; answers < node.degree();) {
    for (const Mail mail : co_await node.next_mail()) {
      if (mail.is(height_)) theirs.push_back(mail.port());
      mail.is(height_) || mail.is(pipeline_.end) ? void(++answers) : take(mail);
    }
  }
  std::ranges::sort(theirs);
  co_return theirs;
}

void Waves::take_height(const Mail& mail, Tree& tree) const {
  const auto [height, depth] = mail.read(height_);
  tree.height = static_cast<u32>(height);
  tree.depth = static_cast<u32>(depth);
}

Task<> Waves::spread_height(Node& node, Tree& tree) const {
  std::ranges::sort(tree.children);
  for (const Port child : tree.children) node.send(child, height_, tree.height, tree.depth + 1);
  co_await node.sleep_until(node.round() + tree.height - tree.depth);
}

void Waves::take_wave_or_echo(const Mail& mail, Tree& tree, Progress& progress) const {
  const bool is_echo = mail.is(echo_);
  const auto [wave, height] = is_echo ? mail.read(echo_) : std::tuple(mail.read(wave_), u64{0});
  if (!progress.wave || wave < *progress.wave) {
    progress = {wave};
    tree.parent = mail.port();
    tree.children.clear();
    tree.height = 0;
  }
  if (wave != progress.wave) return;
  ++progress.heard;
  if (!is_echo) return;
  tree.children.push_back(mail.port());
  tree.height = std::max(tree.height, static_cast<u32>(height) + 1);
}

void Waves::answer(Node& node, const Tree& tree, Progress& progress,
                   const std::optional<std::vector<Port>>& ports) const {
  const u32 links = ports ? static_cast<u32>(ports->size()) : node.degree();
  const NodeId wave = progress.wave.value_or(0);
  if (!std::exchange(progress.has_passed_on, true))
    for (u32 link = 0; link < links; ++link)
      if (const Port port = ports ? (*ports)[link] : link; port != tree.parent) node.send(port, wave_, wave);
  if (progress.heard != links || std::exchange(progress.has_echoed, true)) return;
  if (!tree.is_root()) node.send(tree.parent, echo_, wave, tree.height);
}

}  // namespace congest::detail
