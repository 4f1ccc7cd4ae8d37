"""The table of figures. A new figure is one function and one line here."""

import io
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures.dinitz import draw_dinitz
from cliquefold.experiments.figures.methods import draw_methods
from cliquefold.experiments.figures.per_graph import draw_families, draw_real_graphs, draw_speedups
from cliquefold.experiments.figures.ratios import draw_against_time, draw_by_density, draw_by_size
from cliquefold.experiments.figures.rounds import draw_rounds
from cliquefold.experiments.figures.scaling import draw_scaling
from cliquefold.experiments.figures.speedup_map import draw_speedup_map
from cliquefold.experiments.figures.style import RC
from cliquefold.experiments.figures.versus_fm import draw_versus_fm
from cliquefold.experiments.figures.workloads import draw_clique_components, draw_hard_matching
from cliquefold.experiments.measure.steps import Status
from cliquefold.generators.atomic import write_atomically

# Each takes the verified records, and returns None if those it needs are absent.
FIGURES: dict[str, Callable[[pd.DataFrame], Figure | None]] = {
    "fig2-rounds": draw_rounds,
    "fig3-scaling": draw_scaling,
    "fig4-versus-fm-single-use": partial(draw_versus_fm, fm="fm-single-use"),
    "fig4-versus-fm": partial(draw_versus_fm, fm="fm"),
    "fig5-dinitz": draw_dinitz,
    "methods": draw_methods,
    "ratio-by-density": draw_by_density,
    "ratio-by-size": draw_by_size,
    "ratio-against-time": draw_against_time,
    "families": draw_families,
    "real-graphs": draw_real_graphs,
    "speedups": draw_speedups,
    "speedup-map": draw_speedup_map,
    "hard-matching": draw_hard_matching,
    "clique-components": draw_clique_components,
}
# Without a date, the same records give the same bytes.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "pdf": {"CreationDate": None}}


def draw_figures(table: pd.DataFrame, folder: Path) -> list[str]:
    """Write the figures that `table` has records for, remove the rest, and name the former."""
    verified = table[table["status"] == Status.OK]
    drawn = []
    with matplotlib.rc_context(RC), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # a name in another script
        for name, draw in FIGURES.items():
            if (figure := draw(verified)) is None:
                for suffix in _METADATA:
                    (folder / f"{name}.{suffix}").unlink(missing_ok=True)
            else:
                _save(figure, folder, name)
                drawn.append(name)
    return drawn


def _save(figure: Figure, folder: Path, name: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for suffix, metadata in _METADATA.items():
        image = io.BytesIO()
        figure.savefig(image, format=suffix, metadata=metadata)
        figure.set_layout_engine("none")  # the layout is found; finding it again is slow
        write_atomically(folder / f"{name}.{suffix}", image.getvalue())
