import math

import pandas as pd
import pytest

from cliquefold.experiments.figures.catalogue import FIGURES, draw_figures
from cliquefold.experiments.figures.rounds import draw_rounds
from cliquefold.experiments.plans import PLANS
from cliquefold.experiments.records.folder import StoredRun
from cliquefold.experiments.records.speedups import break_even
from cliquefold.experiments.records.tidy import records_table, write_csv
from cliquefold.experiments.report.summary import summarise, unfinished
from tests.experiments.made_up import made_up_run


@pytest.fixture
def table_of(spec_of):
    def table(text, **changes):
        return records_table(made_up_run(spec_of(text), **changes))

    return table


def test_speedups_follow_their_definitions(table_of):
    row = table_of('methods = "cpgc"').iloc[0]
    assert (row["ratio"], row["compress_s"], row["query_spread"]) == (3, 12, 0.5)
    assert (row["speedup"], row["speedup_with_compression"]) == (2, 0.5)
    assert (row["speedup_first_query"], row["break_even"]) == (1.5, 3)
    assert (row["fastest_plain"], row["speedup_vs_fastest"]) == ("quick", 0.5)
    assert math.isnan(row["plain_spread"])


def test_a_slower_query_never_breaks_even():
    assert break_even(1, 2, 2) == math.inf


def test_the_csv_is_tidy_and_holds_no_formula(table_of, tmp_path):
    table = table_of('n = 8\nmethods = [{method = "rcp", label = "=1+1", delta = 0.5, seed = 7}]')
    write_csv(table, tmp_path / "t.csv")
    (row,) = pd.read_csv(tmp_path / "t.csv").to_dict("records")
    assert (row["label"], row["n"], row["delta"]) == ("'=1+1", 8, 0.5)
    assert (row["seed"], row["method_seed"], row["threads"]) == (1, 7, 1)


def test_failed_cells_are_counted_but_neither_averaged_nor_drawn(table_of, tmp_path):
    table = table_of('methods = "cpgc"\nseed = [1, 2]', status="wrong", reason="why")
    assert summarise(table).empty
    assert unfinished(table).values.tolist() == [["wrong", "cpgc", "why", 2, table["case"][0]]]
    assert draw_figures(table, tmp_path).names == []


def test_rounds_are_drawn_for_the_graph_that_compares_methods(table_of):
    text = "[sweeps.a]\nn = 8\nmethods = ['fm', 'cpgc']\n[sweeps.b]\nn = 16\nmethods = 'rcp'"
    table = table_of(text, trace={"k": [3, 2], "remaining": [60, 30], "bicliques": [1, 2]})
    figure = draw_rounds(table.assign(arcs=table["n"] ** 2))
    assert [axes.get_title().split()[0] for axes in figure.axes[:2]] == ["fm", "cpgc"]


def test_every_figure_is_drawn_and_removed_with_its_records(table_of, tmp_path, monkeypatch):
    monkeypatch.setattr("cliquefold.experiments.figures.catalogue.MOST_SWEEP_FIGURES", 0)
    label = r"'$\undefined{$ 图'"  # would raise if it were parsed as mathematics
    text = f"""
        [sweeps.papers]
        methods = ["fm", "fm-single-use", "cpgc", {{method = "mubayi-turan", label = {label}}}]
        n = [0, 1, 8, 16]
        p = [0, 1]
        delta = [0.5, 1]
        workloads = "dinitz"
        [sweeps.hard]
        family = "half-graph"
        methods = "cpgc"
        [sweeps.algorithms]
        bundled = "karate-club"
        methods = "clique-cover"
        workloads = ["bfs", "dfs", "components", "cores"]
        [sweeps.large]
        datasets = "cnr-2000"
        methods = "best"
    """
    table = table_of(text, trace={"k": [3, 2], "remaining": [60, 30], "bicliques": [1, 2]})
    job = {"job_query_prepare_s": 0.5, "job_query_solve_s": 1.0, "job_query_bytes": 2**28}
    table = table.assign(**job)
    folder = tmp_path / "figures"
    assert draw_figures(table, folder).names == list(PLANS)
    assert all((folder / f"{name}.png").read_bytes()[1:4] == b"PNG" for name in FIGURES)
    assert all((folder / f"{name}.pdf").read_bytes()[:4] == b"%PDF" for name in FIGURES)
    assert draw_figures(records_table(StoredRun()), folder).names == []
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize(
    ("plain", "query", "in_turns", "verdict"),
    [
        ([1, 1, 1], [1.0004] * 3, True, "no difference"),
        ([2, 4, 8], [1, 2, 4], True, "faster"),  # the machine slowed both sides
        ([2, 4, 8], [1, 2, 4], False, "no difference"),
        ([2, 2, 1], [1, 1, 1.1], True, "no difference"),
        ([1] * 15, [2] * 14 + [0.1], True, "slower"),
        ([1.2], [1], False, "no difference"),
    ],
)
def test_a_speedup_counts_only_beyond_its_noise(table_of, plain, query, in_turns, verdict):
    samples = {"plain_samples": plain, "query_samples": query, "in_turns": in_turns}
    row = table_of('methods = "cpgc"', **samples).iloc[0]
    assert row["speedup_low"] < row["speedup"] < row["speedup_high"]
    assert (row["verdict"], math.isfinite(row["break_even"])) == (verdict, verdict == "faster")
