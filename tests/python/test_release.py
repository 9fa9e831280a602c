"""Programs that were written against release 0.2.0 still run as they did."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures" / "0.2.0" / "python"
LOADS = ["--load", FIXTURES / "own.py", "--load", FIXTURES / "luby.py"]


def python(*words):
    done = subprocess.run([sys.executable, "-B", *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_script_prints_the_same():
    assert python(FIXTURES / "calls.py") == (FIXTURES / "calls.txt").read_text()


@pytest.mark.parametrize("trace", sorted(FIXTURES.glob("*.trace")), ids=lambda path: path.stem)
def test_traces_verify(trace):
    own_mwhvc = ["--load", FIXTURES / "mwhvc.py"] if trace.stem == "mwhvc" else []
    assert "agrees with the whole trace" in python("-m", "congest", "replay", "--verify", trace, *LOADS, *own_mwhvc)


def test_a_half_done_sweep_is_finished():
    Path("s").mkdir()
    shutil.copy(FIXTURES / "results.jsonl", "s")
    # A protocol's hash is of its bytecode, which differs between versions of Python.
    stale = [] if sys.version_info[:2] == (3, 11) else ["--stale", "keep"]
    flags = ["--generator", "gnp:n=14,degree=3", "--protocol", "census,luby", "--repeat", "3", "--out", "s"]
    assert "6 runs (3 from before), 0 failed" in python("-m", "congest", "sweep", *LOADS, *flags, *stale)

    def counts(path):
        records = map(json.loads, path.read_text().splitlines())
        return [[record[key] for key in ("run", "rounds", "bits", "fingerprint", "result")] for record in records]

    assert counts(Path("s/results.jsonl")) == counts(FIXTURES / "whole.jsonl")
