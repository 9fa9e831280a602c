// The built-in luby as a subroutine, to measure what a call costs. With rounds=0 it has no timetable.
#include <congest/programs.hpp>

namespace {

using namespace congest;

struct LubyCall {
  static Description describe() {
    return {.name = "luby_call",
            .problem = "independent_set",
            .params = {Param::integer("rounds", "20", {0, 1e9}, "of the timetable")}};
  }
  explicit LubyCall(Setup& setup) : mis(setup, "luby"), rounds(setup.params().integer("rounds")) {}

  Task<bool> run(Node& node) const {
    if (rounds == 0) co_return (co_await mis(node)).flag("in_set");
    co_return (co_await mis(node).rounds(rounds)).flag("in_set");
  }

  Subroutine mis;
  Round rounds;
};

}  // namespace

int main(int argc, char** argv) { return command_line<LubyCall>(argc, argv); }
