#pragma once

#include "sim/engine/exact.hpp"
