// Programs, the further field types and the building blocks. They have a header of their own, since
// names such as Task, Tree and List could clash with a user's.
#pragma once

#include <congest/congest.hpp>

#include "protocols/blocks/blocks.hpp"
#include "protocols/matchings/checkers.hpp"
#include "protocols/paths/all_pairs_checker.hpp"
#include "protocols/spanning/checker.hpp"
#include "protocols/subgraphs/checker.hpp"
