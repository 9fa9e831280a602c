#pragma once

#include "protocols/cover/checker.hpp"
