"""What a section of claims yields: Markdown, and verdicts."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

CLOSE = 0.05


class Claim(NamedTuple):
    claim: str
    published: str
    ours: str
    holds: bool | None  # None if the records cannot judge it
    rule: str = ""  # by which it was judged, or why it was not

    @property
    def verdict(self) -> str:
        return "not judged" if self.holds is None else "yes" if self.holds else "no"


Block = str | list[Claim]


def markdown_table(heading: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    lines = [list(heading), *map(list, rows)]
    lines.insert(1, ["---"] * len(lines[0]))
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def where(rows: pd.DataFrame, **values: object) -> pd.DataFrame:
    return rows[(rows.reindex(columns=list(values)) == pd.Series(values)).all(axis=1)]


def is_close(ours: float, theirs: float, share: float = CLOSE) -> tuple[bool, str]:
    """A verdict and its rule."""
    return abs(ours / theirs - 1) <= share, f"within {100 * share:g} %"


def reaches(ours: float, theirs: float) -> tuple[bool, str]:
    """A verdict and its rule."""
    return ours >= (1 - CLOSE) * theirs, f"must reach {100 * (1 - CLOSE):g} % of it"
