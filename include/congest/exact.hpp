#pragma once

#include "sim/model/exact.hpp"
