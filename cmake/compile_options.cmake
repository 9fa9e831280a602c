function(congest_compile_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${CONGEST_WERROR}>:-Werror>)
  # GCC 12 reports faults that do not exist inside system headers: overlapping copies in std::string, and
  # uninitialised reads in Boost's rationals and edge iterators.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  # GCC collects its garbage less often. That shortens a build by a seventh, and changes no generated code.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>)
  if(CONGEST_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${CONGEST_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=${CONGEST_SANITIZE})
  endif()
endfunction()

# A precompiled header names the checkout's folder, so a cache could not serve another checkout.
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache$")
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
# Parsed once for the whole library.
set(congest_slow_headers <algorithm> <filesystem> <fstream> <functional> <map> <mutex> <set> <span> <variant>
  <boost/multiprecision/gmp.hpp> <nlohmann/json.hpp>)

# congest_join_sources(TARGET SOURCE...): the files of a folder are compiled as one, so what they share is parsed
# and instantiated once. Their private names must differ. The parts of a folder under sim/ go with it.
function(congest_join_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CONGEST_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${source})
    get_filename_component(folder ${folder} DIRECTORY)
    string(REGEX REPLACE "^(sim/(engine|experiment|model|support|graph/formats))/.*" "\\1" folder ${folder})
    # Small folders share a file, since each file has a fixed cost of some seconds.
    string(REGEX REPLACE "^sim/(present/.*|report|statistics)$" "sim/present" folder ${folder})
    string(REGEX REPLACE "^sim/search$" "tools/cli" folder ${folder})
    string(REGEX REPLACE "^sim/adversary$" "sim/experiment" folder ${folder})
    string(REGEX REPLACE "^sim/graph/generators$" "sim/graph" folder ${folder})
    string(REGEX REPLACE "^protocols/(blocks|cover/parts|decompositions|matchings)$" "protocols" folder ${folder})
    string(REPLACE "/" "_" group ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
