# Writes OUT with VERSION and the commit of SOURCE, and leaves it untouched if neither has changed.
set(commit "")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUT} @ONLY CONTENT [[
#include "sim/support/version.hpp"
const char* congest::version() { return "@VERSION@"; }
const char* congest::commit() { return "@commit@"; }
]])
