# shellcheck shell=bash
# expect_message PREFIX FILE TEXT: the mistake in FILE gives one short message of the compiler, which has TEXT.
expect_message() {
  # GCC 15 also quotes the source of each "required from", which says nothing about our message.
  local quiet=()
  [ "$("${CXX:-c++}" -dumpversion | cut -d. -f1)" -lt 14 ] || quiet=(-fno-diagnostics-show-caret)
  "${CXX:-c++}" -std=c++20 -fsyntax-only "${quiet[@]}" -isystem "$1/include" -isystem "$1/include/congest" "$2" 2>said || true
  if ! grep -qF "$3" said || [ "$(grep -cE 'error|warning' said)" -ne 1 ] || [ "$(wc -l <said)" -gt 15 ]; then
    echo "expected one short message with '$3', but got:"
    cat said
    exit 1
  fi
}
