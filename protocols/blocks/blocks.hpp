// All that a program can be built from.
#pragma once

#include "protocols/blocks/bfs_tree.hpp"
#include "protocols/blocks/forest_colouring.hpp"
#include "protocols/blocks/mailbox.hpp"
#include "protocols/blocks/neighbours.hpp"
#include "protocols/blocks/reliable_links.hpp"
#include "sim/model/fields.hpp"
#include "sim/model/program_protocol.hpp"
