#!/usr/bin/env bash
# run.sh SECONDS [TARGET]...: fuzzes each target, by default all, under ASan and UBSan. The corpus, the logs
# and the findings stay in build-fuzz/work.
set -euo pipefail
# shellcheck source=tools/prepare.sh
source "$(dirname "$0")/../prepare.sh"
seconds=${1:?usage: run.sh SECONDS [TARGET]...}
shift
install_packages "${build_packages[@]}" clang-16 libclang-rt-16-dev
build fuzz all
mkdir -p "$folder/work/traces"
cd "$folder/work"

for protocol in mwhvc bfs bcs; do
  ../congest run --generator ring:vertices=5 --protocol $protocol --trace traces/$protocol >/dev/null
done
../congest run --generator grid:rows=2,columns=3 --protocol boruvka --trace traces/marks >/dev/null
../congest run --generator ring:vertices=5 --protocol kvy --param arithmetic=exact --trace traces/kvy \
  --trace-rounds 2- --trace-node 2 >/dev/null

fuzz() {
  local seeds=("$root/tools/fuzz/seeds" "$root/tests/fixtures/cases" "$root/tests/fixtures/readings")
  [ "$1" != scenario ] || seeds=("$root/configs")
  [ "$1" != trace ] || seeds=(traces)
  mkdir -p "corpus/$1"
  if "../tools/fuzz/fuzz_$1" "corpus/$1" "${seeds[@]}" -max_total_time="$seconds" \
    -max_len=4096 -timeout=60 -rss_limit_mb=4096 -artifact_prefix="$1-" >"$1.log" 2>&1; then
    echo "$1: $(tail -n 1 "$1.log")"
  else
    echo "$1: a finding; see $PWD/$1.log" && return 1
  fi
}
export -f fuzz
export root seconds
if [ $# -gt 0 ]; then printf '%s\n' "$@"; else find ../tools/fuzz -maxdepth 1 -name 'fuzz_*' | sed 's/.*fuzz_//'; fi |
  xargs -P "${JOBS:-$(nproc)}" -I{} bash -c 'fuzz {}'
