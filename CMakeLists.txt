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

include(cmake/libraries.cmake)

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
