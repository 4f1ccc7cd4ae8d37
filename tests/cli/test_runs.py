"""One figure at a time, and two runs side by side."""

import copy
import json

import pandas as pd
import pytest
from typer.testing import CliRunner

import cliquefold as cf
from cliquefold.cli.main import app
from cliquefold.cli.shared.progress import TerminalProgress
from cliquefold.experiments.figures.catalogue import FIGURES
from cliquefold.experiments.plans import PLANS
from cliquefold.experiments.records.folder import JOURNAL, MANIFEST, encode
from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec
from tests.experiments.made_up import made_up_run


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.mark.parametrize(("place", "scale"), [(0, "quick"), (1, "paper")])
def test_every_figure_is_listed_and_has_cells(dataset_cache, place, scale):
    listed, cells = (
        invoke("reproduce", "--list").output,
        load_spec(SHIPPED_SPECS / f"{scale}.toml").cells,
    )
    assert PLANS.keys() == FIGURES.keys()
    for name, plan in PLANS.items():
        assert name in listed and any(map(plan.needs, cells)) == bool(plan.seconds[place]), name


def test_a_figure_adds_to_its_folder_and_has_its_numbers(tmp_path):
    for name in ("fig2-rounds", "clique-components"):
        assert invoke("reproduce", "--figure", name, "--out", tmp_path).exit_code == 0
    table = cf.read_records(tmp_path)
    assert set(table["sweep"]) == {"rounds", "cliques"} and not (tmp_path / JOURNAL).exists()
    assert list(table.columns) == list(pd.read_csv(tmp_path / "records.csv").columns)
    numbers = pd.read_csv(tmp_path / "figures/fig2-rounds.csv")
    first = numbers[(numbers["x"] == 1) & (numbers["y_axis"] == "edges before the round")]
    assert set(first["y"]) == set(table.loc[table["sweep"] == "rounds", "arcs"])
    page = (tmp_path / "report.html").read_text()
    assert (
        page.index("figure-fig2-rounds") < page.index("Do we agree?") < page.index('id="findings"')
    )
    for name, cause in ("fig5-dinic", "fig5-dinitz"), ("whole-jobs", "--scale paper"):
        assert cause in str(invoke("reproduce", "--figure", name).exception)


def test_the_time_left_follows_the_sizes(tmp_path, monkeypatch):
    (spec := tmp_path / "s.toml").write_text("methods = 'bits'\nn = [64, 32768]\np = 0.9")
    small, large = load_spec(spec).cells
    monkeypatch.setattr("time.monotonic", lambda: 0)
    (progress := TerminalProgress()).start([small, large], 2)
    monkeypatch.setattr("time.monotonic", lambda: 1)
    progress.finish(small, {"status": "ok"})
    assert progress._time_left() == "about 33 s left"


@pytest.mark.parametrize(
    ("change", "section", "code"),
    [
        ({"compress_samples": [12, 13, 15]}, None, 0),
        ({"query_samples": [40, 5, 50]}, None, 0),
        ({"size": 21}, "ratios", 1),
        ({"size": 19}, "ratios", 0),
        ({"query_samples": [8, 7, 9]}, "times", 1),
        ({"query_samples": [1, 1, 2]}, "times", 0),
        ({"status": "timeout"}, "statuses", 1),
        ({"seed": 9}, "only_new", 0),
        ({"threads": 7}, "differences", 0),
    ],
)
def test_diff(tmp_path, change, section, code):
    (spec := tmp_path / "s.toml").write_text("methods = 'cpgc'\nseed = [1, 2]")
    new = copy.deepcopy(old := made_up_run(load_spec(spec)))
    for record in new.records.values():
        record.update(cell=record["cell"][::-1], sweep="renamed")
    record.update(change)
    for name, run in ("old", old), ("new", new):
        (tmp_path / name).mkdir()
        (tmp_path / name / MANIFEST).write_text(json.dumps(run.manifest | {"format": 1}))
        (tmp_path / name / JOURNAL).write_bytes(encode(run.records.values()))
    done = invoke("diff", tmp_path / "old", tmp_path / "new", "--json")
    filled = {
        key for key, value in json.loads(done.output).items() if isinstance(value, list) and value
    }
    assert (filled - {"only_old"}, done.exit_code) == ({section} - {None}, code)
    assert ("(worse)" in invoke("diff", tmp_path / "old", tmp_path / "new").output) == bool(code)
