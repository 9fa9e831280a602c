# The module congest._native. Under pip it holds the whole library. Otherwise it links the shared one, and the
# package is laid out in python/ of the build folder.
find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
congest_require(Python_FOUND python3-dev)
congest_report_missing()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB native_sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(congest_python NOMINSIZE NB_SUPPRESS_WARNINGS ${native_sources})
congest_compile_options(congest_python)
congest_join_sources(congest_python ${native_sources})
set_target_properties(congest_python PROPERTIES OUTPUT_NAME _native)
target_compile_options(congest_python PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(congest_python PRIVATE nlohmann_json::nlohmann_json)

if(SKBUILD)
  target_sources(congest_python PRIVATE ${optional_sources} ${pdf_source})
  set_source_files_properties(${optional_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(congest_python PRIVATE congest_objects congest_cold congest_command_line
    congest_dependencies congest_optional_dependencies)
  install(TARGETS congest_python LIBRARY DESTINATION congest)
else()
  set(package ${PROJECT_BINARY_DIR}/python/congest)
  target_link_libraries(congest_python PRIVATE congest::congest)
  set_target_properties(congest_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} EXCLUDE_FROM_ALL ON)
  file(GLOB modules CONFIGURE_DEPENDS congest/*.py congest/*.pyi congest/py.typed)
  file(MAKE_DIRECTORY ${package})
  foreach(module ${modules})
    get_filename_component(name ${module} NAME)
    file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
