"""Checks of single parameters, with the same wording everywhere."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from cliquefold.kernels.errors import ParameterError, unknown_name

Check = Callable[[str, Any], None]
NUMBER_KINDS = "biufc"  # of NumPy's types


def probability(name: str, value: Any) -> None:
    if not (_is_number(value) and 0 <= value <= 1):
        raise ParameterError(f"{name} must be a number in [0, 1], not {value!r}")


def positive_fraction(name: str, value: Any) -> None:
    if not (_is_number(value) and 0 < value <= 1):
        raise ParameterError(f"{name} must be a number in (0, 1], not {value!r}")


def flag(name: str, value: Any) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ParameterError(f"{name} must be true or false, not {value!r}")


def number_above(least: float) -> Check:
    def check(name: str, value: Any) -> None:
        if not (_is_number(value) and least < value < float("inf")):
            raise ParameterError(f"{name} must be a number above {least}, not {value!r}")

    return check


def integer(least: int, most: int = 2**63 - 1) -> Check:
    def check(name: str, value: Any) -> None:
        if not (_is_number(value) and isinstance(value, Integral) and least <= int(value)):
            raise ParameterError(f"{name} must be an integer of at least {least}, not {value!r}")
        if int(value) > most:
            raise ParameterError(f"{name} must be at most {most}, not {value!r}")

    return check


def one_of(choices: Iterable[str]) -> Check:
    def check(name: str, value: Any) -> None:
        if not isinstance(value, str) or value not in choices:
            raise unknown_name(name, value, choices)

    return check


def optional(required: Check) -> Check:
    return lambda name, value: None if value is None else required(name, value)


seed = integer(0)
_signature = functools.cache(inspect.signature)


def as_array(name: str, values: Any) -> Any:
    try:
        return np.asarray(values)
    except ValueError:
        raise ParameterError(f"{name} must be a flat list of numbers") from None


def as_numbers(name: str, values: Any, limit: int) -> Any:
    """A flat int32 array of numbers from 0 to below `limit`."""
    chosen = np.atleast_1d(as_array(name, values))
    if chosen.ndim > 1 or (len(chosen) and chosen.dtype.kind not in "iu"):
        raise ParameterError(f"{name} must be a vertex number or a flat list of them")
    extremes = chosen.tolist() if len(chosen) < 3 else (chosen.min(), chosen.max())  # for speed
    if not all(0 <= number < limit for number in extremes):
        outside = chosen[(chosen < 0) | (chosen >= limit)]
        raise ParameterError(f"{name} has vertex {outside[0]}, outside 0..{limit - 1}")
    return chosen.astype(np.int32)


def defaults_of(function: Callable[..., Any]) -> dict[str, Any]:
    """The parameters of `function` that have a default."""
    parameters = _signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.default is not each.empty}


def check_all(owner: str, params: Mapping[str, Any], checks: Mapping[str, Check]) -> None:
    """Raise `ParameterError` at the first unknown name or bad value in `params`."""
    for name, value in params.items():
        if name not in checks:
            raise unknown_name(f"{owner} parameter", name, checks)
        checks[name](name, value)


def plain(value: Any, default: Any) -> Any:
    """A checked value as a built-in, and a float where its default is one."""
    value = value.item() if isinstance(value, np.generic) else value
    return float(value) if isinstance(default, float) else value


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
