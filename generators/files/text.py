"""From bytes to text, and from text to numbered lines. All decoding happens here."""

import codecs
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.errors import FormatError, ParameterError
from cliquefold.kernels.memory import require_memory

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_GROUPED_DIGITS = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}(?:[\xa0\u2009\u202f][0-9]{3})+(?!\w)")
_SNIFFED = 4096
_BLOCK_CHARACTERS = 1 << 20
_LONGEST_QUOTED_CELL_IN_LINES = 200


class Line(NamedTuple):
    """A line without its outer blanks, and the offsets at which it and the next one start."""

    number: int
    text: str
    start: int
    end: int


class Block(NamedTuple):
    """Whole lines of a file, few enough to be gone through one by one to find a fault."""

    first_line: int
    text: str

    def numbered(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.split("\n"), self.first_line)

    def without_comments(self, marks: str) -> "Block":
        """Comment lines become blank, so that every line keeps its number."""
        if not any(mark in self.text for mark in marks):
            return self
        comment = rf"(?m)^[^\S\n]*[{re.escape(marks)}].*"
        return self._replace(text=re.sub(comment, "", self.text))


@dataclass(frozen=True)
class Text:
    """A decoded file, and the name under which its faults are reported."""

    name: str
    content: str
    ascii: bytes | None = field(default=None, repr=False)  # the same, if it was read so

    @cached_property
    def n_line_ends(self) -> int:
        if self.ascii is None:
            return self.content.count("\n")
        return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in _pieces(self.ascii))

    def error(self, line: int | None, cause: str) -> FormatError:
        return FormatError(f"{self.name}{f', line {line}' if line else ''}: {cause}")

    def normalised(self) -> "Text":
        """Names that look the same are the same: é as one character or two, no-break spaces."""
        if self.content.isascii():
            return self
        content, first = self.content, next(self.lines(comments="#%"), None)
        if first and re.search("[ \t,;|:]", first.text):  # else those spaces are the delimiter
            content = _GROUPED_DIGITS.sub(lambda found: re.sub(r"\D", "", found[0]), content)
        return Text(self.name, normal_name(content))

    def line_at(self, offset: int) -> int:
        return self.content.count("\n", 0, offset) + 1

    def lines(self, start: int = 0, comments: str = "") -> Iterator[Line]:
        """The lines from offset `start` that are neither blank nor comments."""
        number, counted = 1, 0
        for match in re.compile(rf"(?m)^[^\S\n]*[^\s{re.escape(comments)}].*").finditer(
            self.content, start
        ):
            number += self.content.count("\n", counted, match.start())
            counted = match.start()
            yield Line(number, match[0].strip(), match.start(), match.end() + 1)

    def blocks(self, start: int, quoted: bool = False) -> Iterator[Block]:
        """Everything from offset `start`. With `quoted`, no block ends inside quotes."""
        number = self.line_at(start)
        while start < len(self.content):
            end = self._end_of_line(start + _BLOCK_CHARACTERS)
            if quoted and self.content.count('"', start, end) % 2:
                end = self._end_of_quotes(end)
            # One endless line would otherwise become millions of Python objects.
            require_memory(40 * (end - start), f"{self.name}, line {number}: so long a line")
            block = Block(number, self.content[start:end].removesuffix("\n"))
            yield block
            number, start = number + block.text.count("\n") + 1, end

    def _end_of_line(self, offset: int) -> int:
        return self.content.find("\n", offset) + 1 or len(self.content)

    def _end_of_quotes(self, offset: int) -> int:
        end = offset
        for _ in range(_LONGEST_QUOTED_CELL_IN_LINES):
            end = self._end_of_line(end)
            if self.content.count('"', offset, end) % 2:
                return end
        return offset


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """The text of a file, with `\\n` line ends and no byte-order mark, however it was saved."""
    return decode(read_bytes(path), str(path), encoding, notes=[]).content


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a regular file."""
    try:
        file = Path(path).expanduser()
        size = file.stat().st_size
        if file.is_file():
            require_memory(3 * size, f"reading {path}")
            return file.read_bytes()
    except FileNotFoundError:
        raise ParameterError(f"{path}: no such file") from None
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ParameterError(f"{path}: cannot be read: {cause}") from None
    raise ParameterError(f"{path}: is {'a folder, ' if file.is_dir() else ''}not a regular file")


def read_stream(source: Any) -> bytes:
    """All that is left in an open file, or on standard input for "-"."""
    stream = getattr(sys.stdin, "buffer", sys.stdin) if isinstance(source, str) else source
    pieces, size = [], 0
    try:
        while piece := stream.read(_BLOCK_CHARACTERS << 4):
            pieces.append(
                piece.encode("utf-8", "surrogateescape") if isinstance(piece, str) else piece
            )
            require_memory(3 * (size := size + len(piece)), "reading an open file")
    except (OSError, ValueError, AttributeError) as error:
        raise ParameterError(f"the open file cannot be read: {error}") from None
    return b"".join(pieces)


def decode(data: bytes, name: str, encoding: str | None, notes: list[str]) -> Text:
    """Decode as `encoding`, else as the bytes mark, else as UTF-8, else as Windows-1252."""
    known = encoding or _marked_encoding(data)
    if not known and b"\r" in data and _has_only_crlf(data):
        data = data.replace(b"\r", b"")  # several times quicker than replacing two characters
    try:
        content = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        if known:
            line = data[: error.start].decode(known, "replace").count("\n") + 1
            raise FormatError(
                f"{name}, line {line}: not valid {known} ({error.reason}); "
                "name the right encoding with encoding="
            ) from None
        content = _decode_legacy(data)
        notes.append("what is not UTF-8 was read as Windows-1252 (encoding= names another)")
    except (LookupError, TypeError, ValueError):
        raise ParameterError(f"unknown text encoding {encoding!r}") from None

    # Files joined with `cat` have marks in the middle; DOS editors end a file with Ctrl-Z.
    content = content.replace("\ufeff", "").rstrip("\x1a")
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    unchanged = content.isascii() and len(content) == len(data) and b"\r" not in data
    text = Text(name, content, data if unchanged and not known else None)
    control = _CONTROL.search(content, 0, _SNIFFED)
    if (offset := control.start() if control else content.find("\0")) >= 0:
        raise text.error(
            text.line_at(offset), f"binary data ({content[offset]!r}) where text was expected"
        )
    if "\x1b" in content and (offset := content.find("\x1b[")) >= 0:
        raise text.error(
            text.line_at(offset), "terminal colour codes; save the output again without them"
        )
    return text


def decode_opening(data: bytes, name: str) -> Text:
    """The start of any file, well enough to tell its format."""
    content = data.decode(_marked_encoding(data) or "utf-8", "replace")
    return Text(name, content.replace("\ufeff", "").replace("\r", "\n"))


def normal_name(name: str) -> str:
    return unicodedata.normalize("NFC", name).replace("\xa0", " ").replace("\u202f", " ")


def is_binary(opening: Text) -> bool:
    return _CONTROL.search(opening.content) is not None


def quote(value: str) -> str:
    """`value` as it is shown in a message."""
    return repr(value if len(value) <= 50 else value[:47] + "...")


def _pieces(data: bytes | memoryview) -> list[np.ndarray]:
    """For NumPy, which compares bytes ten times as quickly as Python counts them."""
    cuts = range(_BLOCK_CHARACTERS, len(data), _BLOCK_CHARACTERS)
    return np.split(np.frombuffer(data, np.uint8), cuts)


def _has_only_crlf(data: bytes) -> bool:
    pairs = zip(_pieces(memoryview(data)[:-1]), _pieces(memoryview(data)[1:]), strict=True)
    return not any(((byte == ord("\r")) & (after != ord("\n"))).any() for byte, after in pairs)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    even, odd = data[0:_SNIFFED:2].count(0), data[1:_SNIFFED:2].count(0)
    if max(even, odd) > min(len(data), _SNIFFED) / 8 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(data: bytes) -> str:
    """Windows-1252; in a file that is mostly UTF-8, only for the bytes that are not."""
    # The five bytes that Windows-1252 leaves undefined keep their value, so ids stay distinct.
    code_page = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]
    valid = data.decode("utf-8", "ignore")
    strays = len(data) - len(valid.encode())
    if strays > len(valid) - len(valid.encode("ascii", "ignore")):
        return codecs.charmap_decode(data, "strict", dict(enumerate(code_page)))[0]
    escaped = data.decode("utf-8", "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda byte: code_page[ord(byte[0]) - 0xDC00], escaped)
