"""gz, bz2, xz, zst, zip and tar, opened in memory. Nothing is ever written to disk."""

import bz2
import copy
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO

from cliquefold.generators.files.arcs import counted, require_package
from cliquefold.generators.files.text import read_bytes
from cliquefold.kernels.errors import (
    CliquefoldError,
    FormatError,
    ParameterError,
    TooLargeError,
    unknown_name,
)
from cliquefold.kernels.memory import available_memory, format_bytes


class _Zstd(io.RawIOBase):
    """The library's own stream does not notice a file that is cut short."""

    def __init__(self, source: BinaryIO) -> None:
        require_package("zstandard", "zstd", "a .zst file")
        import zstandard

        self._source, self._library, self._frame = source, zstandard, None
        self._left = b""

    def read(self, size: int = -1) -> bytes:
        """The next piece, of any size. Small steps bound what one can unpack to."""
        while packed := self._left or self._source.read(_ZSTD_STEP):
            frame: Any = self._frame or self._library.ZstdDecompressor().decompressobj()
            try:
                piece = frame.decompress(packed)
            except self._library.ZstdError as error:
                raise ValueError(error) from None
            self._frame, self._left = (None, frame.unused_data) if frame.eof else (frame, b"")
            if piece:
                return piece
        if self._frame:
            raise EOFError("it ends within a frame")
        return b""


_ZSTD_STEP = 1 << 10
_STREAMS: dict[bytes, Callable[[BinaryIO], Any]] = {
    rb"\x1f\x8b\x08": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"\x28\xb5\x2f\xfd": _Zstd,
}
DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    RuntimeError,  # zip: a password, or an unknown compression method
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)
_DEEPEST_NESTING = 5
_MOST_MEMBERS = 100_000
_ALWAYS_UNPACKED = 128 << 20
_LARGEST_EXPANSION = 200  # edge lists pack 3 to 10 times
_COPIES_IN_MEMORY = 4  # the bytes, the text, and the arrays parsed from it
_READ_SIZE = 1 << 14  # zipfile inflates all that it reads at once, so it gets little

_NO_GRAPH = re.compile(
    r"(^|/)(__MACOSX/|\.[^/]*$|(readme|licen[cs]e|copying)(\.txt)?$)"
    r"|\.(html?|md|rst|pdf|png|jpe?g|bib|cff)$",
    re.IGNORECASE,
)
# These are passed over unless nothing else is left, or their suffix is a graph's or a table's.
_SELDOM_A_GRAPH = re.compile(
    r"(^|/)((readme|copying)(?![a-z])|(licen[cs]e|citation|meta|ent|rel)\.)[^/]*$"
    r"|(^|/)(licen[cs]e|citation)([-_ ](mit|apache|bsd|l?gpl|cc|info|notice)[^/]*)?$"
    r"|[._-]readme[^/]*$",
    re.IGNORECASE,
)
_TABLE = re.compile(r"\.(csv|tsv)(\.(gz|bz2|xz|zst))?$", re.IGNORECASE)
_GRAPH = re.compile(
    r"(^|/)(out\.|hyperedges-)[^/]+$|(\.(mtx|graph(-txt)?|metis|clq|col|gr|dimacs|npz|hgr|adjlist"
    r"|sif|graphml|gml|net|parquet|feather|xlsx)"
    r"|(edges|edgelist|-simplices)(\.(csv|tsv|txt))?)"
    r"(\.(gz|bz2|xz|zst))?$",
    re.IGNORECASE,
)


@dataclass
class Payload:
    """What is left once every container is opened."""

    name: str  # for messages: the path, then each member on the way
    data: bytes
    limit: int  # the most bytes that one container may unpack to
    members: list[str] = field(default_factory=list)
    folders: tuple[str, ...] = ()  # of a part, below the table's own folder

    @property
    def file_name(self) -> str:
        name = PurePosixPath(self.members[-1]).name if self.members else Path(self.name).name
        return re.sub(r"(?i)(\.(gz|bz2|xz|zst))+$", "", name)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.file_name).suffix.lower()

    def drain(self, stream: Any) -> bytes:
        """All of `stream`, unless that is more than the limit."""
        unpacked = io.BytesIO()
        with stream:
            while piece := stream.read(_READ_SIZE):
                if unpacked.tell() + len(piece) > self.limit:
                    raise TooLargeError(
                        f"{self.name}: unpacks to more than the limit of "
                        f"{format_bytes(self.limit)} (max_bytes= raises it, memory allowing)"
                    )
                unpacked.write(piece)
        return unpacked.getvalue()

    def read_zip_member(self, archive: zipfile.ZipFile, name: str) -> bytes:
        info = archive.getinfo(name)
        if info.compress_type != zipfile.ZIP_BZIP2:
            return self.drain(archive.open(name))
        # zipfile would inflate even one small read of bzip2 to gigabytes: take the raw stream,
        # which has checksums of its own.
        raw = copy.copy(info)
        raw.compress_type, raw.file_size = zipfile.ZIP_STORED, info.compress_size
        del raw.CRC
        return self.drain(bz2.open(io.BytesIO(self.drain(archive.open(raw)))))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(data: bytes) -> bool:
    with suppress(*DAMAGE):
        return is_zip(data) and "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    return False


