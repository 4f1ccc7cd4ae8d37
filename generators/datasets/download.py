"""Download one archive through pooch. Messages go into records, so they name no path or mirror."""

import gzip
import hashlib
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cliquefold.generators.datasets.addresses import Address
from cliquefold.kernels.errors import CliquefoldError, ParameterError
from cliquefold.kernels.memory import available_memory, format_bytes

_TIMEOUT_SECONDS = 30
_CHUNK_BYTES = 1 << 16
_ARCHIVE = re.compile(rb"\x1f\x8b|BZh|PK\x03\x04")

_Show = Callable[[int, int], None]


class UnavailableError(CliquefoldError):
    """A dataset cannot be had now. It may be later, or from a local copy."""


def is_offline() -> bool:
    return os.environ.get("CLIQUEFOLD_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")


def download_archive(address: Address, target: Path, progress: bool) -> None:
    """The address's file of the name of `target`, which after an error may hold part of it."""
    import pooch
    import requests

    mirror = os.environ.get("CLIQUEFOLD_MIRROR")
    if mirror and not re.match(r"https?://[^/]", mirror, re.IGNORECASE):
        raise ParameterError("CLIQUEFOLD_MIRROR must be an http:// or https:// address")
    server = "the mirror" if mirror else address.collection.site
    try:
        with _display(target.name if address.checksums else str(address), progress) as show:
            downloader = pooch.HTTPDownloader(
                progressbar=_Meter(show),
                chunk_size=_CHUNK_BYTES,
                timeout=_TIMEOUT_SECONDS,
                headers={"Accept-Encoding": "identity"},
                hooks={"response": _keep_packed},
            )
            downloader(address.url(mirror, target.name), str(target), None)
    except requests.HTTPError as error:
        status = getattr(error.response, "status_code", "an error")
        raise UnavailableError(f"{server} answered HTTP {status}") from None
    except requests.exceptions.ChunkedEncodingError:
        raise UnavailableError(f"the download from {server} was cut off") from None
    except (requests.RequestException, ValueError) as error:  # ValueError: a malformed header
        raise UnavailableError(f"no download from {server} ({type(error).__name__})") from None
    if address.checksums:
        if _checksum(target) != dict(address.checksums)[target.name]:
            raise UnavailableError(f"{target.name} from {server} has the wrong checksum")
        return
    with target.open("rb") as file:
        # Even "Not found" would pass for an edge list.
        if not address.collection.beside and not _ARCHIVE.match(file.read(4)):
            raise UnavailableError(f"{server} sent a web page or other text, not an archive")


def _checksum(path: Path) -> str | None:
    """Of the unzipped bytes, which stay the same if a file is packed again."""
    try:
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return None


def _keep_packed(response: Any, **_: object) -> None:
    """Some servers call a .gz file's packing an encoding, which requests would undo."""
    response.raw.headers.pop("Content-Encoding", None)


class _Meter:
    """What pooch asks of a progress bar. It also ends a download too large to be read."""

    def __init__(self, show: _Show) -> None:
        self.total = 0  # set by pooch; 0 if the server does not say
        self._received = 0
        self._show = show
        self._limit = available_memory()

    def update(self, n_bytes: int) -> None:
        self._received += n_bytes
        if max(self._received, self.total) > self._limit:
            available = format_bytes(self._limit)
            raise UnavailableError(f"the download is larger than the {available} of free memory")
        self._show(min(self._received, self.total or self._received), self.total)

    def reset(self) -> None:
        self._received = 0

    def close(self) -> None:
        """`_display` closes the bar, after an error too."""


@contextmanager
def _display(name: str, wanted: bool) -> Iterator[_Show]:
    """On stderr: a line, and on a terminal a bar as well."""
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TransferSpeedColumn

    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    if wanted:
        console.print(f"Downloading {name}")
    if not (wanted and console.is_terminal):
        yield lambda received, total: None
        return
    columns = BarColumn(), DownloadColumn(), TransferSpeedColumn()
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task(name, total=None)
        yield lambda received, total: bar.update(task, completed=received, total=total or None)
