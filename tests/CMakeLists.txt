find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 was not found, so there are no tests")
  return()
endif()

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(congest_tests EXCLUDE_FROM_ALL main.cpp helpers.cpp engine/actor.cpp engine/reference.cpp ${test_sources})
congest_compile_options(congest_tests)
congest_join_sources(congest_tests ${test_sources})
add_library(faulty_disk MODULE EXCLUDE_FROM_ALL faulty_disk.cpp)
congest_compile_options(faulty_disk)
target_link_libraries(faulty_disk PRIVATE ${CMAKE_DL_LIBS})
add_executable(planted EXCLUDE_FROM_ALL adversary/planted.cpp)
congest_compile_options(planted)
target_compile_options(planted PRIVATE $<$<CONFIG:Release>:-O0>)
target_link_libraries(planted PRIVATE congest::congest)
add_dependencies(congest_tests congest faulty_disk planted)
target_compile_options(congest_tests PRIVATE $<$<CONFIG:Release>:-O0>)
target_link_libraries(congest_tests PRIVATE congest::congest nlohmann_json::nlohmann_json Catch2::Catch2)
target_precompile_headers(congest_tests PRIVATE helpers.hpp)
set_source_files_properties(main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_compile_definitions(congest_tests PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
# Only this file knows where the checkout is, so that a cache can serve the others.
set_source_files_properties(helpers.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS
  "CONGEST_SOURCE=\"${PROJECT_SOURCE_DIR}\";CONGEST_BUILD=\"${PROJECT_BINARY_DIR}\"")

# A finding aborts, since the sanitizers' own exit status, 1, is what tests expect of a failed run.
set(sanitizer_options ASAN_OPTIONS=abort_on_error=1 UBSAN_OPTIONS=abort_on_error=1
  "LSAN_OPTIONS=print_suppressions=0:suppressions='${CMAKE_CURRENT_SOURCE_DIR}/known_leaks.txt'")

# A group exits with 77 if the public instances are absent, or outside CI a tool such as Cbc or MPI.
foreach(group support engine threads formats foreign generators cover arithmetic classic programs standard checkers inputs outputs parts scenario trace cli sweep report configs
              instances optimum mpi release adversary stress faults synchroniser subroutines pairs invariants)
  add_test(NAME ${group} COMMAND congest_tests [${group}])
  set_tests_properties(${group} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 FAIL_REGULAR_EXPRESSION "No tests ran")
  if(CONGEST_SANITIZE)
    set_tests_properties(${group} PROPERTIES ENVIRONMENT "${sanitizer_options}")
  endif()
endforeach()

if(NOT CONGEST_SANITIZE)
  add_test(NAME resources COMMAND congest_tests [resources])
  add_test(NAME package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/installed.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  foreach(script released_programs own_programs first_program)
    add_test(NAME ${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/${script}.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  endforeach()
  if(CONGEST_PYTHON)
    foreach(group python manual)
      add_test(NAME ${group} COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${group})
    endforeach()
    set_tests_properties(python manual PROPERTIES TIMEOUT 900
      ENVIRONMENT "PYTHONPYCACHEPREFIX=${PROJECT_BINARY_DIR}/pycache;CONGEST_BUILD=${PROJECT_BINARY_DIR}")
  endif()
  add_test(NAME pages COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/web/run.sh $<TARGET_FILE:congest>)
  set_tests_properties(pages PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 FAIL_REGULAR_EXPRESSION "No tests ran")
endif()
