"""Paired comparisons, fits, users' families of graphs, and sweeps in processes."""

import functools
import json
import os
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import congest

SHAPES = {
    "constant": lambda x: 0 * x,
    "log log": lambda x: np.log2(np.log2(x)),
    "log / log log": lambda x: np.log2(x) / np.log2(np.log2(x)),
    "log": np.log2,
    "log^2": lambda x: np.log2(x) ** 2,
    "sqrt": np.sqrt,
    "linear": lambda x: x,
    "n log n": lambda x: x * np.log2(x),
    "quadratic": lambda x: x * x,
}
SIX_DIGITS = {"rel": 1e-7}


def test_intervals_agree_with_scipy(tmp_path):
    runs = congest.sweep(
        out=tmp_path,
        protocols=["luby", "ghaffari"],
        generator="gnp",
        loss=0.002,
        repeat=12,
        sweep={"network.generator.n": [20, 50, 120, 300]},
        report={"columns": ["rounds.ci", "valid_share.least", "valid_share.most"]},
    )
    valid = runs[runs.status == "ok"]
    assert len(valid) < len(runs)
    for row in congest.paired(runs, "luby").to_dict("records"):
        here = valid[valid["point.network.generator.n"] == row["network.generator.n"]]
        both = here.pivot(index="repetition", columns="label", values="rounds").dropna()
        interval = stats.ttest_rel(both.ghaffari, both.luby).confidence_interval()
        assert [row["rounds diff low"], row["rounds diff high"]] == pytest.approx(list(interval), **SIX_DIGITS)
        assert (row["losses"], row["left out"]) == ((both.ghaffari > both.luby).sum(), 12 - len(both))
    for row in congest.fit(runs, "rounds").itertuples():
        own = valid[valid.label == row.protocol]
        line = stats.linregress(np.log(own["instance.vertices"]), np.log(own.rounds))
        margin = stats.t.ppf(0.975, len(own) - 2) * line.stderr
        expected = [line.slope - margin, line.slope, line.slope + margin]
        assert [row.exponent_low, row.exponent, row.exponent_high] == pytest.approx(expected, **SIX_DIGITS)
    page = (tmp_path / "report.html").read_text()
    (sheet,) = json.JSONDecoder().raw_decode(page[page.index('{"title"') :])[0]["tables"][0]["sheets"]
    for (_, size), label, *numbers in sheet["rows"]:
        rounds = valid[(valid.label == label) & (valid["instance.vertices"] == size)].rounds
        margin = stats.t.ppf(0.975, len(rounds) - 1) * stats.sem(rounds)
        share = stats.binomtest(len(rounds), 12).proportion_ci(method="wilson")
        assert [number for _, number in numbers] == pytest.approx([margin, *share], **SIX_DIGITS)


@pytest.mark.parametrize(("repeat", "step", "relative", "absolute"), [(10, 4, 0, 2.5), (5, 1, 0.08, 0), (1, 2, 0, 1)])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_true_shape_is_plausible_and_distant_ones_are_not(shape, repeat, step, relative, absolute):
    coins = np.random.default_rng(7)
    x = np.repeat(2.0 ** np.arange(4, 17, 2), repeat)
    g = SHAPES[shape](x)
    trials = []
    for trial in range(200):
        mean = coins.uniform(20, 40) + g / (np.ptp(g) or 1) * coins.uniform(100, 1000)
        noisy = mean + (relative * mean + absolute) * coins.normal(size=len(x))
        trials.append(pd.DataFrame({"label": str(trial), "point.n": x, "rounds": step * np.ceil(noisy / step)}))
    plausible = congest.fit(pd.concat(trials)).plausible
    share = {name: plausible.map(lambda names, name=name: name in names).mean() for name in SHAPES}
    assert share[shape] >= 0.9
    order = list(SHAPES)
    assert all(share[other] <= 0.05 for other in order if abs(order.index(other) - order.index(shape)) > 3)


def test_a_fit_says_what_the_data_cannot_tell():
    def fit(xs, ys):
        return congest.fit(pd.DataFrame({"label": "a", "point.n": xs, "rounds": ys})).iloc[0]

    few = fit([10, 100, 1000], [1, 2, 3])
    assert (few["shape"], len(few.plausible), few.note) == (None, 9, "too few points: 3, where a shape needs 4")
    narrow = fit([100, 110, 120, 130], [20, 22, 24, 26])
    assert "too narrow" in narrow.note
    assert {"log", "linear"} <= set(narrow.plausible)
    assert "misses" in fit([1, 10, 100, 1000, 10000], [100, 60, 100, 60, 100]).note
    assert "1 run at 0 or below" in fit([0, 1, 10, 100, 1000], [1, 1, 10, 100, 1000]).note


def test_wrong_questions_are_refused():
    runs = congest.compare(["luby", "ghaffari"], generator="ring", repeat=2)
    for question, words in [
        (lambda: congest.paired(runs, "lubi"), "did you mean 'luby'"),
        (lambda: congest.paired(runs, "luby", field="status"), "no valid run has a number"),
        (lambda: congest.paired(pd.concat([runs, runs]), "luby"), "cannot be paired"),
        (lambda: congest.paired([1], "luby"), "give the DataFrame"),
        (lambda: congest.fit(runs), "say what to fit against"),
        (lambda: congest.fit(runs, "size", against="instance.vertex"), "did you mean 'instance.vertices'"),
    ]:
        with pytest.raises(congest.InputError, match=words):
            question()


