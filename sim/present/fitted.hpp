// The growth of a field, for each protocol.
#pragma once

#include "sim/present/observations.hpp"
#include "sim/present/tables/sheet.hpp"
#include "sim/statistics/growth.hpp"

namespace congest::present {

/// Over the valid runs of some groups. Its doubts say how many others there are.
statistics::Growth growth_of(const std::vector<const Observations::Group*>& groups);

/// A row for each protocol, and each value of the keys that are held.
Sheet growth_sheet(const Observations& runs, const Naming& name);

}  // namespace congest::present
