# All that the build and its tests need, without apt or root. docs/install.md has the commands.
name: congest
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The compiler and the build.
  - cxx-compiler
  - cmake
  - ninja
  - make
  - pkg-config
  # Libraries.
  - bzip2
  - cli11
  - expat
  - gmp
  - libarchive
  - libboost-devel
  - libiconv
  - nlohmann_json
  - spdlog
  - xz
  - yaml-cpp
  - zlib
  - zstd
  # Optional: figures in PDF, --optimum, and MPI. On a cluster, leave out openmpi and use the cluster's own.
  - cairo
  - freetype
  - fonts-conda-forge
  - coin-or-cbc
  - libblas=*=*netlib  # For Cbc. OpenBLAS would start a thread per core in every command.
  - openmpi
  # The Python package.
  - python>=3.11
  - pip
  # The tests.
  - catch2=2
  - nauty
  - networkx
  - pandas
  - zip
