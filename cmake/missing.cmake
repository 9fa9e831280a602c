# Whoever builds through pip has not met tools/prepare.sh, so one error names all packages that are missing.
macro(congest_require found package)
  if(NOT ${found})
    list(APPEND congest_missing ${package})
  endif()
endmacro()

function(congest_report_missing)
  if(congest_missing)
    list(JOIN congest_missing " " packages)
    message(FATAL_ERROR "congest needs system packages that are missing. On Debian or Ubuntu, run:\n"
                        "  sudo apt-get install ${packages}\n"
                        "Without apt or root, use the conda environment that docs/install.md describes.\n")
  endif()
endfunction()

if(SKBUILD AND NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(any_compiler NAMES c++ g++ clang++)
  congest_require(any_compiler g++)
  congest_report_missing()
endif()
