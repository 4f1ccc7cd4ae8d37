"""Other libraries' vertex names as an array of labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

_INT64 = np.iinfo(np.int64)


def label_array(names: Sequence[Any]) -> np.ndarray:
    """int64 if every name fits; else the objects themselves, tuples included."""
    if all(_is_int64(name) for name in names):
        return np.array(names, np.int64)
    return np.fromiter(names, object, len(names))


def _is_int64(name: Any) -> bool:
    whole = isinstance(name, int | np.integer) and not isinstance(name, bool)
    return whole and _INT64.min <= int(name) <= _INT64.max
