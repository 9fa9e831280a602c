#!/usr/bin/env bash
# released_programs.sh SOURCE BUILD: programs written against the releases still build, and run as they did.
set -euo pipefail
fixtures=$1/tests/fixtures build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$build" --prefix "$scratch/installed" >/dev/null

# Builds that release's programs in a new folder, and stays there.
enter() {
  programs=$fixtures/$1/programs
  mkdir -p "$scratch/$1/sweep"
  cd "$scratch/$1"
  sed 's/.*/#include "&"/' "$programs/headers.txt" >headers.cpp
  "${CXX:-c++}" -std=c++20 -fsyntax-only -I../installed/include{,/congest} headers.cpp
  cmake -S "$programs" -B . -DCMAKE_PREFIX_PATH="$scratch/installed" -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Werror' >/dev/null
  cmake --build .
}

# Each installed header has all that it includes.
find "$scratch/installed/include" -name '*.hpp' -printf '#include "%p"\n' >"$scratch/all.cpp"
"${CXX:-c++}" -std=c++20 -MM -I"$scratch"/installed/include{,/congest} "$scratch/all.cpp" >/dev/null

enter 0.1.0
./tutorial replay --verify "$programs/greedy.trace"
./copies replay --verify "$programs/my_mwhvc.trace"
./copies replay --verify "$programs/my_geometric.trace"
cp "$programs/greedy.jsonl" sweep/results.jsonl
./tutorial sweep --generator gnp --protocol greedy --repeat 3 --out sweep | grep -F '3 runs (2 from before), 0 failed'

enter 0.2.0
for trace in "$programs"/*.trace; do ./own replay --verify "$trace"; done
cp "$programs/own.jsonl" sweep/results.jsonl
./own sweep --generator gnp:n=14,degree=3 --protocol census,children --repeat 2 --out sweep --stale keep |
  grep -F '4 runs (3 from before), 0 failed'
./embedding "$programs/../pruned_sweep/scenario.yaml" | diff "$programs/embedding.txt" -
