# Big numbers are inline in users' code, so their projects need GMP too, from wherever they have it.
find_library(GMP_LIBRARY gmp)
find_path(GMP_INCLUDE_DIR gmp.h)
if(GMP_LIBRARY AND GMP_INCLUDE_DIR AND NOT TARGET congest::gmp)
  add_library(congest::gmp UNKNOWN IMPORTED GLOBAL)
  set_target_properties(congest::gmp PROPERTIES
    IMPORTED_LOCATION ${GMP_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${GMP_INCLUDE_DIR})
endif()
