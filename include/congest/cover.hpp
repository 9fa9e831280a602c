#pragma once

#include "protocols/cover/central/checker.hpp"
