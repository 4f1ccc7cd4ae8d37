"""From the ids of an edge list to vertices 0..n-1, in the ascending order of their labels."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import count, groupby

import numpy as np

from cliquefold.generators.files.edge_lists.cells import is_number
from cliquefold.generators.files.edge_lists.distinct import distinct_integers, distinct_strings
from cliquefold.generators.files.text import normal_name

_PLAIN_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,999})")
_DECIMAL = re.compile(r"[-+]?(0|[1-9][0-9]{0,30})([.,][0-9]{0,30})?([eE][-+]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ '’])[0-9]{3}(\1[0-9]{3})*")
_MOST_STRAYS = 10
_INT64 = np.iinfo(np.int64)


class DoubtfulId(Exception):
    """An id that is more likely a fault of the file than the name of a vertex."""

    def __init__(self, name: str, cause: str) -> None:
        self.name, self.cause = name, cause


class VertexIds:
    """The ids of one set of vertices, gathered a block at a time."""

    def __init__(self) -> None:
        self._codes: defaultdict[str, int] = defaultdict(count().__next__)
        self._blocks: list[np.ndarray] = []  # integer ids, UTF-8 names, or uint32 codes of names

    def add_array(self, ids: np.ndarray) -> None:
        """Signed integers, or names as UTF-8 byte strings whose width is a multiple of 8."""
        self._blocks.append(ids)

    def add_names(self, names: Iterable[str]) -> None:
        self._blocks.append(self._encode(names))

    def refuse_names_starting(self, start: str, cause: str) -> None:
        self._blocks = [self._encode_array(b) if b.dtype.kind == "S" else b for b in self._blocks]
        for name in self._codes:
            if name.startswith(start):
                raise DoubtfulId(name, cause)

    def number(self, as_text: bool) -> tuple[np.ndarray, np.ndarray]:
        """The labels, and the vertex of every id that was added. Gives up the blocks."""
        blocks, self._blocks = self._blocks, []
        if not blocks:
            return np.empty(0, np.int64), np.empty(0, np.int32)
        if all(block.dtype.kind == "i" for block in blocks):
            return distinct_integers(np.concatenate(blocks) if len(blocks) > 1 else blocks[0])
        codes = [
            self._encode_array(np.concatenate(list(run)))
            for _, run in groupby(blocks, lambda block: block.dtype.char)
        ]
        names = list(self._codes)
        integers = None if as_text else _as_integers(names)
        if integers is None:
            order = sorted(range(len(names)), key=names.__getitem__)
            labels, vertices = np.array(names, object)[order], np.argsort(order)
        elif _INT64.min <= min(integers) and max(integers) <= _INT64.max:
            labels, vertices = distinct_integers(np.array(integers, np.int64))
        else:
            ascending, vertices = np.unique(np.array(integers, object), return_inverse=True)
            labels = np.array([str(label) for label in ascending], object)
        return labels, vertices.astype(np.int32)[np.concatenate(codes)]

    def _encode_array(self, ids: np.ndarray) -> np.ndarray:
        if ids.dtype == np.uint32:
            return ids
        if ids.dtype.kind == "i":
            distinct, which = distinct_integers(ids)
            return self._encode(map(str, distinct.tolist()))[which]
        distinct, which = distinct_strings(ids)
        # Names that are made in order lie in order in memory, which speeds up all that follows.
        order = np.lexsort(distinct.view(">u8").reshape(len(distinct), -1).T[::-1])
        codes = np.empty(len(order), np.uint32)
        codes[order] = self._encode(map(str.strip, map(bytes.decode, distinct[order].tolist())))
        return codes[which]

    def _encode(self, names: Iterable[str]) -> np.ndarray:
        return np.fromiter(map(self._codes.__getitem__, names), np.uint32)


def spellings(name: str) -> Iterator[str]:
    """`name` as it is, and then as the label that a graph's file would give it."""
    yield name
    yield (name := normal_name(name).strip())
    with suppress(DoubtfulId):
        yield from map(str, _as_integers([name]) or ())


def _as_integers(names: list[str]) -> list[int] | None:
    """The values of `names`, or None if they are text. 007 is text; 7.0 and 7e0 are 7."""
    words = []
    for name in names:
        if not is_number(name) and not _GROUPED.fullmatch(name):
            words.append(name)
            if len(words) > _MOST_STRAYS:
                return None
    if words and 3 * len(words) <= len(names):
        raise DoubtfulId(words[0], "is not a number, as the other ids are")
    if not words:
        names = [name if is_number(name) else re.sub(r"\D", "", name) for name in names]
    if words or not all(_PLAIN_INTEGER.fullmatch(n) or _DECIMAL.fullmatch(n) for n in names):
        return None
    return [int(name) if _PLAIN_INTEGER.fullmatch(name) else _whole(name) for name in names]


def _whole(name: str) -> int:
    value = Decimal(name.replace(",", "."))
    if _THOUSANDS.fullmatch(name):
        raise DoubtfulId(name, "could be a decimal or have a thousands separator")
    if value != int(value):
        raise DoubtfulId(name, "is not a whole number; are these the right columns=?")
    # A spreadsheet shows 123456789012 as 1.23457E+11, and saves it so.
    if abs(value) > 2**53 or (abs(value) >= 10**11 and int(value.as_tuple().exponent) > 0):
        raise DoubtfulId(name, "has been rounded, so different ids may have become one")
    return int(value)
