"""What a dataset's name stands for."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from cliquefold.generators.datasets.addresses import COLLECTIONS, Address
from cliquefold.generators.datasets.bundled import BUNDLED
from cliquefold.kernels.errors import ParameterError, unknown_name


@dataclass(frozen=True)
class Dataset:
    """Only the catalogue's graphs have a file name, a kind, a shape and an arc count."""

    name: str
    credit: str
    licence: str = "licence unverified"
    origin: str | None = None
    address: Address | None = None
    file: str | None = None
    kind: str | None = None
    shape: tuple[int, int] | None = None
    arcs: int | None = None
    format: str | None = None  # where the file does not tell
    numbered: bool = False  # its ids count from 0, and those that it leaves out are vertices too
    large: bool = False
    project: str | None = None  # the file holds groups, and the graph is their projection
    drop_isolated: bool = False


def _entry(name: str, facts: dict[str, Any]) -> Dataset:
    facts["shape"] = tuple(facts["shape"])
    if "address" in facts:
        address = Address.parse(facts["address"])
        facts.update(address=address, origin=address.url())
    if "copy" in facts:
        facts["address"] = Address("copy", facts.pop("copy"), tuple(facts.pop("sha256").items()))
    return Dataset(name, **facts)


_TEXT = files("cliquefold.generators.datasets").joinpath("catalogue.toml").read_text("utf-8")
CATALOGUE = {name: _entry(name, facts) for name, facts in tomllib.loads(_TEXT).items()}

# Large graphs take minutes in a sweep, so they must be asked for.
GROUPS = {
    "all": [entry for entry in CATALOGUE.values() if not entry.large],
    "large": [entry for entry in CATALOGUE.values() if entry.large],
}

_KNOWN = {
    **{name: Dataset(name, credit) for name, credit in BUNDLED.items()},
    **{name.lower(): entry for name, entry in CATALOGUE.items()},
    **{str(entry.address).lower(): entry for entry in CATALOGUE.values() if entry.address},
}


def find_dataset(name: str) -> Dataset:
    """A catalogue graph is the same dataset under its name and under its address."""
    name = str(name).strip()
    if known := _KNOWN.get(name.lower()):
        return known
    if ":" not in name:
        forms = [f"{prefix}:{collection.form}" for prefix, collection in COLLECTIONS.items()]
        raise unknown_name("dataset", name, [*CATALOGUE, *BUNDLED, *forms])
    address = Address.parse(name)
    return Dataset(str(address), address.collection.credit, origin=address.url(), address=address)


def is_dataset(name: str) -> bool:
    """Whether `fetch_graph` takes this name. No collection is asked if it has the graph."""
    try:
        find_dataset(name)
    except ParameterError:
        return False
    return True
