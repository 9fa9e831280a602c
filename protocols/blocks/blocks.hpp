// All that a program can be built from.
#pragma once

#include "protocols/blocks/bfs_tree.hpp"
#include "protocols/blocks/forest_colouring.hpp"
#include "protocols/blocks/mailbox.hpp"
#include "protocols/blocks/neighbours.hpp"
#include "protocols/blocks/reliable_links.hpp"
#include "protocols/blocks/subroutine.hpp"
#include "sim/engine/adapter/program_protocol.hpp"
#include "sim/model/fields.hpp"
