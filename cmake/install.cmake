include(CMakePackageConfigHelpers)

file(RELATIVE_PATH library_from_program /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
set_target_properties(congest PROPERTIES INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${library_from_program}")
install(TARGETS congest)
install(TARGETS congest_core congest_library EXPORT congest)

include(${CMAKE_CURRENT_LIST_DIR}/installed_headers.cmake)
install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/congest)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The program writes these from its own flags.
set(usage ${PROJECT_BINARY_DIR}/generated/usage)
add_custom_command(TARGET congest POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory ${usage}
  COMMAND congest manual > ${usage}/congest.1
  COMMAND congest completion > ${usage}/congest)
install(FILES ${usage}/congest.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${usage}/congest DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/congest)
install(EXPORT congest NAMESPACE congest:: FILE congest-targets.cmake DESTINATION ${package})
install(FILES cmake/congest-config.cmake cmake/gmp.cmake DESTINATION ${package})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/congest-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/congest-config-version.cmake DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The congest project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libgmp-dev)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-dev, openmpi-bin")
include(CPack)
