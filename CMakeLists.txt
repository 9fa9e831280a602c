cmake_minimum_required(VERSION 3.21)
project(congest VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A simulator of the CONGEST model of distributed computing")

option(CONGEST_TESTS "Offer the tests, as the target congest_tests" ${PROJECT_IS_TOP_LEVEL})
option(CONGEST_WERROR "Treat warnings as errors" OFF)
option(CONGEST_MPI "Use MPI if it is installed" ON)
option(CONGEST_CBC "Use COIN-OR Cbc for --optimum if it is installed" ON)
option(CONGEST_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
set(CONGEST_SANITIZE "" CACHE STRING "The value of -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(cmake/compile_options.cmake)
include(cmake/dependencies.cmake)
include(cmake/generated.cmake)
include(cmake/released_headers.cmake)

# Shared, so that a user's project links one file and needs none of its dependencies.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS sim/*.cpp protocols/*.cpp tools/cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/tools/cli/main\\.cpp$")
add_library(congest_library SHARED ${sources} ${generated_sources})
add_library(congest::congest ALIAS congest_library)
add_dependencies(congest_library congest_version)
congest_compile_options(congest_library)
congest_tune_sources(${sources})
target_precompile_headers(congest_library PRIVATE ${congest_slow_headers})
set_target_properties(congest_library PROPERTIES
  OUTPUT_NAME congest EXPORT_NAME congest VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} VISIBILITY_INLINES_HIDDEN ON)
target_compile_features(congest_library PUBLIC cxx_std_20)
# A fused multiply-add rounds differently, and results must not depend on the processor.
target_compile_options(congest_library PUBLIC -ffp-contract=off PRIVATE -fno-semantic-interposition)
target_include_directories(congest_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${forwarding}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/congest>)
target_link_libraries(congest_library PUBLIC ${GMP_LIBRARY} PRIVATE congest_dependencies)

add_executable(congest tools/cli/main.cpp)
congest_compile_options(congest)
target_link_libraries(congest PRIVATE congest::congest)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
  add_subdirectory(tools/benchmark EXCLUDE_FROM_ALL)
endif()
if(CONGEST_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(CONGEST_FUZZ)
  add_subdirectory(tools/fuzz)
endif()
