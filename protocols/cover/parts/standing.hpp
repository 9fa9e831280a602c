#pragma once

#include "sim/model/view.hpp"

namespace congest::cover {

enum class Standing : u8 { open, joined, done };

inline void show_vertex(View& view, Standing standing) {
  view.state("state", standing, {"undecided", "in cover", "out"});
}
inline void show_edge(View& view, Standing standing) {
  view.state("state", standing == Standing::done, {"uncovered", "covered"});
}

}  // namespace congest::cover
