import re

import pytest

from cliquefold.experiments.figures import style
from cliquefold.experiments.figures.catalogue import draw_figures
from cliquefold.experiments.figures.per_sweep import sweep_recipes
from cliquefold.experiments.records.tidy import records_table
from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec
from cliquefold.kernels.compress.methods import METHODS
from tests.experiments.made_up import made_up_run


def figures_of(run):
    table = records_table(run)
    return {name: recipe.draw(table) for name, recipe in sweep_recipes(table, "").items()}


def series(axes):
    lines = [line for line in axes.get_lines() if not line.get_label().startswith("_")]
    return {line.get_label(): (list(line.get_xdata()), list(line.get_ydata())) for line in lines}


def test_each_varied_parameter_is_an_axis_and_the_others_are_panels(spec_of):
    spec = spec_of("""
        methods = ["cpgc", "blocks"]
        n = [16, 8]
        delta = [0.5, 1]
        seed = [1, 2, 3]
        workloads = []
    """)
    run = made_up_run(spec)
    for record in run.records.values():
        ratio = record["graph_params"]["n"] * record["params"].get("delta", 3) * record["seed"]
        record.update(arcs=20 * ratio)
    figures = figures_of(run)
    assert list(figures) == ["sweep-main--n", "sweep-main--delta"]
    half, whole = figures["sweep-main--n"].axes[:2]
    assert (half.get_title(), whole.get_title()) == ("δ = 0.5", "δ = 1")
    assert series(half) == {"cpgc": ([8, 16], [8, 16]), "blocks": ([8, 16], [48, 96])}
    small = series(figures["sweep-main--delta"].axes[0])
    assert (small["cpgc"], small["blocks"][1]) == (([0.5, 1], [8, 16]), [48, 48])


def test_a_parameter_without_room_for_panels_is_stated_in_the_title(spec_of):
    spec = spec_of('methods = "cpgc"\nn = [8, 9, 10, 11, 12]\np = [0.1, 0.2]\ndelta = [0.5, 1]')
    table = records_table(made_up_run(spec))
    figure = sweep_recipes(table, "")["sweep-main--p"].draw(table)
    assert "δ = 1" in figure.get_suptitle()
    assert [axes.get_title() for axes in figure.axes[:4]] == ["n = 8", "n = 9", "n = 11", "n = 12"]


def test_any_value_of_a_plug_ins_parameter_makes_an_axis(spec_of):
    run = made_up_run(spec_of('methods = "cpgc"\ndelta = [0.2, 0.4, 0.6, 0.8]\nworkloads = []'))
    for record, value in zip(run.records.values(), [None, True, [1, 2], "x"], strict=True):
        record["params"] = {"shape": value}
    ticks = figures_of(run)["sweep-main--shape"].axes[0].get_xticklabels()
    assert [tick.get_text() for tick in ticks] == ["default", "true", "[1, 2]", "x"]


def test_a_sweep_that_varies_nothing_compares_mixed_representations_in_bytes(spec_of):
    run = made_up_run(spec_of('methods = ["cpgc", "bits"]'))
    del list(run.records.values())[1]["hubs"]
    axes = figures_of(run)["sweep-main--methods"].axes[0]
    assert "bytes" in axes.get_xlabel()
    assert series(axes) == {"cpgc": ([2], [0]), "bits": ([2], [1])}


def test_file_names_are_safe_and_distinct(spec_of):
    table = records_table(made_up_run(spec_of('methods = "cpgc"')))
    sweeps = ["a b", "a-b", "A-B", "a--b", "../a/b", "", "图", "x" * 300, "x" * 301]
    table = table.loc[[0] * len(sweeps)].assign(sweep=sweeps).reset_index(drop=True)
    names = list(sweep_recipes(table, ""))
    assert len(names) == len(sweeps)
    assert all(re.fullmatch(r"sweep-[a-z0-9-]{1,40}--methods", name) for name in names)


@pytest.mark.parametrize("scale", ["quick", "paper"])
def test_the_shipped_sweeps_get_only_the_named_figures(scale):
    spec = load_spec(SHIPPED_SPECS / f"{scale}.toml")
    table = records_table(made_up_run(spec))
    assert sweep_recipes(table, spec.title) == {}


def test_sweep_figures_are_capped_and_stale_ones_removed(spec_of, tmp_path, monkeypatch):
    monkeypatch.setattr("cliquefold.experiments.figures.catalogue.MOST_SWEEP_FIGURES", 1)
    folder = tmp_path / "figures"
    folder.mkdir()
    for name in ("sweep-old--n.png", "mine.png"):
        (folder / name).touch()
    spec = spec_of('methods = "blocks"\nn = [0, 1]\np = [0, 1]\nworkloads = []')
    gallery = draw_figures(records_table(made_up_run(spec)), folder)
    assert {path.stem for path in folder.iterdir()} == {"mine", "sweep-main--n"}
    (omission,) = gallery.omissions
    assert "sweep-main--p" in omission


def test_every_method_has_a_colour_of_its_own(spec_of):
    table = records_table(made_up_run(spec_of(f"methods = {list(METHODS)}")))
    assert len({look["color"] for look in style.by_label(table).values()}) == len(METHODS)
