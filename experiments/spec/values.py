"""Check the shape and type of the values in a spec."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from cliquefold.experiments.spec.cells import Params, Settings
from cliquefold.kernels.errors import ParameterError, unknown_name

SETTING_KEYS = tuple(setting.name for setting in fields(Settings))
MAX_CELLS = 1_000_000

_WITHOUT_DEFAULT: dict[str, type] = {"memory_limit": float, "threads": int}
_TYPE_NAMES = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def lower_keys(table: object, what: str) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ParameterError(f"{what} must be a table, not {table!r}")
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        if key.lower() in lowered:
            raise ParameterError(f"{key.lower()!r} is given twice in {what}")
        lowered[key.lower()] = value
    return lowered


def refuse_unknown(keys: Iterable[str], known: Iterable[str], what: str) -> None:
    choices = list(dict.fromkeys(known))
    for key in keys:
        if key not in choices:
            raise unknown_name(what, key, choices)


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def typed(key: str, value: Any, wanted: type) -> Any:
    """`value` if it has the type; 1 becomes 1.0 where a float is wanted, as both name one cell."""
    if wanted is float and type(value) is int:
        return float(value)
    if type(value) is not wanted:
        raise ParameterError(f"{key} must be {_TYPE_NAMES[wanted]}, not {value!r}")
    return value


def name_of(key: str, value: Any) -> str:
    return typed(key, value, str).strip().lower()


def grid(
    defaults: Mapping[str, Any], given: Mapping[str, Any], keep_case: bool = False
) -> list[Params]:
    """Every combination of the values given for the parameters in `defaults`."""
    axes = [
        _axis(key, given[key.lower()], default, keep_case) if key.lower() in given else [default]
        for key, default in defaults.items()
    ]
    refuse_too_many(math.prod(map(len, axes)))
    return [dict(zip(defaults, values, strict=True)) for values in itertools.product(*axes)]


def refuse_too_many(n_cells: int) -> None:
    if n_cells > MAX_CELLS:
        raise ParameterError(f"{n_cells:,} cells are too many; the limit is {MAX_CELLS:,}")


def read_settings(table: Mapping[str, Any]) -> Settings:
    values: dict[str, Any] = {}
    for setting in fields(Settings):
        if (key := setting.name) not in table:
            continue
        wanted = _WITHOUT_DEFAULT.get(key) or type(setting.default)
        value: Any = name_of(key, table[key]) if wanted is str else typed(key, table[key], wanted)
        if wanted in (int, float) and not 0 < value < math.inf:
            raise ParameterError(f"{key} must be positive and finite, not {value!r}")
        values[key] = value
    settings = Settings(**values)
    refuse_unknown([settings.input], ("csr", "bits"), "input form")
    return settings


def _axis(key: str, given: Any, default: Any, keep_case: bool) -> list[Any]:
    values = as_list(given)
    if not values:
        raise ParameterError(f"{key} is an empty list")
    if type(default) in _TYPE_NAMES:
        values = [typed(key, value, type(default)) for value in values]
    for value in values:
        if type(value) not in _TYPE_NAMES:
            raise ParameterError(f"{key} must be a number, text, true or false, not {value!r}")
    return [
        value.lower() if isinstance(value, str) and not keep_case else value for value in values
    ]
