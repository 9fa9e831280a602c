#pragma once

#include "sim/experiment/scenario/loaded.hpp"

namespace congest {

/// What keeps the scenario's runs from doing with a part of the instance on each rank, or "" if nothing does.
std::string why_not_on_parts(const Scenario& scenario, const Registry& registry);

/// All ranks call this together. Empty, with a note, if the file turns out not to be one that can be
/// streamed.
std::optional<Loaded> load_part(const NetworkSpec& spec, u64 seed, Ranks& ranks);

}  // namespace congest
