"""tidy.py [FILE.cpp]...: clang-tidy on those files or on all. A check that has passed on the same text is not repeated.

Most of the linter's time goes to headers, so it reads each folder as the one file that the build makes of it.
All that it reads must also parse with libc++ as the standard library.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import nanobind

ROOT = Path.cwd()
BUILD = ROOT / "build" / "tidy"
PASSED = Path(os.environ["CONGEST_CACHE"]) / "tidy"
DAYS_KEPT = 30
# For the examples, the fixtures and the fuzz target, which have builds of their own.
PLAIN_FLAGS = [
    *("-std=c++20", f"-I{ROOT}", f"-I{ROOT}/include", "-isystem", f"{BUILD}/generated/forwarding"),
    *("-isystem", nanobind.include_dir(), "-isystem", sysconfig.get_path("include")),
]
# Boost before 1.81 uses std::unary_function.
LIBCXX = ["-stdlib=libc++", "-D_LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION"]


class Check(NamedTuple):
    source: Path
    flags: list[str]
    command: list[str]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def flags_by_source(joined: bool) -> dict[Path, list[str]]:
    options = {
        "CONGEST_UNITY": "ON" if joined else "OFF",
        "CONGEST_PYTHON": "ON",
        "Python_EXECUTABLE": sys.executable,
        "CMAKE_DISABLE_PRECOMPILE_HEADERS": "ON",
    }
    output_of("cmake", "--preset", "release", "-B", str(BUILD), *(f"-D{key}={value}" for key, value in options.items()))
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"])] = [
            *words[1 : words.index("-o")],
            "-Wno-unknown-warning-option",
            "-Qunused-arguments",
        ]
    return flags


def all_checks(named: list[str]) -> list[Check]:
    flags = flags_by_source(joined=not named)
    folders = [source for source in flags if source.parent.name == "Unity"]
    joined = {Path(part) for folder in folders for part in re.findall(r'#include "(.*)"', folder.read_text())}
    sources = [ROOT / name for name in named or output_of("git", "ls-files", "*.cpp").splitlines()]
    checks = []
    for source in [*folders, *(source for source in sources if source not in joined)]:
        own = flags.get(source, PLAIN_FLAGS)
        other = [*own, *LIBCXX]
        checks.append(Check(source, own, ["clang-tidy-16", "--quiet", str(source), "--", *own]))
        checks.append(Check(source, other, ["clang++-16", *other, "-fsyntax-only", "-w", str(source)]))
    return checks


@functools.cache
def digest_of_file(path: str) -> str:
    return digest(Path(path).read_text(errors="replace"))


def digest(*texts: str) -> str:
    """The same wherever the checkout is."""
    return hashlib.sha256("\0".join(texts).replace(str(ROOT), "").encode()).hexdigest()


def complaints(check: Check, linter: str) -> str:
    rule = subprocess.run(["clang++-16", *check.flags, "-M", "-w", check.source], capture_output=True, text=True)
    if rule.returncode != 0:
        return rule.stderr
    files = shlex.split(rule.stdout.partition(": ")[2].replace("\\\n", " "))
    mark = PASSED / digest(linter, *check.command, *files, *map(digest_of_file, files))
    if not mark.exists():
        done = subprocess.run(check.command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if done.returncode != 0:
            return f"{done.stdout}{check.command[0]} fails on {check.source}\n"
    mark.touch()
    return ""


def main() -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    for mark in PASSED.iterdir():
        if mark.stat().st_mtime < time.time() - DAYS_KEPT * 86400:
            mark.unlink()
    linter = output_of("clang++-16", "--version") + output_of("clang-tidy-16", "--dump-config")
    is_clean = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for text in pool.map(lambda check: complaints(check, linter), all_checks(sys.argv[1:])):
            print(text, end="", flush=True)
            is_clean = is_clean and not text
    return 0 if is_clean else 1


if __name__ == "__main__":
    sys.exit(main())
