// Records for people. Everything here works from the record alone, so a replay prints what the run did.
#pragma once

#include <iosfwd>

#include "sim/present/record_wording.hpp"

namespace congest::present {

void print_summary(std::ostream& out, const std::string& record_text);

}  // namespace congest::present
