# shellcheck shell=bash disable=SC2034
# Sourced by the scripts beside it: installs what is missing, and builds. Standard output stays clean.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config libboost-dev libspdlog-dev libyaml-cpp-dev libcli11-dev
  nlohmann-json3-dev libgmp-dev libexpat1-dev libarchive-dev zlib1g-dev liblzma-dev libzstd-dev libbz2-dev
  coinor-libcbc-dev libopenmpi-dev openmpi-bin libcairo2-dev fonts-dejavu-core)
# The tests build the last release too, which needs Chart.js.
test_packages=(libjs-chart.js catch2 make xz-utils zstd bzip2 zip nauty python3-networkx python3-pandas)

say() { echo "congest: $*" >&2; }

# Sets `missing` to those of the packages that are not installed.
find_missing() {
  missing=()
  local installed package
  installed=$(dpkg-query -W -f='${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
}

# Whether a conda environment is active that brings the compiler and the libraries, as that of environment.yml does.
is_in_conda() { [[ -n ${CONDA_PREFIX:-} && -x $CONDA_PREFIX/bin/c++ && -e $CONDA_PREFIX/include/gmp.h ]]; }

install_packages() {
  ! is_in_conda || return 0
  if ! command -v apt-get >/dev/null; then
    [ -e "$root/build/build.ninja" ] ||
      say "there is no apt here, so nothing is installed; see docs/install.md. By their Debian names, this needs: $*"
    return
  fi
  find_missing "$@"
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing ${missing[*]}"
  local as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "could not refresh the list of packages; trying with the old one"
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >/dev/null; then
    say "could not install them. As root, run: apt-get install ${missing[*]}"
    say "without root, use the conda environment that docs/install.md describes"
    exit 2
  fi
  # The build has to look for the new libraries.
  [ ! -e "$root/build/CMakeCache.txt" ] || touch "$root/build/CMakeCache.txt"
}

# Makes `venv`, with what the Python package's tests need, and with the package itself as the build lays it out.
prepare_python() {
  venv=$root/build/venv
  local wanted=$root/tools/python/requirements.txt python=/usr/bin/python3
  ! is_in_conda || python=python3
  python=${PYTHON:-$python}
  [ -n "${PYTHON:-}" ] || install_packages python3-dev python3-venv
  ! cmp -s "$wanted" "$venv/requirements.txt" || return 0
  say "installing Python's packages in $venv"
  command -v "$python" >/dev/null || python=python3
  "$python" -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile --requirement "$wanted" >&2
  echo "$root/build/python" >"$("$venv/bin/python" -c 'import site; print(site.getsitepackages()[0])')/congest.pth"
  cp "$wanted" "$venv/requirements.txt"
}

build_python() {
  prepare_python
  local output
  if ! grep -qs '^CONGEST_PYTHON:BOOL=ON' "$root/build/CMakeCache.txt"; then
    output=$(cmake -S "$root" --preset release -DCONGEST_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python" 2>&1 </dev/null) ||
      { echo "$output" >&2 && exit 2; }
  fi
  build release congest_python "$@"
}

# build PRESET TARGET...: sets `folder` to where it built. Shows its output only on a terminal or on failure.
build() {
  local preset=$1 output
  shift
  folder=$root/build
  [ "$preset" = release ] || folder=$root/build-$preset
  if [ ! -e "$folder/build.ninja" ]; then
    say "building in $folder, which takes a few minutes the first time"
    output=$(cmake -S "$root" --preset "$preset" 2>&1 </dev/null) || { echo "$output" >&2 && exit 2; }
  fi
  local command=(cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@")
  if [ -t 2 ]; then
    "${command[@]}" </dev/null >&2 || exit 2
    printf '\033[A\033[K' >&2
  else
    output=$("${command[@]}" 2>&1 </dev/null) || { echo "$output" >&2 && exit 2; }
  fi
}