def square(side, seed=None):
    return nx.grid_2d_graph(side, side)


def test_a_family_is_swept_and_plotted_against_a_number(tmp_path):
    order = {"protocols": "flood", "generator": square, "sweep": {"network.generator.side": [3, 6, 12, 30]}}
    runs = congest.sweep(out=tmp_path, **order)
    assert list(runs.rounds) == [4, 10, 22, 58]
    assert congest.fit(runs, against="instance.vertices").plausible[0] == ["sqrt"]
    assert '"label":"side"' in (tmp_path / "report.html").read_text()
    assert list(congest.sweep(out=tmp_path, **order)["seconds.simulate"]) == list(runs["seconds.simulate"])
    with pytest.raises(congest.InputError, match="another scenario"):
        congest.sweep(out=tmp_path, **order | {"generator": lambda side: nx.path_graph(side)})
    assert congest.run("bfs", generator={"name": square, "side": 2}).outputs_dict["depth"][1, 1] == 2


def test_protocols_share_a_familys_instances():
    family = functools.partial(nx.gnp_random_graph, 30, p=0.2)
    runs = congest.compare(["luby", "ghaffari"], generator=family, repeat=5)
    expected = [family(seed=int(seed)).number_of_edges() for seed in runs.seed]
    assert list(runs["instance.hyperedges"]) == expected
    assert len(set(expected)) > 1


def test_stress_draws_from_a_family():
    @congest.protocol(problem="colouring")
    async def by_degree(node):
        return node.degree

    assert not congest.stress(by_degree, generator=lambda: nx.star_graph(5), tries=50).found
    assert congest.stress(by_degree, generator=lambda seed: nx.random_regular_graph(3, 8, seed), tries=50).found


def test_a_wrong_family_is_refused():
    for family, words in [
        (square, "missing a required argument: 'side'"),
        ({"name": square, "side": 3, "size": 3}, "unexpected keyword argument 'size'"),
        (lambda seed: 1 / 0, "ZeroDivisionError"),
        (lambda seed: None, "not a NoneType"),
        (lambda: nx.gnp_random_graph(40, 0.5, seed=random.Random()), "two networks for one seed"),
    ]:
        with pytest.raises(congest.InputError, match=words):
            congest.run("luby", generator=family)


def test_a_sweep_of_a_python_protocol_uses_processes(tmp_path):
    @congest.protocol
    async def tells_its_process(node):
        (tmp_path / str(os.getpid())).touch()
        return node.random.below(1000)

    order = {"protocols": tells_its_process, "generator": "ring", "repeat": 20}
    apart = congest.sweep(threads=3, **order)
    assert len(list(tmp_path.iterdir())) == 3
    assert not (tmp_path / str(os.getpid())).exists()
    assert list(apart.fingerprint) == list(congest.sweep(threads=1, **order).fingerprint)


def test_a_process_that_dies_ends_the_sweep_with_its_reason():
    @congest.protocol
    async def leaves(node):
        os._exit(3)

    with pytest.raises(congest.InputError, match="exited, with status 3"):
        congest.sweep(protocols=leaves, generator="ring", repeat=4, threads=2)


@pytest.mark.parametrize(("power", "note"), [(-1, "1/KEY"), (4, "faster than quadratic")])
def test_no_shape_is_plausible_if_none_fits(power, note):
    sizes = [1, 3, 10, 30, 100]
    runs = pd.DataFrame({"protocol": "p", "point.n": sizes, "rounds": [round(10**4 * n**power) for n in sizes]})
    found = congest.fit(runs).iloc[0]
    assert (found["shape"], found["plausible"]) == (None, [])
    assert note in found["note"]


def test_runs_on_other_instances_are_no_pairs():
    def runs(protocols, n):
        return congest.compare(protocols, generator=f"path:n={n}", repeat=3)

    assert congest.paired(pd.concat([runs(["luby"], 9), runs(["ghaffari"], 20)]), "luby").pairs[0] == 0
    assert congest.paired(pd.concat([runs(["luby", "ghaffari"], n) for n in (9, 20)]), "luby").pairs[0] == 6


def test_a_baseline_can_be_given_as_compare_takes_it():
    variants = [("mwhvc", {"alpha": 2}), ("mwhvc", {"alpha": 4})]
    runs = congest.compare(variants, generator="random_hypergraph", repeat=2)
    assert list(congest.paired(runs, variants[0]).protocol) == ["mwhvc alpha=4"]


def test_a_generator_never_gets_a_number_for_a_text():
    def named(code):
        return [(0, 1)]

    with pytest.raises(congest.InputError, match="code='0110' as 110"):
        congest.run("luby", generator={"name": named, "code": "0110"})
    with pytest.raises(congest.InputError, match="code='007' as 7"):
        congest.sweep(protocols="luby", generator=named, sweep={"network.generator.code": ["a", "007"]})
