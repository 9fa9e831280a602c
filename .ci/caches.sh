# shellcheck shell=bash
# Sourced in the project's root. Compilation and linting are cached by content, outside the checkout, so a fresh
# clone in another folder gains from them too.
export CONGEST_CACHE=${CONGEST_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/congest}
export CCACHE_DIR=$CONGEST_CACHE/ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=true CCACHE_MAXSIZE=4G
export CMAKE_CXX_COMPILER_LAUNCHER=ccache
