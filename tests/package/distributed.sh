#!/usr/bin/env bash
# distributed.sh SOURCE BUILD: tries the .deb, and FetchContent from the last commit. That is a whole build,
# so CI runs this and tools/test does not.
set -euo pipefail
source=$(realpath "$1") build=$(realpath "$2")
# Within the build, so that a compiler's cache sees the same paths each time.
scratch=$build/distributed
rm -rf "$scratch" && mkdir "$scratch"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
dpkg-deb --field package/congest_*.deb Depends | grep libyaml-cpp
dpkg-deb --extract package/congest_*.deb root
root/usr/bin/congest compare root/usr/share/congest/configs/quickstart.yaml | grep '^mwhvc '

cp -r "$source/examples/tutorial" project
sed -i "s|^find_package.*|include(FetchContent)\nFetchContent_Declare(congest GIT_REPOSITORY file://$source GIT_TAG $(git -C "$source" rev-parse HEAD))\nFetchContent_MakeAvailable(congest)|" project/CMakeLists.txt
# Without the optional libraries, which also tries that configuration.
cmake -G Ninja -S project -B fetched -DCONGEST_MPI=OFF -DCONGEST_CBC=OFF -DCONGEST_CAIRO=OFF >/dev/null
cmake --build fetched --target colouring --parallel "$(nproc)" | tail -n 1
fetched/colouring run --generator torus --protocol greedy | grep 'status  *ok'
