"""Replace a file in one step, so that a kill or a full disk leaves the old one whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cliquefold.kernels.errors import CliquefoldError, ParameterError


def as_path(path: str | os.PathLike[str]) -> Path:
    """A path that a user gave, with `~` expanded."""
    try:
        if "\0" not in str(checked := Path(path).expanduser()):
            return checked
    except (TypeError, RuntimeError):
        pass
    raise ParameterError(f"expected the path of a file, not {path!r:.100}")


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that becomes `path` if the block ends well. Raises no `OSError`."""
    target = Path(os.path.realpath(as_path(path)))  # a link keeps pointing at the new file
    try:
        if target.exists() and not target.is_file():
            what = "a folder" if target.is_dir() else "not a regular file"
            raise ParameterError(f"{path}: cannot be written: it is {what}")
        with _replacing(target) as file:
            yield file
    except FileNotFoundError:
        raise ParameterError(f"{path}: cannot be written: no folder {target.parent}") from None
    except OSError as error:
        raise CliquefoldError(f"{path}: cannot be written: {error.strerror or error}") from None


def write_atomically(path: Path, data: bytes) -> None:
    """Leaves an `OSError` to the caller, who knows what a failure means for the run."""
    with _replacing(path) as file:
        file.write(data)


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    # Not tempfile, whose files only their owner can read.
    partial = path.with_name(f".{path.name[:50]}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as file:
            with suppress(OSError):  # a new file, or a file system without modes
                shutil.copymode(path, partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()
