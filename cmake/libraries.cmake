# congest::core is the simulator with its protocols. congest::congest is that and the command line, MPI, Cbc and
# cairo. Each is one shared library, so that a user's project links one file and needs none of its dependencies.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS sim/*.cpp protocols/*.cpp)
file(GLOB_RECURSE command_line_sources CONFIGURE_DEPENDS tools/cli/*.cpp sim/statistics/*.cpp sim/present/*.cpp
  sim/report/*.cpp sim/search/*.cpp)
list(REMOVE_ITEM core_sources ${command_line_sources})
list(FILTER command_line_sources EXCLUDE REGEX "/(main|report/pdf)\\.cpp$")
# These are compiled for each library, with and without what is optional.
set(optional_sources ${PROJECT_SOURCE_DIR}/sim/experiment/mpi/cluster.cpp
                     ${PROJECT_SOURCE_DIR}/protocols/cover/central/optimum.cpp)
set(pdf_source ${PROJECT_SOURCE_DIR}/sim/report/pdf.cpp)
list(REMOVE_ITEM core_sources ${optional_sources})
# Code that runs once per command is optimised lightly, which shortens the first build.
set(cold_sources ${core_sources})
list(FILTER cold_sources INCLUDE REGEX "/sim/(experiment|adversary)/|/sim/support/(log|params|json)\\.cpp$")
list(REMOVE_ITEM core_sources ${cold_sources})

function(congest_add_library target kind)
  add_library(${target} ${kind} ${ARGN})
  congest_compile_options(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # A fused multiply-add rounds differently, and results must not depend on the processor.
  target_compile_options(${target} PUBLIC -ffp-contract=off PRIVATE -fno-semantic-interposition)
  # GCC takes the frame of a coroutine that is given a lambda for a class that headers might share.
  target_compile_options(${target} PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<BUILD_INTERFACE:${forwarding}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/congest>)
  target_link_libraries(${target} PUBLIC congest::gmp PRIVATE congest_dependencies)
endfunction()

congest_add_library(congest_objects OBJECT ${core_sources} ${generated}/version.cpp)
add_dependencies(congest_objects congest_version)
target_precompile_headers(congest_objects PRIVATE ${congest_slow_headers})
congest_join_sources(congest_objects ${core_sources})
# Calls to it must go through the loader, so that the tests can preload its fallbacks.
set_source_files_properties(sim/support/system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

congest_add_library(congest_cold OBJECT ${cold_sources})
congest_join_sources(congest_cold ${cold_sources})
congest_add_library(congest_command_line OBJECT ${command_line_sources} ${generated}/assets.cpp)
target_link_libraries(congest_command_line PRIVATE CLI11::CLI11)
congest_join_sources(congest_command_line ${command_line_sources})
foreach(target congest_cold congest_command_line)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_precompile_headers(${target} REUSE_FROM congest_objects)
endforeach()
set(core_objects $<TARGET_OBJECTS:congest_objects> $<TARGET_OBJECTS:congest_cold>)

congest_add_library(congest_core SHARED ${core_objects} ${optional_sources})
set_target_properties(congest_core PROPERTIES OUTPUT_NAME congest-core EXPORT_NAME core)
add_library(congest::core ALIAS congest_core)

congest_add_library(congest_library SHARED ${core_objects} $<TARGET_OBJECTS:congest_command_line> ${optional_sources} ${pdf_source})
target_link_libraries(congest_library PRIVATE congest_optional_dependencies)
set_target_properties(congest_library PROPERTIES OUTPUT_NAME congest EXPORT_NAME congest)
add_library(congest::congest ALIAS congest_library)

set_target_properties(congest_core congest_library PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
# So that whoever has built the program can install all.
add_dependencies(congest_library congest_core)
