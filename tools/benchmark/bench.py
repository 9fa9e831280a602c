"""Measures congest beside bare loops and ns-3, and checks that all get the same results."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INSTANCES = Path(os.environ.get("CONGEST_INSTANCES", ROOT.parent / "shared" / "instances"))
GOSSIP = ["--protocol", "gossip", "--param", "rounds=50"]
EXCHANGE = ["--protocol", "exchange", "--param", "rounds=20"]
MWHVC = ["--protocol", "mwhvc"]
LAST_RELEASE = "7827e4a"
Command = Sequence[object]


def random_graph(vertices: int, weights: str = "uniform") -> Command:
    graph = f"gnp:vertices={vertices},degree=10"
    return ["--generator", graph, "--weights", weights, "--edge-weights", "uniform", "--ids", "shuffled"]


# For the protocols that cannot run on the common graph, or would take hours there.
OWN_INPUTS: dict[str, Command] = {
    "kmw": [ROOT / "configs" / "quickstart.yaml"],
    "apsp": random_graph(2000),
    "egm": random_graph(10**5, "unit"),
    "port_cover": random_graph(10**5, "unit"),
    "kmw16": random_graph(10**5, "unit"),
    "lcr": ["--generator", "ring:vertices=100000", "--ids", "shuffled"],
    "hirschberg_sinclair": ["--generator", "ring:vertices=100000", "--ids", "shuffled"],
    "cole_vishkin": ["--generator", "tree:vertices=100000", "--ids", "shuffled"],
    "clique_boruvka": [*random_graph(2000), "--model", "clique"],
    "astrand_suomela": [*random_graph(2000), "--policy", "local"],
    "astrand_suomela_sets": ["--generator", "ring:vertices=2000", "--weights", "uniform", "--policy", "local"],
}


@dataclass
class Sample:
    simulate: float
    load: float
    peak: int
    answer: tuple[int, object]
    messages: int = 0
    links: int = 0
    verify: float = 0


def row(name: str, figure: str, detail: str) -> None:
    print(f"  {name:<44}{figure:>12}   {detail}", flush=True)


def ratio_row(name: str, one: float, other: float) -> None:
    row(name, f"{one / other:.2f}x", f"{one:.4g} s / {other:.4g} s")


def agree(*samples: Sample) -> None:
    if len({sample.answer for sample in samples}) != 1:
        sys.exit(f"bench: the results differ: {[sample.answer for sample in samples]}")


def rail_as_hmetis(source: Path, target: Path) -> Path:
    numbers = iter(source.read_text().split())
    rows: list[list[str]] = [[] for _ in range(int(next(numbers)))]
    costs = []
    for column in range(int(next(numbers))):
        costs.append(next(numbers))
        for _ in range(int(next(numbers))):
            rows[int(next(numbers)) - 1].append(str(column + 1))
    target.write_text("\n".join([f"{len(rows)} {len(costs)} 10", *map(" ".join, rows), *costs, ""]))
    return target


class Bench:
    def __init__(self, build: Path, scratch: Path, repeat: int) -> None:
        self.congest = build / "congest"
        self.bare = build / "tools" / "benchmark" / "floor"
        self.ns3 = self.bare.with_name("ns3_workloads")
        self.scratch = scratch
        self.repeat = repeat

    def workload(self, vertices: int) -> Path:
        path = self.scratch / f"{vertices}.hgr"
        if not path.exists():
            with path.open("w") as file:
                subprocess.run(
                    [self.bare, "make", *map(str, (vertices, 3 * vertices, 3, 10**6, 1))], stdout=file, check=True
                )
        return path

    def engine(self, *flags: object, threads: int = 1) -> Command:
        return [self.congest, "run", "--json", "--threads", threads, *flags]

    def once(self, command: Command, launcher: Sequence[str] = ()) -> Sample:
        """Under a launcher, the peak is that of the largest rank."""
        peaks = self.scratch / "peaks"
        peaks.write_text("")
        words = [*launcher, "time", "-a", "-o", str(peaks), "-f", "%M", *map(str, command)]
        done = subprocess.run(words, capture_output=True, text=True)
        # Under delays a wrong answer is to be expected.
        if done.returncode != 0 and not ("--delay" in words and done.returncode == 1):
            sys.exit(f"bench: {' '.join(words)} failed:\n{done.stderr}")
        peak = 1024 * max(map(int, peaks.read_text().split()))
        record = json.loads(done.stdout)
        if "schema" not in record:
            value = next(record[key] for key in ("sum", "weight", "reached", "value") if key in record)
            return Sample(record["seconds"], record.get("load", 0), peak, (record["rounds"], value))
        result, seconds = record["result"], record["seconds"]
        value = next((result[key] for key in ("sum", "weight", "reached") if key in result), record["fingerprint"])
        counts = record["messages"], record["network"]["links"]
        return Sample(seconds["simulate"], seconds["load"], peak, (record["rounds"], value), *counts, seconds["verify"])

    def medians(self, *commands: Command, repeat: int = 0) -> list[Sample]:
        """The commands take turns, so that a busy spell of the machine hits them alike."""
        turns = [[self.once(command) for command in commands] for _ in range(repeat or self.repeat)]
        results = []
        for samples in zip(*turns, strict=True):
            agree(*samples)
            samples[0].simulate = statistics.median(sample.simulate for sample in samples)
            samples[0].load = statistics.median(sample.load for sample in samples)
            results.append(samples[0])
        return results

    def against_bare(self, name: str, engine: Command, bare: Command, repeat: int = 0) -> None:
        ours, theirs = self.medians(engine, [self.bare, *bare], repeat=repeat)
        agree(ours, theirs)
        rate = f"{ours.messages / ours.simulate / 1e6:.0f} M messages/s"
        row(name, f"{ours.simulate / theirs.simulate:.2f}x", f"{ours.simulate:.4g} s / {theirs.simulate:.4g} s, {rate}")

    def loops(self) -> None:
        """The engine's time over a bare loop's, on one thread"""
        for vertices in (10**4, 10**5, 10**6):
            path = self.workload(vertices)
            self.against_bare(
                f"gossip, {vertices:,} vertices", self.engine("--input", path, *GOSSIP), ["gossip", path, 50]
            )
            exchange = self.engine("--input", path, *EXCHANGE)
            self.against_bare(f"exchange, {vertices:,} vertices", exchange, ["exchange", path, 20])
            self.against_bare(
                f"mwhvc, {vertices:,} vertices", self.engine("--input", path, *MWHVC), ["mwhvc", path, 0.5]
            )

    def rail(self) -> None:
        """The same on rail516"""
        source = INSTANCES / "rail" / "rail516.txt"
        if not source.exists():
            return row("mwhvc, rail516", "skipped", "set CONGEST_INSTANCES to a folder with rail/rail516.txt")
        path = rail_as_hmetis(source, self.scratch / "rail.hgr")
        self.against_bare(
            "mwhvc, rail516 (one run)", self.engine("--input", path, *MWHVC), ["mwhvc", path, 0.5], repeat=1
        )

    def peer(self) -> None:
        """The time of ns-3's scheduler over the engine's"""
        if not self.ns3.exists():
            return row("gossip, 10,000 vertices", "skipped", "install libns3-dev, and run: cmake --preset release")
        path = self.workload(10**4)
        for flags, rounds in ((GOSSIP, 50), (EXCHANGE, 20)):
            theirs, ours = self.medians([self.ns3, flags[1], path, rounds], self.engine("--input", path, *flags))
            agree(ours, theirs)
            ratio_row(f"{flags[1]}, 10,000 vertices", theirs.simulate, ours.simulate)

    def release(self) -> None:
        """The time over that of release 0.2.0, which is built from the history once"""
        folder = self.congest.parent / "last-release"
        program, aggregates = folder / "build" / "congest", folder / "build" / "aggregates"
        if not aggregates.exists():
            archive = subprocess.run(["git", "-C", ROOT, "archive", LAST_RELEASE], capture_output=True)
            if archive.returncode != 0:
                return row("all", "skipped", f"this clone lacks the commit {LAST_RELEASE}")
            folder.mkdir(exist_ok=True)
            subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
            subprocess.run([folder / "tools" / "run", "--version"], stdout=subprocess.DEVNULL, check=True)
            source = Path(__file__).with_name("aggregates_program.cpp")
            options = ["-std=c++20", "-O3", "-I.", "-Iinclude", "-Lbuild", f"-Wl,-rpath,{program.parent}"]
            subprocess.run(["c++", *options, source, "-lcongest", "-lgmp", "-o", aggregates], cwd=folder, check=True)
        sizes = {"triangles": 10**5, "boruvka": 10**5, "reliable_flood": 10**5, "kutten_peleg": 10**5, "apsp": 2000}
        pairs: dict[str, tuple[Command, object]] = {
            name: (self.engine(*random_graph(size, "unit"), "--protocol", name), program)
            for name, size in sizes.items()
        }
        # All nodes must reach the root, and at this degree a few would not.
        regular = "random_regular:vertices=100000,degree=10"
        connected = ["--generator", regular, "--ids", "shuffled", "--protocol", "aggregates"]
        pairs["tree aggregates"] = [self.bare.with_name("aggregates_program"), *self.engine(*connected)[1:]], aggregates
        for name, (command, released) in pairs.items():
            now, then = self.medians(command, [released, *command[1:]])
            agree(now, then)
            detail = f"{now.simulate:.4g} s / {then.simulate:.4g} s, peak {now.peak >> 20} MiB / {then.peak >> 20} MiB"
            row(name, f"{now.simulate / then.simulate:.2f}x", detail)

    def protocols(self) -> None:
        """Time per message of each built-in protocol, in one run, beside the time of its check"""
        listed = json.loads(subprocess.check_output([self.congest, "list", "--json"]))["protocols"]
        for name in (protocol["name"] for protocol in listed):
            run = self.once(self.engine(*OWN_INPUTS.get(name, random_graph(10**5)), "--protocol", name))
            detail = f"{run.messages:,} messages in {run.simulate:.3g} s, check {run.verify:.2g} s"
            row(name, f"{run.simulate / run.messages * 1e9:.1f} ns", detail)

    def threads(self) -> None:
        """The time on one thread over that on two, at a million vertices"""
        for flags in (GOSSIP, EXCHANGE, MWHVC):
            one, two = self.medians(*(self.engine("--input", self.workload(10**6), *flags, threads=n) for n in (1, 2)))
            agree(one, two)
            ratio_row(flags[1], one.simulate, two.simulate)
        one, two = self.medians(
            *(self.engine(*random_graph(10**5), "--protocol", "boruvka", threads=n) for n in (1, 2))
        )
        agree(one, two)
        ratio_row("boruvka, at 100,000 vertices", one.simulate, two.simulate)

    def sparse(self) -> None:
        """Sparse rounds"""
        path = self.scratch / "path.hgr"
        subprocess.run([self.congest, "generate", "path:vertices=1e6", "--out", path], check=True)
        flood, gossip, short, bare = self.medians(
            self.engine("--input", path, "--protocol", "flood"),
            self.engine("--input", path, *GOSSIP),
            self.engine("--generator", "path:vertices=1e5", "--protocol", "flood"),
            [self.bare, "flood", path, 0],
        )
        agree(flood, bare)
        ratio_row("flood on a path of 10^6 / 50 gossip rounds", flood.simulate, gossip.simulate)
        ratio_row("flood on a path of 10^6 / on one of 10^5", flood.simulate, short.simulate)
        ratio_row("flood on a path of 10^6 / a bare search", flood.simulate, bare.simulate)
        (kmw,) = self.medians(self.engine(ROOT / "configs" / "quickstart.yaml", "--protocol", "kmw"))
        row("kmw on the quick start", f"{kmw.messages / kmw.simulate / 1e6:.0f} M/s", f"{kmw.messages:,} messages")

    def programs(self) -> None:
        """Coroutines and subroutines"""
        step = self.engine("--input", self.workload(10**5), *GOSSIP)
        program, plain = self.medians([self.bare.with_name("gossip_program"), *step[1:]], step)
        agree(program, plain)
        ratio_row("gossip as a program / as a step", program.simulate, plain.simulate)
        network = random_graph(10**5)
        called = [self.bare.with_name("luby_call"), *self.engine(*network, "--protocol", "luby_call")[1:]]
        timetabled, relayed, plain = self.medians(
            called, [*called, "--param", "rounds=0"], self.engine(*network, "--protocol", "luby")
        )
        ratio_row("luby as a subroutine with rounds / plain", timetabled.simulate, plain.simulate)
        ratio_row("the same without rounds", relayed.simulate, plain.simulate)
        for graph in ("torus:rows=1000,columns=1000", "gnp:vertices=1e6"):
            flags = ["--generator", graph, "--edge-weights", "uniform:max=1e6", "--protocol", "boruvka"]
            tree = self.once(self.engine(*flags, threads=2))
            name = graph.split(":")[0]
            row(
                f"boruvka, {name} of 10^6: peak per node",
                f"{tree.peak / 10**6:.0f} B",
                f"simulate {tree.simulate:.1f} s",
            )

    def faults(self) -> None:
        """Faults, and the clique"""
        for vertices in (10**4, 10**5):
            gossip = self.engine("--input", self.workload(vertices), *GOSSIP)
            lossy, plain = self.medians([*gossip, "--loss", 0.1], gossip)
            ratio_row(f"gossip at 10% loss / without, {vertices:,} vertices", lossy.simulate, plain.simulate)
            late, hosted, plain = self.medians([*gossip, "--delay", 4], [*gossip, "--synchroniser", "alpha"], gossip)
            for name, other in ("--delay 4", late), ("the synchroniser", hosted):
                per_message = other.simulate * plain.messages / other.messages
                ratio_row(f"gossip per message, {name}, {vertices:,}", per_message, plain.simulate)
        for graph in ("gnp:vertices=5000,degree=20", "complete:vertices=5000"):
            flags = ["--generator", graph, "--edge-weights", "uniform:max=1e6", "--model", "clique"]
            tree = self.once(self.engine(*flags, "--protocol", "clique_boruvka", threads=2))
            row(f"clique_boruvka, {graph}: peak", f"{tree.peak >> 20} MiB", f"{tree.answer[0]} rounds")

    def python(self) -> None:
        """Protocols and graphs in Python"""
        here, python = Path(__file__).parent, [self.congest.parent / "venv" / "bin" / "python", "-B"]
        example = ROOT / "examples" / "python" / "gossip.py"

        def loading(source: Path, path: Path, rounds: int) -> Command:
            flags = ["--input", path, "--load", source, "--protocol", "gossip", "--param", f"rounds={rounds}"]
            return [*python, "-m", "congest", *self.engine(*flags)[1:]]

        for vertices, rounds in ((10**3, 200), (10**4, 50), (10**5, 10)):
            path = self.workload(vertices)
            ours, by_mail, push, pull = self.medians(
                loading(example, path, rounds),
                loading(here / "gossip_by_mail.py", path, rounds),
                *([*python, here / "plain_python.py", way, path, rounds] for way in ("push", "pull")),
            )
            agree(ours, by_mail, push, pull)
            ratio_row(f"gossip / a loop with inboxes, {vertices:,} vertices", ours.simulate, push.simulate)
            ratio_row("  message by message / that loop", by_mail.simulate, push.simulate)
            ratio_row("  gossip / a loop without inboxes", ours.simulate, pull.simulate)
        for sort in ("plain", "weighted"):
            command = [*map(str, python), str(here / "networkx_conversion.py"), sort]
            turns = [subprocess.check_output(command).split() for _ in range(self.repeat)]
            building, converting = (statistics.median(map(float, times)) for times in zip(*turns, strict=True))
            ratio_row(f"converting / building 10^6 edges, {sort}", converting, building)
        # PyDistSim pins the versions of all that it uses, so it gets an environment of its own.
        peer = self.congest.parent / "pydistsim"
        if not peer.exists():
            subprocess.run([str(python[0]), "-m", "venv", peer], check=True)
        if subprocess.run([peer / "bin" / "pip", "install", "--quiet", "pydistsim==2.1.2"]).returncode != 0:
            return row("PyDistSim", "skipped", "pip could not install it")
        path = self.workload(10**3)
        theirs, ours = self.medians(
            [peer / "bin" / "python", "-B", here / "pydistsim_gossip.py", path, 10], loading(example, path, 10)
        )
        agree(ours, theirs)
        ratio_row("PyDistSim / gossip, 1,000 vertices", theirs.simulate, ours.simulate)

    def traces(self) -> None:
        """A traced run of mwhvc over an untraced one"""
        trace = self.scratch / "run.trace"
        for path in (INSTANCES / "orlib" / "scp41.txt", self.workload(10**5)):
            if not path.exists():
                continue
            traced, plain = self.medians(self.engine("--input", path, "--trace", trace), self.engine("--input", path))
            agree(traced, plain)
            ratio_row(f"time, {path.name}", traced.simulate, plain.simulate)
            row(f"bytes per message, {path.name}", f"{trace.stat().st_size / traced.messages:.2f}", "")
        flags = ["--generator", "random_hypergraph:vertices=300", "--trace", trace, "--param"]
        long, short = (self.once(self.engine(*flags, f"epsilon={epsilon}")) for epsilon in (0.0001, 0.01))
        row("peak memory at 100 times the rounds", f"{long.peak / short.peak:.2f}x", f"{long.answer[0]:,} rounds")

    def scale(self) -> None:
        """Loading, and memory"""
        path = self.workload(10**6)
        ours, plain = self.medians(self.engine("--input", path, *MWHVC, threads=2), [self.bare, "gossip", path, 0])
        ratio_row("loading 10^6 vertices / with iostreams", ours.load, plain.load)
        large = self.once(self.engine("--input", self.workload(11_111_112), *MWHVC, threads=2))
        for sample in (ours, large):
            detail = f"load {sample.load / sample.links * 1e9:.0f} ns per link, simulate {sample.simulate:.1f} s"
            row(f"mwhvc, {sample.links:,} links: peak per link", f"{sample.peak / sample.links:.0f} B", detail)

    def ranks(self) -> None:
        """The largest of four ranks over one rank, on a torus of 4 million vertices"""
        mpirun = ["mpirun", "--oversubscribe", "-n", "4", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
        for flags in (["--protocol", "gossip"], MWHVC):
            command = self.engine("--generator", "torus:rows=2000,columns=2000", *flags)
            four, one = self.once(command, mpirun), self.once(command)
            agree(four, one)
            row(
                f"{flags[1]}: peak memory",
                f"{four.peak / one.peak:.0%}",
                f"{four.peak >> 20} MiB / {one.peak >> 20} MiB",
            )


def main() -> None:
    every: list[Callable[[Bench], None]] = [
        Bench.loops,
        Bench.rail,
        Bench.peer,
        Bench.release,
        Bench.protocols,
        Bench.threads,
        Bench.sparse,
        Bench.programs,
        Bench.faults,
        Bench.python,
        Bench.traces,
        Bench.scale,
        Bench.ranks,
    ]
    sections = {section.__name__: section for section in every}
    parser = argparse.ArgumentParser(prog="tools/bench", description=__doc__)
    parser.add_argument("section", nargs="*", help=f"any of {', '.join(sections)}; by default all")
    parser.add_argument("--repeat", type=int, default=5, help="the runs behind each median")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not set(arguments.section) <= set(sections) or arguments.repeat < 1:
        parser.error(f"the sections are {', '.join(sections)}, and --repeat is at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.build, Path(scratch), arguments.repeat)
        for name in arguments.section or sections:
            print(sections[name].__doc__, flush=True)
            sections[name](bench)


if __name__ == "__main__":
    main()
