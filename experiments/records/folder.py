"""The files of a run folder, and how to read them. docs/sweeps.md describes the format."""

import gzip
import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cliquefold.experiments.spec.cells import Record
from cliquefold.kernels.errors import FormatError

FORMAT_VERSION = 1
MANIFEST = "run.json"
ARCHIVE = "records.jsonl.gz"
JOURNAL = "journal.jsonl"
TABLE = "records.csv"
FIGURES = "figures"


@dataclass
class StoredRun:
    manifest: dict[str, Any] = field(
        default_factory=lambda: {"format": FORMAT_VERSION, "environments": {}}
    )
    records: dict[str, Record] = field(default_factory=dict)  # by cell key

    def current(self) -> list[Record]:
        """The records of the spec that was run last."""
        return [record for record in self.records.values() if not record.get("retired")]


def encode(records: Iterable[Record]) -> bytes:
    """One line of JSON per record, without its empty fields."""
    filled = ({k: v for k, v in record.items() if v is not None} for record in records)
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in filled).encode()


def read_run(folder: Path) -> StoredRun:
    """What `folder` holds. Needs no lock: a run may be writing to it."""
    if not (folder / MANIFEST).is_file():
        raise FormatError(f"{folder} is not a run folder: it has no {MANIFEST}")
    # Records move from the journal to the archive, so reading in that order misses none.
    journal = _read_records(folder / JOURNAL)
    archive = _read_records(folder / ARCHIVE)
    run = StoredRun(_read_manifest(folder / MANIFEST), archive | journal)
    for record in run.records.values():
        if record["environment"] not in run.manifest["environments"]:
            raise FormatError(f"{folder} holds records of a run that its {MANIFEST} does not list")
    return run


def _read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
        if (found := manifest["format"]) == FORMAT_VERSION:
            return {**manifest, "environments": dict(manifest["environments"])}
    except (ValueError, KeyError, TypeError):
        raise FormatError(f"{path} is damaged, or was not written by cliquefold") from None
    raise FormatError(f"{path} has format {found!r}; this cliquefold reads format {FORMAT_VERSION}")


def _read_records(path: Path) -> dict[str, Record]:
    try:
        data = path.read_bytes()
        data = gzip.decompress(data) if path.suffix == ".gz" else data
    except FileNotFoundError:
        return {}
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FormatError(f"{path} is damaged: {error}") from None
    records = {}
    # What follows the last newline is a write that was cut off.
    for number, line in enumerate(data.split(b"\n")[:-1], start=1):
        try:
            record = json.loads(line)
            whole = {"cell", "status", "environment", "graph", "label"} <= record.keys()
        except (ValueError, AttributeError):
            whole = False
        if not whole:
            raise FormatError(f"{path} is damaged: line {number} is not a record")
        records[record["cell"]] = record
    return records
