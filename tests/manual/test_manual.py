"""The README and docs/ are transcripts: their commands are run, and must print what they show."""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import congest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CONGEST_BUILD", ROOT / "build"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(*languages):
    pages = [page for page in PAGES if any(blocks(page, language) for language in languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def fits(shown, printed):
    return re.fullmatch(".*".join(map(re.escape, shown.strip().split("..."))), printed.strip(), re.DOTALL) is not None


@pytest.fixture
def run_in_clone(tmp_path):
    """Runs a command in what looks like a built clone, with a home of its own."""
    for name in ("configs", "examples"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "build").symlink_to(BUILD)
    (tmp_path / "tools").mkdir()
    (tmp_path / "tools" / "run").write_text('#!/bin/sh\nexec build/congest "$@"\n')
    (tmp_path / "tools" / "run").chmod(0o755)
    environment = os.environ | {
        "HOME": str(tmp_path),
        "PATH": os.pathsep.join([str(BUILD), str(Path(sys.executable).parent), os.environ["PATH"]]),
        "LC_ALL": "C.UTF-8",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
    }
    return lambda command: subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], cwd=tmp_path, env=environment, capture_output=True, text=True
    )


@pages_with("console", "yaml")
def test_commands_print_what_is_shown(page, run_in_clone, tmp_path):
    for scenario in blocks(page, "yaml"):
        name = re.match(r"(?:# (\w+\.yaml)\n)?", scenario)[1] or "scenario.yaml"
        (tmp_path / name).write_text(scenario)
        assert run_in_clone(f"congest check {name}").returncode == 0
    for block in blocks(page, "console"):
        assert block.startswith("$ ")
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, shown = step.partition("\n")
            if command.startswith("mpirun") and not shutil.which("mpirun"):
                (pytest.fail if "CI" in os.environ else pytest.skip)("there is no MPI")
            done = run_in_clone(command)
            assert done.returncode == (1 if command.endswith("# exits 1") else 0), f"{command}\n{done.stderr}"
            assert fits(shown, done.stdout), f"$ {command}\n{done.stdout}"


def test_other_output_does_not_fit():
    assert fits("rounds 28\n...\n", "rounds 28\nbits 9\n")
    assert not any(fits("rounds 28\n...bits 9\n", text) for text in ("rounds 29\nbits 9", "rounds 28\nbits 91", ""))


@pages_with("pycon")
def test_python_prints_what_is_shown(page):
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, page.name, page.name, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert outcome.failed == 0 < outcome.attempted


def test_the_python_reference_is_current_and_whole():
    reference = runpy.run_path(ROOT / "tools" / "python_reference.py")
    text = reference["PAGE"].read_text()
    assert text == reference["page"](), "run tools/python_reference.py"
    assert [name for name in congest.__all__ if f"### `{name}`" not in text] == ["__version__"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings], link
