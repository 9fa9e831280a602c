function(congest_compile_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${CONGEST_WERROR}>:-Werror>)
  # GCC 12 reports faults that do not exist inside system headers: overlapping copies in std::string, and
  # uninitialised reads in Boost's rationals and edge iterators.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  if(CONGEST_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${CONGEST_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=${CONGEST_SANITIZE})
  endif()
endfunction()

# Parsed once for the whole library. The linter reads each file without them, and so finds a missing include.
set(congest_slow_headers <algorithm> <filesystem> <fstream> <functional> <map> <mutex> <set> <span> <variant>
  <boost/multiprecision/gmp.hpp> <nlohmann/json.hpp>)

function(congest_tune_sources)
  # Code that runs once per command is optimised lightly, which shortens the first build.
  set(cold ${ARGN})
  list(FILTER cold INCLUDE REGEX "/(tools/cli|sim/experiment)/[^/]*$|/(log|params)\\.cpp$")
  set_source_files_properties(${cold} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()
