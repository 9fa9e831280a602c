#!/usr/bin/env bash
# released_programs.sh SOURCE BUILD: programs written against release 0.1.0 still build, and run as they did.
set -euo pipefail
programs=$1/tests/fixtures/0.1.0/programs build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix "$scratch/installed" >/dev/null
sed 's/.*/#include "&"/' "$programs/headers.txt" >headers.cpp
"${CXX:-c++}" -std=c++20 -fsyntax-only -Iinstalled/include/congest headers.cpp
cmake -S "$programs" -B . -DCMAKE_PREFIX_PATH="$scratch/installed" -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Werror' >/dev/null
cmake --build .
./tutorial replay --verify "$programs/greedy.trace"
./copies replay --verify "$programs/my_mwhvc.trace"
./copies replay --verify "$programs/my_geometric.trace"
mkdir sweep
cp "$programs/greedy.jsonl" sweep/results.jsonl
./tutorial sweep --generator gnp --protocol greedy --repeat 3 --out sweep | grep -F '3 runs (2 from before), 0 failed'
