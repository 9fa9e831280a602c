#pragma once

#include "sim/model/message/exact.hpp"
