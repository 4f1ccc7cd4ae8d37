"""The table of figures. A new figure is one function, a line here, and one in `plans.py`."""

import warnings
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import matplotlib
import pandas as pd

from cliquefold.experiments.figures import large
from cliquefold.experiments.figures.dinitz import draw_dinitz
from cliquefold.experiments.figures.images import SUFFIXES, render
from cliquefold.experiments.figures.jobs import draw_whole_jobs
from cliquefold.experiments.figures.per_graph import draw_families, draw_real_graphs, draw_speedups
from cliquefold.experiments.figures.per_sweep import NAME_PATTERN, Recipe, sweep_recipes
from cliquefold.experiments.figures.ratios import draw_against_time, draw_by_density, draw_by_size
from cliquefold.experiments.figures.rounds import draw_rounds
from cliquefold.experiments.figures.scaling import draw_methods, draw_scaling
from cliquefold.experiments.figures.speedup_map import draw_speedup_map
from cliquefold.experiments.figures.style import RC
from cliquefold.experiments.figures.versus_fm import draw_versus_fm
from cliquefold.experiments.figures.workloads import draw_clique_components, draw_hard_matching
from cliquefold.experiments.plans import PLANS
from cliquefold.experiments.steps import Status
from cliquefold.generators.files.atomic import write_atomically

FIGURES = {
    "whole-jobs": Recipe(
        draw_whole_jobs, "Does compression pay in one call, from the file to the answer?"
    ),
    "large-speedups": Recipe(large.draw_speedups, "Does a large real graph get faster?"),
    "large-break-even": Recipe(large.draw_break_even, "After how many queries has that paid?"),
    "large-sizes": Recipe(
        large.draw_sizes, "How much memory does a large real graph save, at what cost?"
    ),
    "real-graphs": Recipe(draw_real_graphs, "Which method compresses each real graph most?"),
    "speedups": Recipe(draw_speedups, "Does a single workload gain, by each of three baselines?"),
    "ratio-by-density": Recipe(draw_by_density, "How does the ratio grow with the density?"),
    "ratio-by-size": Recipe(draw_by_size, "How does the ratio grow with the size?"),
    "ratio-against-time": Recipe(draw_against_time, "What does each method's ratio cost in time?"),
    "families": Recipe(draw_families, "Which method finds the structure in a random family?"),
    "speedup-map": Recipe(draw_speedup_map, "Which representation speeds up which algorithm?"),
    "hard-matching": Recipe(draw_hard_matching, "Who matches a hard graph fastest?"),
    "clique-components": Recipe(
        draw_clique_components, "What does a clique cover buy for connected components?"
    ),
    "fig2-rounds": Recipe(draw_rounds, "What do the papers' methods strip in each round?"),
    "fig3-scaling": Recipe(draw_scaling, "How do CPGC's ratio and time depend on n and δ?"),
    "fig4-versus-fm-single-use": Recipe(
        partial(draw_versus_fm, fm="fm-single-use"),
        "Does CPGC beat the form of FM that its paper measured?",
    ),
    "fig4-versus-fm": Recipe(
        partial(draw_versus_fm, fm="fm"), "Does CPGC beat Feder and Motwani's own algorithm?"
    ),
    "fig5-dinitz": Recipe(draw_dinitz, "Does CPGC speed up Dinitz's matching?"),
    "methods": Recipe(draw_methods, "How does Mubayi–Turán compare with the other papers?"),
}
MOST_SWEEP_FIGURES = 12


class Drawn(NamedTuple):
    name: str
    caption: str
    png: bytes


@dataclass
class Gallery:
    figures: list[Drawn] = field(default_factory=list)
    omissions: list[str] = field(default_factory=list)  # why a figure with records is missing

    @property
    def names(self) -> list[str]:
        return [figure.name for figure in self.figures]


def draw_figures(table: pd.DataFrame, folder: Path, title: str = "") -> Gallery:
    """Write the figures that `table` has records for, and remove the rest. `title` is the run's."""
    verified = table[table["status"] == Status.OK]
    gallery = Gallery()
    own = list(sweep_recipes(verified, title).items())
    if left_out := [name for name, _ in own[MOST_SWEEP_FIGURES:]]:
        gallery.omissions.append(
            f"Sweeps get {MOST_SWEEP_FIGURES} figures in all. Left out: {', '.join(left_out)}"
        )
    for name, recipe in [*own[:MOST_SWEEP_FIGURES], *sorted(FIGURES.items(), key=_place)]:
        try:
            files = _draw(recipe, verified)
        except Exception as error:  # one figure must not cost a long run its other results
            gallery.omissions.append(f"{name} could not be drawn: {type(error).__name__}: {error}")
            continue
        if files:
            folder.mkdir(parents=True, exist_ok=True)
            for suffix, content in files.items():
                write_atomically(folder / f"{name}.{suffix}", content)
            gallery.figures.append(Drawn(name, recipe.caption, files["png"]))
    _remove_stale(folder, gallery.names)
    return gallery


def _place(figure: tuple[str, Recipe]) -> int:
    return [*PLANS, figure[0]].index(figure[0])


def _draw(recipe: Recipe, verified: pd.DataFrame) -> dict[str, bytes]:
    with matplotlib.rc_context(RC), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # a name in another script
        figure = recipe.draw(verified)
        return {} if figure is None else render(figure)


def _remove_stale(folder: Path, current: list[str]) -> None:
    """Only under the names that figures get: the folder may hold a user's files too."""
    for pattern in (*FIGURES, NAME_PATTERN):
        for suffix in SUFFIXES:
            for path in list(folder.glob(f"{pattern}.{suffix}")):
                if path.stem not in current:
                    path.unlink(missing_ok=True)
