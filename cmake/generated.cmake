# Two sources are made at build time: the web pages as strings, and the version with its commit.
set(generated ${PROJECT_BINARY_DIR}/generated)

file(GLOB_RECURSE web_files CONFIGURE_DEPENDS tools/web/*)
add_custom_command(OUTPUT ${generated}/assets.cpp
  COMMAND ${CMAKE_COMMAND} -DWEB=${PROJECT_SOURCE_DIR}/tools/web -DOUT=${generated}/assets.cpp -P ${CMAKE_CURRENT_LIST_DIR}/embed_pages.cmake
  DEPENDS ${web_files} ${CMAKE_CURRENT_LIST_DIR}/embed_pages.cmake
  COMMENT "Embedding the web pages" VERBATIM)

add_custom_target(congest_version BYPRODUCTS ${generated}/version.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUT=${generated}/version.cpp -P ${CMAKE_CURRENT_LIST_DIR}/write_version.cmake
  COMMENT "Noting the commit" VERBATIM)
