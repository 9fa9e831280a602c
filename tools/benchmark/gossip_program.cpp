// The built-in gossip, written as a program, to measure what coroutines cost.
#include <congest/programs.hpp>

namespace {

using namespace congest;

struct Gossip {
  static Description describe() {
    Description built_in = builtin_protocols().at("gossip");
    return built_in;
  }
  explicit Gossip(Setup& setup)
      : rounds(setup.params().integer("rounds")), rumour(setup.message("LEAST", Id{"id", setup})) {}

  Task<NodeId> run(Node& node) const {
    NodeId least = node.id();
    while (node.round() <= rounds && node.degree() != 0) {
      node.send_all(rumour, least);
      for (const Mail mail : co_await node.next_mail()) least = std::min(least, mail.read(rumour));
    }
    co_return least;
  }

  Round rounds;
  Message<Id> rumour;
};

}  // namespace

int main(int argc, char** argv) { return command_line<Gossip>(argc, argv); }
