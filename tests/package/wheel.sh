#!/usr/bin/env bash
# wheel.sh SOURCE: the wheel installs without a compiler, carries its libraries, and works outside the checkout.
set -euo pipefail
source=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python=$source/build/venv/bin/python
if cmake -S "$source" -B lacking -DCMAKE_DISABLE_FIND_PACKAGE_{EXPAT,spdlog}=ON >log 2>&1; then exit 1; fi
grep -q 'apt-get install libexpat1-dev libspdlog-dev' log

wheel=$("$source/tools/wheel" dist)
"$python" -m venv venv
PATH=$scratch/venv/bin "$scratch/venv/bin/pip" install --quiet --no-index --disable-pip-version-check "$wheel"
package=$(echo venv/lib/python*/site-packages/congest)
test -e "$package/py.typed" -a -e "$package/_native.pyi"
ldd "$package"/_native*.so | grep -v 'congest.libs' >outside
if grep -E 'not found|gmp|yaml|spdlog|archive|cairo|Cbc|mpi' outside; then exit 1; fi

venv/bin/congest compare "$source/configs/quickstart.yaml" --protocol mwhvc --optimum | grep -E '^mwhvc +incidence +28 ' >/dev/null
venv/bin/congest run --load "$source/examples/python/luby.py" --protocol luby --generator gnp >/dev/null
venv/bin/congest sweep --generator ring --out swept >/dev/null
venv/bin/congest report swept --figures figures >/dev/null
pdftotext figures/rounds.pdf - | grep mwhvc >/dev/null
venv/bin/python - <<'END'
import congest

run = congest.run("bfs", [("a", "b"), ("b", "c")], source="c")
assert run.outputs_dict["depth"] == {"a": 2, "b": 1, "c": 0}
assert "<iframe" in run.show()._repr_html_()
try:
    run.outputs
except ImportError as error:
    assert "pip install pandas" in str(error)
else:
    raise AssertionError("there should be no pandas here")
END
echo "wheel: works"