def peek(path: Path, count: int) -> bytes:
    """The first bytes of a file, through gz, bz2 or xz."""
    with path.open("rb") as file:
        opening = file.read(count)
        for magic, open_stream in _STREAMS.items():
            if re.match(magic, opening):
                file.seek(0)
                with open_stream(file) as stream:
                    return stream.read(count)
    return opening


def unpack(
    name: str, data: bytes, member: str | None, max_bytes: int | None, notes: list[str]
) -> Payload:
    """Open containers until a graph file is left. A zip of arrays (.npz) is such a file."""
    limit = max_bytes or max(_ALWAYS_UNPACKED, _LARGEST_EXPANSION * len(data))
    payload = Payload(name, data, min(limit, available_memory() // _COPIES_IN_MEMORY))
    for _ in range(_DEEPEST_NESTING + 1):
        try:
            if not _open_one(payload, None if payload.members else member, notes):
                break
        except CliquefoldError:
            raise
        except DAMAGE as error:
            raise FormatError(
                f"{payload.name}: cannot be unpacked; is it damaged or cut short? ({error})"
            ) from None
    else:
        raise FormatError(f"{name}: containers are nested more than {_DEEPEST_NESTING} deep")
    if member is not None and not payload.members and not is_workbook(payload.data):
        raise ParameterError(f"{name}: member= was given, but this is no zip or tar of graph files")
    return payload


def open_beside(path: str, members: list[str], max_bytes: int | None, name: str) -> Payload | None:
    """The file called `name`, packed or not, in the folder of `path` or of its member."""
    for candidate in (name + packing for packing in ("", ".gz", ".bz2", ".xz", ".zst")):
        if members:
            member = str(PurePosixPath(members[0]).with_name(candidate))
            with suppress(ParameterError):
                return unpack(path, read_bytes(path), member, max_bytes, [])
        elif (file := Path(path).expanduser().with_name(candidate)).is_file():
            return unpack(str(file), read_bytes(file), None, max_bytes, [])
    return None


def _open_one(payload: Payload, member: str | None, notes: list[str]) -> bool:
    source = io.BytesIO(payload.data)
    for magic, open_stream in _STREAMS.items():
        if re.match(magic, payload.data):
            payload.data = payload.drain(open_stream(source))
            return True
    if is_zip(payload.data):
        with zipfile.ZipFile(source) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
            if "xl/workbook.xml" in names:
                if sum(info.file_size for info in archive.infolist()) > payload.limit:
                    raise TooLargeError(f"{payload.name}: unpacks to more than max_bytes= allows")
                return False
            _refuse_other_zips(payload.name, names)
            if names and all(name.endswith(".npy") for name in names):
                return False
            chosen = _choose_member(payload.name, names, member, notes)
            payload.data = payload.read_zip_member(archive, chosen)
    elif payload.data[257:263] in (b"ustar\0", b"ustar "):
        with tarfile.open(fileobj=source, mode="r:") as tar:
            files = _regular_files(payload.name, tar)
            chosen = _choose_member(payload.name, list(files), member, notes)
            payload.data = payload.drain(tar.extractfile(files[chosen]))
    else:
        return False
    payload.members.append(chosen)
    payload.name += f":{chosen}"
    return True


def _regular_files(name: str, tar: Iterable[tarfile.TarInfo]) -> dict[str, tarfile.TarInfo]:
    files = {}
    for count, info in enumerate(tar):
        if count == _MOST_MEMBERS:
            raise TooLargeError(f"{name}: more than the limit of {_MOST_MEMBERS:,} members")
        if info.isfile():  # links are not followed
            files[info.name.removeprefix("./")] = info
    return files


def _refuse_other_zips(name: str, names: list[str]) -> None:
    if "cliquefold.json" in names:
        raise FormatError(
            f"{name}: this is a stored compressed graph; open it with cliquefold.load"
        )
    if "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= set(names):
        raise FormatError(
            f"{name}: this is a document, and no xlsx workbook; save the edges as CSV"
        )


def _choose_member(archive: str, names: list[str], member: str | None, notes: list[str]) -> str:
    if member is not None:
        found = [member] if member in names else [n for n in names if n.endswith(f"/{member}")]
        if not found:
            raise ParameterError(f"{archive}: {unknown_name('member', member, names[:30])}")
        return _only(archive, found)

    files = [name for name in names if not _NO_GRAPH.search(name)]
    if not files:
        raise FormatError(f"{archive}: the archive holds no graph file (member= names one)")
    likely = [
        n for n in files if _GRAPH.search(n) or _TABLE.search(n) or not _SELDOM_A_GRAPH.search(n)
    ]
    files = likely or files
    graphs = [name for name in files if _GRAPH.search(name)]
    # SuiteSparse keeps Name/Name.mtx beside Name_b.mtx, Name_coord.mtx and the like.
    shortest = min(graphs, key=len, default="")
    stem = shortest.removesuffix(".mtx")
    if stem != shortest and all(name.startswith(f"{stem}_") or name == shortest for name in graphs):
        graphs = [shortest]
    chosen = _only(archive, graphs or files)
    if len(files) > 1:
        others = counted(len(files) - 1, "other file")
        notes.append(f"read {chosen} and left {others} of the archive (member= picks another)")
    return chosen


def _only(archive: str, names: list[str]) -> str:
    if len(names) > 1:
        shown = ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
        raise FormatError(
            f"{archive}: {len(names)} members could be the graph ({shown}); pick one with member="
        )
    return names[0]
