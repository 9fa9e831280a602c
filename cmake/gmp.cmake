# Big numbers are inline in users' code, so their projects link GMP too, from wherever they have it.
if(NOT TARGET congest::gmp)
  find_library(GMP_LIBRARY gmp)
  if(NOT GMP_LIBRARY)
    message(FATAL_ERROR "congest needs the GMP library with its development files")
  endif()
  add_library(congest::gmp UNKNOWN IMPORTED GLOBAL)
  set_target_properties(congest::gmp PROPERTIES IMPORTED_LOCATION ${GMP_LIBRARY})
endif()
