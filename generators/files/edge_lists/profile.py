"""What the values of a column say of it, on a sample of the rows."""

import re
from collections.abc import Iterable
from itertools import groupby, pairwise

from cliquefold.generators.files.edge_lists.cells import ERROR_MARK, is_number

Rows = list[list[str]]

ENOUGH = 12  # rows, below which a repeat or its absence may be chance
_FEW = 8  # distinct values, as of a rating or a relation
_SHARED = 1 / 4  # of the smaller column's values, for two to be one set of vertices
_DATE = re.compile(
    r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}($|[ T])|[0-9]{1,2}:[0-9]{2}($|[:. ][0-9AP])"
)
_WHOLE = re.compile(r"[-+]?[0-9]{1,99}(?=(\.0+)?$)")  # pandas makes floats of a column with gaps
_FRACTION = re.compile(r"[-+]?[0-9]*[.,](?![0-9]{3}$)[0-9]*[1-9][0-9]*([eE]-[0-9]+)?")


def shapes(cells: Iterable[str]) -> set[str]:
    """How the cells are spelt: `user17` as `a0`, and `New York` as `Aa Aa`."""
    kinds = (
        (
            "A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c
            for c in cell[:99]
        )
        for cell in cells
    )
    return {"".join(kind for kind, _ in groupby(spelt)) for spelt in kinds}


def whole_numbers(cells: Iterable[str]) -> list[int]:
    """Empty unless all are."""
    found = list(map(_WHOLE.match, cells))
    return [int(each[0]) for each in found if each] if all(found) else []


class Column:
    def __init__(self, rows: Rows, place: int, names: Iterable[str] = ()) -> None:
        self.place, self.name = place, dict(enumerate(names)).get(place)
        self.all = [row[place] if place < len(row) else "" for row in rows]
        self.cells = [cell for cell in self.all if cell and not cell.startswith(ERROR_MARK)]
        self.values, count = set(self.cells), len(self.cells)
        self.numeric, self.whole = all(map(is_number, self.values)), whole_numbers(self.cells)
        self.unique = count == len(self.values)
        self.few = len(self.values) <= min(_FEW, count / 2)
        self.counts_up = count > 1 and sum(b - a == 1 for a, b in pairwise(self.whole)) > 0.9 * (
            count - 1
        )
        dates = all(map(_DATE.match, self.values))
        fractions = (
            self.numeric and 2 * sum(map(bool, map(_FRACTION.fullmatch, self.cells))) > count
        )
        self.is_measure = dates or fractions

    def __str__(self) -> str:
        return repr(self.name[:50]) if self.name else str(self.place)

    def shares(self, other: "Column") -> bool:
        """Whether both could be one set of vertices. Many numbers are judged by their range."""
        small, large = sorted(map(len, (self.values, other.values)))
        if self.whole and other.whole and small > _FEW:
            (a, b), (c, d) = ((min(each.whole), max(each.whole)) for each in (self, other))
            return 2 * (min(b, d) - max(a, c)) > max(b, d) - min(a, c)
        common = len(self.values & other.values)
        return common > 0 and (
            common >= _SHARED * (large if self.numeric else small) or common > _FEW
        )

    def mirrors(self, other: "Column") -> bool:
        """Whether they map one to one, as an id and its name do."""
        pairs = len(set(zip(self.all, other.all, strict=True)))
        repeats = len(self.all) >= max(ENOUGH, 1.2 * pairs)
        return (
            repeats
            and 2 < pairs == len(self.values) == len(other.values)
            and not self.values & other.values
        )

    def separator(self) -> str | None:
        """The mark that most cells hold between parts that repeat, if any."""
        for mark in ";|, ":
            lists = [[part.strip() for part in cell.split(mark)] for cell in self.cells]
            parts, lengths = [part for each in lists for part in each], set(map(len, lists))
            numbers = bool(whole_numbers(part.strip("[]") for part in parts))
            # Names have blanks and commas too, but seldom more than two.
            listed = numbers or mark in ";|" or (mark == "," and len(lengths) > 2)
            if (
                listed
                and 2 * sum(len(each) > 1 for each in lists) > len(lists)
                and len(set(parts)) < len(parts)
            ):
                return mark
        return None
