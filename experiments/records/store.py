"""Write records to a run folder, so that any interruption can be resumed."""

import gzip
import json
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import Timeout

from cliquefold.experiments.records.environment import Environment, obstacles
from cliquefold.experiments.records.folder import (
    ARCHIVE,
    FIGURES,
    JOURNAL,
    MANIFEST,
    TABLE,
    StoredRun,
    encode,
    read_run,
)
from cliquefold.experiments.spec.cells import Cell, Record, digest
from cliquefold.experiments.steps import FINISHED
from cliquefold.generators.files.atomic import write_atomically
from cliquefold.kernels.errors import CliquefoldError
from cliquefold.kernels.locks import locked

_SYNC_SECONDS = 1.0  # a power cut loses this much at most; a kill loses nothing


@contextmanager
def open_store(folder: Path) -> Iterator["Store"]:
    """The store of `folder`, locked against other runs."""
    if folder.exists() and not folder.is_dir():
        raise CliquefoldError(f"{folder} is a file; the output needs a folder")
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(locked(folder / ".lock", timeout=0))
        except Timeout as held:
            left = Path(held.lock_file).name
            advice = f"; if none is, delete {left} there" if left != ".lock" else ""
            raise CliquefoldError(f"another run is writing to {folder}{advice}") from None
        yield Store(folder)


class Store:
    """A run folder. Only the holder of its lock may call `begin`, `add` and `compact`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.run = StoredRun()
        if (folder / MANIFEST).exists():
            self.run = read_run(folder)
        elif taken := [n for n in (ARCHIVE, JOURNAL, TABLE, FIGURES) if (folder / n).exists()]:
            raise CliquefoldError(
                f"{folder} holds {taken[0]} but no {MANIFEST}; choose another output folder"
            )
        self._environment: Environment = {}
        self._synced = time.monotonic()

    def foreign(self, environment: Environment) -> dict[str, list[str]]:
        """The cells whose records are not comparable with `environment`, and what differs."""
        known = self.run.manifest["environments"]
        differing = {key: obstacles(other, environment) for key, other in known.items()}
        found = {key: differing[record["environment"]] for key, record in self.run.records.items()}
        return {key: what for key, what in found.items() if what}

    def pending(self, cells: Sequence[Cell]) -> list[Cell]:
        """The cells without a record, those that failed, and those whose dataset was missing."""
        settled = {
            key
            for key, record in self.run.records.items()
            if record.get("status") in FINISHED and not record.get("retry")
        }
        return [cell for cell in cells if cell.key not in settled]

    def set_aside(self, keys: Sequence[str]) -> Path:
        """Move these cells' records out of the run, into a file of their own."""
        data = encode(self.run.records.pop(key) for key in keys)
        path = self.folder / f"superseded-{digest(data.decode())[:6]}.jsonl.gz"
        write_atomically(path, gzip.compress(data, mtime=0))
        return path

    def begin(
        self,
        cells: Sequence[Cell],
        environment: Environment,
        title: str,
        command: str,
        is_part: bool = False,
    ) -> None:
        """Make `cells` the current ones. Others' records are retired, and return with them."""
        self._environment = environment
        if not environment.get("cluster"):  # whose client measures nothing
            self.run.manifest["environments"][digest(environment)[:6]] = environment
        wanted = {cell.key for cell in cells}
        if is_part and self.run.manifest.get("title") == title:
            wanted.update(record["cell"] for record in self.run.current())
        self.run.manifest.update(title=title, command=command, cells=len(wanted))
        for key, record in self.run.records.items():
            record["retired"] = None if key in wanted else True
        self._write_manifest()
        self.compact()  # also drops a cut-off last line, which the next record would extend

    def add(self, record: Record) -> None:
        """A record that was measured elsewhere brings its whole `environment`."""
        environment = record.get("environment", self._environment)
        if (key := digest(environment)[:6]) not in self.run.manifest["environments"]:
            self.run.manifest["environments"][key] = environment
            self._write_manifest()  # first, so that no stored record names an unknown one
        record = {**record, "environment": key}
        with (self.folder / JOURNAL).open("ab") as journal:
            journal.write(encode([record]))
            if time.monotonic() - self._synced > _SYNC_SECONDS:
                journal.flush()
                os.fsync(journal.fileno())
                self._synced = time.monotonic()
        self.run.records[record["cell"]] = record

    def compact(self) -> None:
        """Fold the journal into the archive."""
        data = gzip.compress(encode(self.run.records.values()), mtime=0)
        write_atomically(self.folder / ARCHIVE, data)
        (self.folder / JOURNAL).unlink(missing_ok=True)

    def _write_manifest(self) -> None:
        manifest = json.dumps(self.run.manifest, indent=2) + "\n"
        write_atomically(self.folder / MANIFEST, manifest.encode())
