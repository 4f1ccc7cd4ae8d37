"""The errors that a user can cause."""

import difflib
from collections.abc import Iterable

_ALSO_CALLED = {
    **dict.fromkeys(("density", "densities", "probability", "prob"), ("p",)),
    **dict.fromkeys(("size", "sizes", "nodes", "vertices"), ("n",)),
    **dict.fromkeys(("algorithm", "algorithms"), ("workloads",)),
    "minimize": ("minimise",),
}


class CliquefoldError(Exception):
    """Base of every error that a user can cause. The message names the cause."""


class ParameterError(CliquefoldError, ValueError):
    """An argument is out of range, unknown, or makes no sense for the graph."""


class FormatError(CliquefoldError, ValueError):
    """A file or an array does not hold a valid graph."""


class VerificationError(CliquefoldError):
    """A compressed graph or an answer does not agree with the original graph."""


class TooLargeError(CliquefoldError, MemoryError):
    """The work would not fit in memory; nothing was allocated for it."""


class GuessWarning(UserWarning):
    """A table could be read in two ways. The message says which was taken, and how to choose."""


def unknown_name(what: str, name: object, choices: Iterable[str]) -> ParameterError:
    """The error for a name outside `choices`, with the nearest one as a suggestion."""
    known = list(choices)
    nearest = [meant for meant in _ALSO_CALLED.get(str(name).lower(), ()) if meant in known]
    nearest += difflib.get_close_matches(str(name).lower(), known, n=1, cutoff=0.5)
    hint = f"; did you mean {nearest[0]!r}?" if nearest else "."
    return ParameterError(f"unknown {what} {name!r}{hint} Choices: {', '.join(known) or 'none'}")
