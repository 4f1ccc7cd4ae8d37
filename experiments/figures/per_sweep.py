"""Decide which figures each sweep gets beyond the named ones, and what their files are called."""

import re
import tomllib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures.along_axis import draw_along, draw_comparison
from cliquefold.experiments.figures.swept import swept_parameters
from cliquefold.experiments.spec.cells import digest
from cliquefold.experiments.spec.reader import SHIPPED_SPECS

NAME_PATTERN = "sweep-*--*"
_LONGEST_SLUG = 32


class Recipe(NamedTuple):
    # Takes the verified records, and returns None if those it needs are absent.
    draw: Callable[[pd.DataFrame], Figure | None]
    caption: str


def sweep_recipes(table: pd.DataFrame, title: str) -> dict[str, Recipe]:
    """By file name. Every sweep's first figure comes before any second, so a cap is fair."""
    shipped = _shipped_keys(title)
    by_sweep = [
        list(_recipes(sweep, rows, shipped.get(sweep)))
        for sweep, rows in table.groupby("sweep", sort=False)
    ]
    return dict(entry for turn in zip_longest(*by_sweep) for entry in turn if entry)


def _recipes(
    sweep: str, rows: pd.DataFrame, shown: set[str] | None
) -> Iterator[tuple[str, Recipe]]:
    prefix = f"sweep-{_slug(sweep)}--"
    parameters = swept_parameters(rows)
    measures = "size, time and speedup" if rows["speedup"].notna().any() else "size and time"
    if not parameters and shown is None:
        caption = f"How do the methods of the sweep {sweep} compare in {measures}?"
        yield f"{prefix}methods", Recipe(partial(draw_comparison, sweep=sweep), caption)
    keys = [swept.key for swept in parameters]
    for swept in parameters:
        if swept.key not in (shown or ()):
            twin = "--method" if keys.count(swept.key) > 1 and not swept.of_graph else ""
            caption = f"How do {measures} depend on {swept.name} in the sweep {sweep}?"
            draw = partial(draw_along, sweep=sweep, swept=swept)
            yield f"{prefix}{_slug(swept.key)}{twin}", Recipe(draw, caption)


def _shipped_keys(title: str) -> dict[str, set[str]]:
    """By sweep, the keys of the shipped spec with this title: the named figures show those."""
    for path in sorted(SHIPPED_SPECS.glob("*.toml")):
        spec = tomllib.loads(path.read_text(encoding="utf-8"))
        if spec.get("title") == title:
            sweeps = spec.pop("sweeps", {"main": {}})
            return {name: set(_keys([spec, own])) for name, own in sweeps.items()}
    return {}


def _keys(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        yield from value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _keys(item)


def _slug(name: str) -> str:
    """Safe on any file system, and distinct for distinct names."""
    slug = "-".join(re.findall(r"[a-z0-9_]+", name.lower()[:_LONGEST_SLUG]))
    return slug if slug and slug == name else f"{slug}-{digest(name)[:6]}".lstrip("-")
