// Colours a graph with at most Δ+1 colours: a node picks once all its larger neighbours have.
#pragma once

#include <congest/congest.hpp>

using namespace congest;

struct GreedyColouring {
  static Description describe() {
    return {.name = "greedy", .problem = "colouring", .facts = {Fact::id_bits, Fact::max_degree}};
  }
  struct State {
    u32 waiting_for = 0, colour = 0;
    std::set<u64> taken;
  };
  Message<Uint> hello, picked;
  explicit GreedyColouring(Setup& setup)
      : hello(setup.message("HELLO", Tag{"0"}, Uint{"id", setup.id_bits()})),
        picked(setup.message("PICKED", Tag{"1"}, Uint{"colour", bits_for(setup.max_degree())})) {}

  void step(Node& node, State& me) const {
    if (node.round() == 1 && node.degree() > 0) return node.send_all(hello, node.id());
    for (const Mail mail : node.inbox()) {
      if (mail.is(picked)) me.taken.insert(mail.read(picked));
      if (mail.is(picked)) --me.waiting_for;
      if (mail.is(hello) && mail.read(hello) > node.id()) ++me.waiting_for;
    }
    if (me.waiting_for > 0) return;
    while (me.taken.contains(me.colour)) ++me.colour;
    node.send_all(picked, me.colour);
    node.halt();
  }

  static u32 output(const State& me) { return me.colour; }
  static void show(const State& me, View& view) { view.number("colour", me.colour); }
  static Verdict check(const Finished& run, const std::vector<u32>& colours) {
    return check_colouring(run, colours, run.shape.max_degree + 1);
  }
};
