#pragma once

#include "sim/graph/boost_bridge.hpp"
