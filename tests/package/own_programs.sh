#!/usr/bin/env bash
# own_programs.sh SOURCE BUILD: Bellman-Ford out of tree, and a program on the core library alone.
set -euo pipefail
example=$1/examples/bellman_ford build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix "$scratch/installed" >/dev/null
cp -r "$example" project
cat >project/core.cpp <<'CODE'
#include <congest/congest.hpp>
int main() {
  using namespace congest;
  return run(builtin_protocols().at("mwhvc"), generate_instance("ring", {}, 1)).rounds == 16 ? 0 : 1;
}
CODE
printf 'add_executable(core core.cpp)\ntarget_link_libraries(core PRIVATE congest::core)\n' >>project/CMakeLists.txt
cmake -S project -B . -DCMAKE_PREFIX_PATH="$scratch/installed" -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Werror' >/dev/null
cmake --build .

./core
ldd core >libraries
grep congest-core libraries
if grep -iE 'mpi|cbc|clp' <(cut -d' ' -f1 libraries); then exit 1; fi

[ "$(wc -l <"$example/main.cpp")" -le 30 ]
./distances run --input "$example/roads.csv" --protocol bellman_ford --ids anonymous --ports shuffled --outputs found.csv --trace t
printf '%s\n' node,distance,parent Ash,0, Birch,2.5,Ash Cedar,3.5,Birch Elm,3.75,Cedar Fir,inf, Oak,inf, | diff - found.csv
./distances replay t --verify
./distances sweep "$example/sweep.yaml" --out sweep | grep -F '20 runs, 0 failed'
head -n 1 sweep/results.csv | grep result.distance_sum
