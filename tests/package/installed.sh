#!/usr/bin/env bash
# installed.sh SOURCE BUILD: installs the build, and uses it as the tutorial's reader does.
set -euo pipefail
# shellcheck source=tests/package/compiler_message.sh
source "$(dirname "$0")/compiler_message.sh"
source=$1 build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix "$scratch/first" >/dev/null
mv first moved
moved/bin/congest compare moved/share/congest/configs/quickstart.yaml | grep '^mwhvc '
moved/bin/congest manual | cmp - moved/share/man/man1/congest.1
moved/bin/congest completion | cmp - moved/share/bash-completion/completions/congest

cp -r "$source/examples/tutorial" project
cmake -S project -B tutorial -DCMAKE_PREFIX_PATH="$scratch/moved" \
  -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Werror' >/dev/null
cmake --build tutorial
tutorial/colouring compare --generator gnp --protocol greedy --protocol luby | grep '^greedy  *graph  *[0-9]'
tutorial/colouring run --generator gnp --protocol greedy --trace run.trace >/dev/null
tutorial/colouring replay run.trace --verify
tutorial/colouring sweep --generator gnp --protocol greedy --repeat 3 --out sweep
# The stock program does not know the protocol, and reads its trace all the same.
moved/bin/congest replay run.trace --html run.html --messages | grep -c 'PICKED(colour='

if grep -r '/libgmp' moved/lib*/cmake; then exit 1; fi

# After an edit, which here also makes the two kinds alike, the stored runs are not taken unasked.
sed -i 's/Tag{"[01]"}, //; s/bits_for(setup.max_degree())/setup.id_bits()/' project/greedy_colouring.hpp
cmake --build tutorial
resume=(tutorial/colouring sweep --generator gnp --protocol greedy --repeat 3 --out sweep)
if "${resume[@]}" 2>said; then exit 1; fi
grep 'another build of the program' said
"${resume[@]}" --stale keep | grep -F '3 runs (3 from before), 0 failed'
if "${resume[@]}" --stale redo >printed 2>said; then exit 1; fi
grep -F '3 runs, 3 failed' printed
grep 'warning: greedy: a message sent as HELLO was taken for PICKED' said

# A mistake must give one error, which says what is needed, in a few lines.
expect_error() {
  cp "$source/examples/tutorial/main.cpp" .
  sed "$1" "$source/examples/tutorial/greedy_colouring.hpp" >greedy_colouring.hpp
  expect_message moved main.cpp "$2"
}
expect_error 's/Description describe/Description about/' 'static Description describe()'
expect_error 's/State& me) const {/State\& me) {/' 'void step(Node&, State&) const'
expect_error 's/State& me) const {/State me) const {/' 'void step(Node&, State&) const'
expect_error '/u32 output/d' 'T output(const State&) const'
expect_error 's/check(const Finished/check(Finished/' 'Verdict check('
expect_error 's/show(const State/show(State/' 'void show(const State&, View&) const'
