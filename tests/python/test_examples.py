"""The examples and the docstrings are all run."""

import ast
import doctest
import importlib
import pkgutil
import sys
from pathlib import Path

import nbclient
import nbformat
import networkx as nx
import pytest
from conftest import EXAMPLES, ROOT

import congest

COUNTS = ("status", "rounds", "messages", "bits", "max_message_bits")
GRAPHS = ["gnp:vertices=150,degree=5", "star:vertices=20", "path:vertices=1", "torus:rows=4,columns=5"]
HYPERGRAPHS = [*GRAPHS, "random_hypergraph:vertices=30,hyperedges=70,rank=4"]


def assert_same(ours, built_in, fields=COUNTS):
    assert ours.ok, ours.error
    assert ours.record["program"] != built_in.record["program"] == "built-in"
    assert [ours.record[field] for field in fields] == [built_in.record[field] for field in fields]
    assert ours.outputs_dict == built_in.outputs_dict


@pytest.mark.parametrize("ids", ["sequential", "sparse"])
@pytest.mark.parametrize(("name", "generator"), [*(("gossip", g) for g in HYPERGRAPHS), *(("luby", g) for g in GRAPHS)])
def test_gossip_and_luby_have_the_fingerprints_of_cpp(example, name, generator, ids):
    settings = {"generator": generator, "ids": ids, "ports": "shuffled", "seed": 5}
    assert_same(congest.run(example(name), **settings), congest.run(name, **settings), (*COUNTS, "fingerprint"))


@pytest.mark.parametrize("weights", ["unit", "log_uniform:max=1e6", "uniform:min=0,max=3"])
@pytest.mark.parametrize("epsilon", [1, 0.1])
@pytest.mark.parametrize("generator", HYPERGRAPHS)
def test_mwhvc_has_the_counts_of_cpp(example, generator, epsilon, weights):
    settings = {"generator": generator, "weights": weights, "epsilon": epsilon}
    ours, built_in = congest.run(example("mwhvc"), **settings), congest.run("mwhvc", **settings)
    assert_same(ours, built_in)
    assert ours.result["lower_bound"] == pytest.approx(built_in.result["lower_bound"])


def test_mwhvc_on_a_public_instance(example, scp41):
    built_in = congest.run("mwhvc", scp41)
    assert built_in.rounds == 480
    assert_same(congest.run(example("mwhvc"), scp41), built_in)


def test_mwhvc_is_short():
    assert len((EXAMPLES / "mwhvc.py").read_text().splitlines()) <= 70


def test_a_cover_in_python_can_be_pruned(example):
    ours, built_in = (congest.run(one, nx.karate_club_graph(), prune=True) for one in (example("mwhvc"), "mwhvc"))
    assert_same(ours, built_in)
    assert ours.result["weight"] < ours.result["weight_before"]


def test_docstrings():
    names = [f"congest.{module.name}" for module in pkgutil.iter_modules(congest.__path__)]
    outcomes = [
        doctest.testmod(importlib.import_module(name), optionflags=doctest.NORMALIZE_WHITESPACE)
        for name in ["congest", *names]
    ]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) > 50


def test_the_notebook(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    notebook = nbformat.read(EXAMPLES / "rounds.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [data["text/html"] for data in shown if "text/html" in data]
    assert any("mwhvc on " in page for page in pages)
    assert any(page.startswith("<iframe") for page in pages)
    assert any("image/png" in data for data in shown)


def test_the_stubs_name_what_the_module_has():
    stub = ast.parse((ROOT / "tools/python/congest/_native.pyi").read_text())

    def declared(body):
        names = {getattr(item, "name", None) or getattr(getattr(item, "target", None), "id", None) for item in body}
        return {name for name in names if name and not name.startswith("__")}

    def present(holder):
        return {name for name in vars(holder) if not name.startswith("__")}

    assert declared(stub.body) == present(congest._native)
    for item in stub.body:
        if isinstance(item, ast.ClassDef):
            assert declared(item.body) == present(getattr(congest._native, item.name)), item.name
