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
    : wave_(setup.message("WAVE", Uint{"leader", id_bits})),
      echo_(setup.message("ECHO", Uint{"leader", id_bits}, Uint{"height", ceil_log2(setup.nodes())})),
      height_(setup.message("HEIGHT", Uint{"height", ceil_log2(setup.nodes())},
                            Uint{"depth", ceil_log2(setup.nodes())})),
      pipeline_(setup) {}

Task<Tree> Waves::grow(Node& node, std::optional<NodeId> own_wave, PhaseName name) const {
  const DefaultPhase phase(name);
  Tree tree(node, pipeline_);
  Progress progress{own_wave};
  for (const Mail mail : node.inbox())
    if (mail.is(wave_)) take_wave_or_echo(mail, tree, progress);
  for (bool knows_height = false; !knows_height;) {
    progress.wave ? answer(node, tree, progress) : node.rest();
    if (progress.has_echoed && tree.is_root()) break;
    for (const Mail mail : co_await node.next_mail()) {
      if (mail.is(height_)) {
        const auto [height, depth] = mail.read(height_);
        tree.height = static_cast<u32>(height);
        tree.depth = static_cast<u32>(depth);
        knows_height = true;
      } else {
        take_wave_or_echo(mail, tree, progress);
      }
    }
  }
  tree.leader = progress.wave.value_or(0);
  std::ranges::sort(tree.children);
  for (const Port child : tree.children) node.send(child, height_, tree.height, tree.depth + 1);
  co_await node.sleep_until(node.round() + tree.height - tree.depth);
  co_return tree;
}

void Waves::take_wave_or_echo(const Mail& mail, Tree& tree, Progress& progress) const {
  const bool is_echo = mail.is(echo_);
  const auto [wave, height] = is_echo ? mail.read(echo_) : std::tuple(mail.read(wave_), u64{0});
  if (!progress.wave || wave < *progress.wave) {
    progress = {static_cast<NodeId>(wave)};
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

void Waves::answer(Node& node, const Tree& tree, Progress& progress) const {
  const NodeId wave = progress.wave.value_or(0);
  if (!std::exchange(progress.has_passed_on, true))
    for (Port port = 0; port < node.degree(); ++port)
      if (port != tree.parent) node.send(port, wave_, wave);
  if (progress.heard != node.degree() || std::exchange(progress.has_echoed, true)) return;
  if (!tree.is_root()) node.send(tree.parent, echo_, wave, tree.height);
}

}  // namespace congest::detail
