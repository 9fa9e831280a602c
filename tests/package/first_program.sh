#!/usr/bin/env bash
# first_program.sh SOURCE BUILD: the tutorial's program, out of tree, and the compiler's words for mistakes in it.
set -euo pipefail
# shellcheck source=tests/package/compiler_message.sh
source "$(dirname "$0")/compiler_message.sh"
example=$1/examples/total_weight build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix "$scratch/installed" >/dev/null
cmake -S "$example" -B . -DCMAKE_PREFIX_PATH="$scratch/installed" -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Werror' >/dev/null
cmake --build .

[ "$(wc -l <"$example/main.cpp")" -le 15 ]
./total run --generator grid:rows=3,columns=4 --weights degree --protocol total --outputs sums.csv --trace t >summary
grep -F 'election: 15 rounds' summary
grep -F 'aggregate: 10 rounds, 22 messages' summary
[ "$(grep -c ',34$' sums.csv)" -eq 12 ]
./total replay t --verify

expect_error() {
  sed "$1" "$example/main.cpp" >mistake.cpp
  expect_message installed mistake.cpp "$2"
}
expect_error 's/co_await elect/elect/' 'Task<congest::Tree>'
expect_error 's/const Tree tree/node.next_round(); &/' 'write co_await before it'
expect_error 's/Node& node) const/Node\& node)/' 'Task<T> run(Node&) const'
expect_error 's/^  LeaderElection/  static void show(View\&);&/' 'void show(const State&, View&) const'
