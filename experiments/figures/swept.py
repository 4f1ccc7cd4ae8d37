"""Find the parameters that a sweep varied, and cut its records into panels along them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from cliquefold.experiments.spec.cells import describe

MOST_PANELS = 4


@dataclass(frozen=True)
class Swept:
    """A parameter that has several values for one graph, or for one method."""

    key: str
    of_graph: bool

    @property
    def name(self) -> str:
        return "δ" if self.key == "delta" else self.key

    @property
    def owner(self) -> str:
        return "graph" if self.of_graph else "label"

    def texts(self, rows: pd.DataFrame) -> pd.Series:
        """Each row's value as text, since a plug-in's may be a list; missing if it has none."""
        texts = [_text(p[self.key]) if self.key in p else None for p in self._params(rows)]
        return pd.Series(texts, index=rows.index, dtype=object)

    def values(self, rows: pd.DataFrame) -> dict[str, Any]:
        """The values by their text: numbers in ascending order, others in the spec's."""
        found = {_text(p[self.key]): p[self.key] for p in self._params(rows) if self.key in p}
        return dict(sorted(found.items(), key=lambda i: i[1])) if numeric(found) else found

    def varies(self, rows: pd.DataFrame) -> pd.Series:
        """Whether it has several values for each row's graph or method."""
        return self.texts(rows).groupby(rows[self.owner]).transform("nunique") > 1

    def _params(self, rows: pd.DataFrame) -> pd.Series:
        return rows["graph_params" if self.of_graph else "params"]


@dataclass(frozen=True)
class Panel:
    conditions: tuple[str, ...]
    rows: pd.DataFrame


def numeric(values: dict[str, Any]) -> bool:
    return all(type(value) in (int, float) for value in values.values())


def swept_parameters(rows: pd.DataFrame) -> list[Swept]:
    """Those of one sweep's records. Seeds give the spread, and are no axis."""
    candidates = dict.fromkeys(
        Swept(key, of_graph)
        for column, of_graph in (("graph_params", True), ("params", False))
        for params in rows[column]
        for key in params
        if key != "seed"
    )
    return [swept for swept in candidates if swept.varies(rows).any()]


def cut_into_panels(rows: pd.DataFrame, others: Sequence[Swept]) -> list[Panel]:
    """Panels with one graph and one value of each of `others`: as many values as there is room."""
    graphs = list(rows["graph"].unique())
    shown = _evenly(graphs, min(len(graphs), MOST_PANELS))
    by_graph = (rows[rows["graph"] == graph] for graph in shown)
    panels = [Panel((_graph_caption(own),), own) for own in by_graph]
    for swept in others:
        room = MOST_PANELS // len(panels)
        panels = [part for panel in panels for part in _split(panel, swept, room)]
    return panels


def _graph_caption(rows: pd.DataFrame) -> str:
    """The graph's name, and the parameters that all `rows` agree on."""
    params = list(rows["graph_params"])
    fixed = {k: v for k, v in params[0].items() if all(other.get(k) == v for other in params)}
    return describe(rows["graph"].iloc[0], fixed)


def _split(panel: Panel, swept: Swept, room: int) -> list[Panel]:
    """Each method picks from its own values. One that has no choice is in every part."""
    rows = panel.rows
    owners, texts, varies = rows[swept.owner], swept.texts(rows), swept.varies(rows)
    values = {owner: list(swept.values(own)) for owner, own in rows[varies].groupby(owners)}
    if not values:
        return [panel]
    count = min(room, max(map(len, values.values())))
    parts = []
    for index in range(count):
        picks = {owner: _evenly(own, count)[index] for owner, own in values.items()}
        if len(distinct := set(picks.values())) > 1:
            distinct = {", ".join(f"{pick} ({owner})" for owner, pick in picks.items())}
        conditions = (*panel.conditions, f"{swept.name} = {distinct.pop()}")
        parts.append(Panel(conditions, rows[~varies | (texts == owners.map(picks))]))
    return parts


def _evenly(values: list[str], count: int) -> list[str]:
    """From the first to the last; the last if there is room for one only."""
    if count == 1:
        return values[-1:]
    return [values[round(i * (len(values) - 1) / (count - 1))] for i in range(count)]


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return "default" if value is None else str(value)
