"""The members of a .cfold zip: bytes that are raw or packed in pieces, and the manifest's fields.

Any fault is a `ValueError`. The zip itself compresses nothing, and a packed member declares its
size, so no memory is taken on the word of a stream.
"""

import zipfile
import zlib
from typing import Any

import numpy as np

from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.threads import map_items

MANIFEST = "cliquefold.json"
_PIECE = 1 << 18  # packed alone, so that threads share the work
_TRIAL = 1 << 15
_MOST_INFLATION = 1040  # that deflate can reach


def field(record: Any, key: str, expected: type) -> Any:
    if not isinstance(record, dict) or type(record.get(key)) is not expected:
        raise ValueError(f"{key!r} in {MANIFEST} is missing or is no {expected.__name__}")
    return record[key]


def sizes_field(record: Any, key: str, count: int | None = None) -> list[int]:
    sizes = field(record, key, list)
    if count not in (None, len(sizes)) or not all(type(n) is int and n >= 0 for n in sizes):
        raise ValueError(f"{sizes!r:.50} is not a {key} of {count or 'whole'} sizes")
    return sizes


def find_member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    try:
        info = archive.getinfo(name)
    except KeyError:
        raise ValueError(f"{name} is missing") from None
    if info.compress_type != zipfile.ZIP_STORED or info.file_size != info.compress_size:
        raise ValueError(f"{name} is compressed; members must be stored as they are (zip -0)")
    return info


def read_raw(archive: zipfile.ZipFile, info: zipfile.ZipInfo, out: Array) -> None:
    with archive.open(info) as member:
        for piece in _pieces(out):
            if len(data := member.read(len(piece))) != len(piece):
                raise ValueError(f"{info.filename} ends early")
            piece[:] = np.frombuffer(data, np.uint8)


def pack(streams: list[Array]) -> tuple[dict[str, list[int]], bytes]:
    """What the manifest says of these streams of bytes, and the member that holds them."""
    pieces = [piece for stream in streams for piece in _pieces(stream)]
    packed = map_items(_deflate, pieces, 30 * sum(map(len, pieces)))
    return {"streams": list(map(len, streams)), "pieces": list(map(len, packed))}, b"".join(packed)


def unpack(archive: zipfile.ZipFile, name: str, entry: Any) -> Array:
    """The streams of a packed member, end to end."""
    sizes, lengths = sizes_field(entry, "streams"), sizes_field(entry, "pieces")
    info, total = find_member(archive, name), sum(sizes)
    if sum(lengths) != info.file_size or total > _MOST_INFLATION * info.file_size:
        raise ValueError(f"{name} has {info.file_size:,} bytes, which is not what is declared")
    require_memory(info.file_size + total, f"unpacking {name}")
    out, data = np.empty(total, np.uint8), memoryview(archive.read(info))
    pieces = [piece for part in np.split(out, np.cumsum(sizes)) for piece in _pieces(part)]
    if len(pieces) != len(lengths):
        raise ValueError(f"{name} has {len(lengths):,} pieces, and needs {len(pieces):,}")
    starts = np.cumsum([0, *lengths]).tolist()

    def inflate(i: int) -> None:
        inflater = zlib.decompressobj()
        piece = inflater.decompress(data[starts[i] : starts[i + 1]], len(pieces[i]) + 1)
        if len(piece) != len(pieces[i]) or not inflater.eof or inflater.unused_data:
            raise ValueError(f"a piece of {name} does not unpack to the size that is declared")
        pieces[i][:] = np.frombuffer(piece, np.uint8)

    map_items(inflate, range(len(pieces)), 2 * total)
    return out


def _pieces(stream: Array) -> list[Array]:
    return [stream[start : start + _PIECE] for start in range(0, len(stream), _PIECE)]


def _deflate(piece: Array) -> bytes:
    """Where gaps do not repeat, a search for repeats is slow and costs bytes."""

    def by(strategy: int, data: Array) -> bytes:
        deflater = zlib.compressobj(6, zlib.DEFLATED, zlib.MAX_WBITS, 9, strategy)
        return deflater.compress(data.data) + deflater.flush()

    sample = piece[max(0, len(piece) - _TRIAL) // 2 :][:_TRIAL]
    trials = {each: by(each, sample) for each in (zlib.Z_HUFFMAN_ONLY, zlib.Z_FILTERED, 0)}
    best = min(trials, key=lambda strategy: len(trials[strategy]))
    return trials[best] if len(sample) == len(piece) else by(best, piece)
