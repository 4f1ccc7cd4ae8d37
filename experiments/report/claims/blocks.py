"""What a section of claims yields: Markdown, and verdicts."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

CLOSE = 0.05


class Claim(NamedTuple):
    claim: str
    published: str  # empty for a finding of ours
    ours: str
    holds: bool | None  # None if the records cannot judge it
    rule: str = ""  # by which it was judged, or why it was not
    figure: str = ""  # that shows it

    @property
    def verdict(self) -> str:
        if not self.published:
            return "our finding"
        return "not comparable" if self.holds is None else "yes" if self.holds else "no"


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


def shown_in(figure: str, claims: list[Claim]) -> list[Claim]:
    return [claim._replace(figure=figure) for claim in claims]
