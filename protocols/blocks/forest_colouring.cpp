#include "protocols/blocks/forest_colouring.hpp"

namespace congest {
namespace {

Task<std::optional<u64>> pass_down(Node& node, Port parent, const std::vector<Port>& children,
                                   const Message<Uint>& kind, u64 colour) {
  for (const Port child : children) node.send(child, kind, colour);
  for (const Mail mail : co_await node.next_round())
    if (mail.port() == parent) co_return mail.read(kind);
  co_return std::nullopt;
}

}  // namespace

ForestColouring::ForestColouring(Setup& setup)
    : widths_(detail::colour_widths(setup.id_bits())),
      first_(setup.message("COLOUR", Uint{"colour", static_cast<u32>(widths_[0])})),
      later_(setup.message("COLOUR", Uint{"colour", static_cast<u32>(widths_[1])})) {}

Task<u32> ForestColouring::operator()(Node& node, Port parent, const std::vector<Port>& children) const {
  return (*this)(node.id(), [&node, parent, &children](const Message<Uint>& kind, u64 colour) {
    return pass_down(node, parent, children, kind, colour);
  });
}

}  // namespace congest
