import math

import pandas as pd
import pytest

from cliquefold.experiments.environment import current_environment
from cliquefold.experiments.figures.table import FIGURES, draw_figures
from cliquefold.experiments.folder import StoredRun
from cliquefold.experiments.summary import summarise, unfinished
from cliquefold.experiments.speedups import break_even
from cliquefold.experiments.table import records_table, write_csv

MEASURED = {
    "environment": "here",
    "status": "ok",
    "kind": "bipartite",
    "rows": 8,
    "cols": 8,
    "arcs": 60,
    "size": 20,
    "rounds": 2,
    "trace": {"k": [3, 2], "remaining": [60, 30], "bicliques": [1, 2]},
    "compress_samples": [10, 12, 50],
    "plain_first_s": 30,
    "plain_samples": [8],
    "query_first_s": 8,
    "query_samples": [4, 3, 5],
    "rival_samples": {"quick": [2], "slow": [9]},
}
MANIFEST = {"environments": {"here": current_environment(1, 1)}}


@pytest.fixture
def table_of(spec_of):
    def table(text, **changes):
        records = {c.key: c.identity() | MEASURED | changes for c in spec_of(text).cells}
        return records_table(StoredRun(MANIFEST, records))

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
    assert unfinished(table).values.tolist() == [["wrong", "cpgc", "why", 2]]
    assert draw_figures(table, tmp_path) == []


def test_every_figure_is_drawn_and_removed_with_its_records(table_of, tmp_path):
    label = r"'$\undefined{$ 图'"  # would raise if it were parsed as mathematics
    table = table_of(f"""
        methods = ["fm", "fm-single-use", "cpgc", {{method = "mubayi-turan", label = {label}}}]
        n = [8, 16]
        delta = [0.5, 1]
        bundled = "all"
        workloads = "dinitz"
    """)
    folder = tmp_path / "figures"
    assert draw_figures(table, folder) == list(FIGURES)
    assert all((folder / f"{name}.png").read_bytes()[1:4] == b"PNG" for name in FIGURES)
    assert all((folder / f"{name}.pdf").read_bytes()[:4] == b"%PDF" for name in FIGURES)
    assert draw_figures(records_table(StoredRun()), folder) == []
    assert list(folder.iterdir()) == []
