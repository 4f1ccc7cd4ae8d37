"""Files of groups, as bipartite graphs with a row for each group and a column for each member."""

import re

import numpy as np

from cliquefold.generators.files.arcs import MAX_VERTICES, Arcs, Request, check_shape, counted
from cliquefold.generators.files.edge_lists.ragged import add_ids, id_lines, number_ids
from cliquefold.generators.files.edge_lists.vertex_ids import VertexIds
from cliquefold.generators.files.numeric import numbered_lists, read_sizes, split_fields
from cliquefold.generators.files.text import Line, Text, decode, quote
from cliquefold.kernels.errors import ParameterError

_HMETIS_FORMS = (0, 1, 10, 11)


def read_groups(text: Text, request: Request) -> Arcs:
    """One group a line."""
    return _as_arcs(text, request, *_members(text, request))


def counts_name(simplices_name: str) -> str | None:
    named = re.fullmatch(r"(?i)(.*)simplices((?:\.txt)?)", simplices_name)
    return f"{named[1]}nverts{named[2]}" if named else None


def read_simplices(text: Text, request: Request) -> Arcs:
    """The members, one a line, and in a second file each group's count of them."""
    if (name := counts_name(request.file_name)) is None:
        raise text.error(None, "simplices are read from NAME-simplices.txt and NAME-nverts.txt")
    if (beside := request.beside(name)) is None:
        raise text.error(None, f"{name}, which has the groups' sizes, is not beside it")
    counts = decode(beside.data, beside.name, None, request.notes)
    sizes, per_line, numbers = numbered_lists(counts, 0, 0, MAX_VERTICES, "a group's size")
    if (per_line > 1).any():
        raise counts.error(int(numbers[np.argmax(per_line > 1)]), "expected one size a line")
    per_line, labels, members = _members(text, request)
    if (per_line > 1).any():
        raise text.error(None, "expected one member a line (format='groups' reads a group a line)")
    if sizes.sum() != len(members):
        raise text.error(
            None,
            f"{name} counts {counted(int(sizes.sum()), 'member')}, and {len(members):,} "
            "are listed; is one of the files cut short?",
        )
    return _as_arcs(text, request, sizes, labels, members)


def read_hmetis(text: Text, request: Request) -> Arcs:
    """`groups members [fmt]`, the groups, and with fmt 10 or 11 the members' weights."""
    line = next(text.lines(comments="%#"), None)
    fields = split_fields(line.text.partition("%")[0]) if line else []
    if line is None or len(fields) not in (2, 3):
        raise text.error(line and line.number, "expected an hMETIS header: groups members [fmt]")
    n_groups, n_members, form = (*read_sizes(text, line, fields), 0)[:3]
    if form not in _HMETIS_FORMS:
        raise text.error(line.number, f"fmt is 0, 1, 10 or 11, not {quote(fields[2])}")
    if form:
        request.notes.append("weights ignored")
    return read_numbered_groups(text, line, (n_groups, n_members), form, request)


def read_numbered_groups(
    text: Text, line: Line, shape: tuple[int, int], form: int, request: Request
) -> Arcs:
    """The lines after `line`. With `form` 1 or 11, a number that is no member opens each."""
    n_groups, n_members = shape
    check_shape(shape, f"{text.name}, line {line.number}")
    values, counts, numbers = numbered_lists(text, line.end, 0, 2**62, "a member or a weight")
    counts, numbers = counts[counts > 0], numbers[counts > 0]
    if len(counts) != (needed := n_groups + n_members * (form >= 10)):
        cut = "; is the file cut short?" * (len(counts) < needed)
        raise text.error(line.number, f"{needed:,} lines declared, {len(counts):,} present{cut}")
    if (several := counts[n_groups:] > 1).any():
        raise text.error(int(numbers[n_groups + np.argmax(several)]), "expected one weight")
    sizes = counts[:n_groups]
    members = values[: sizes.sum()]
    if form % 10:
        members, sizes = np.delete(members, np.cumsum(sizes) - sizes), sizes - 1
    if (wrong := (members < 1) | (members > n_members)).any():
        group = np.searchsorted(np.cumsum(sizes), first := np.argmax(wrong), "right")
        raise text.error(int(numbers[group]), f"member {members[first]} is outside 1..{n_members}")
    return _as_arcs(text, request, sizes, np.arange(1, n_members + 1), members - 1)


def _members(text: Text, request: Request) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """How many each line has, the labels, and the members."""
    members, sizes = VertexIds(), [np.empty(0, np.int64)]
    for ids, counts in id_lines(text, request):
        add_ids(members, ids)
        sizes.append(counts)
    return np.concatenate(sizes), *number_ids(text, members, request)


def _as_arcs(
    text: Text, request: Request, sizes: np.ndarray, labels: np.ndarray, members: np.ndarray
) -> Arcs:
    if request.kind not in (None, "bipartite"):
        raise ParameterError(
            f"{text.name}: a file of groups is bipartite, not {request.kind}; "
            "project it to join the members of each group"
        )
    rows, shape = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes), (len(sizes), len(labels))
    return Arcs(rows, members, shape, "bipartite", labels=(np.arange(1, len(sizes) + 1), labels))
