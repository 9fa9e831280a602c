import importlib
import os
import sys
from pathlib import Path

import pytest

from congest._protocol import defined

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples" / "python"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def without_earlier_protocols():
    defined.clear()


@pytest.fixture
def example(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return lambda name: getattr(importlib.import_module(name), name)


@pytest.fixture
def scp41():
    path = Path(os.environ.get("CONGEST_INSTANCES", ROOT.parent / "shared" / "instances")) / "orlib" / "scp41.txt"
    if not path.exists():
        pytest.skip("the public instances are absent")
    return path
