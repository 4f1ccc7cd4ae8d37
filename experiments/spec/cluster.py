"""The `[cluster]` section of a spec."""

import math
import re
from dataclasses import dataclass, fields
from typing import Any

from cliquefold.experiments.spec.values import as_list, lower_keys, refuse_unknown, typed
from cliquefold.kernels.errors import ParameterError

_NAME = (r"[\w.,+@:-]+", "a name without blanks or quotes")
# These go into the job script as they are, so each must stay one word or one line.
_FORMS = {
    "queue": _NAME,
    "account": _NAME,
    "interface": _NAME,
    "host": _NAME,
    "walltime": (r"(\d+-)?\d+(:\d\d){0,2}", "a time such as '02:00:00' or '1-12:00:00'"),
    "directives": (r"-[^\n\r\0]+", "options of sbatch, such as '--exclusive', on one line each"),
}


@dataclass(frozen=True)
class Slurm:
    """The field names are spec keys."""

    workers: int = 1
    cores: int = 1
    memory: float = 4.0  # GiB
    walltime: str = "01:00:00"
    queue: str = ""
    account: str = ""
    directives: tuple[str, ...] = ()
    setup: tuple[str, ...] = ()
    python: str = ""
    worker_arguments: tuple[str, ...] = ()
    host: str = ""
    interface: str = ""
    wait: float = 3600.0


def read_cluster(section: object) -> Slurm:
    table = lower_keys(section, "cluster")
    defaults = {field.name: field.default for field in fields(Slurm)}
    refuse_unknown(table, defaults, "cluster key")
    return Slurm(**{key: _value(key, given, defaults[key]) for key, given in table.items()})


def _value(key: str, given: Any, default: Any) -> Any:
    if isinstance(default, tuple):
        return tuple(_value(key, entry, "") for entry in as_list(given))
    value = typed(f"cluster.{key}", given, type(default))
    if not isinstance(value, str) and not 0 < value < math.inf:
        raise ParameterError(f"cluster.{key} must be positive and finite, not {given!r}")
    if key in _FORMS and not re.fullmatch(_FORMS[key][0], value):
        raise ParameterError(f"cluster.{key} must be {_FORMS[key][1]}, not {given!r}")
    return value
