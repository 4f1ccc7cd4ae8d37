"""Where the public collections keep a graph, and what its files are called."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from cliquefold.kernels.errors import ParameterError, unknown_name

# A part goes into a path and a URL as it is, so it has no separator, escape or leading dot.
_PART = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.+@-]{0,99}")
_DEEPEST_SNAP_PATH = 4
_SNAP_ENDING = re.compile(r"\.(txt|csv|tsv)(\.gz)?$")


@dataclass(frozen=True)
class Collection:
    """In the patterns, `{path}` is all that follows the colon and `{name}` its last part."""

    form: str
    site: str
    archive: str
    unpacked: tuple[str, ...]
    credit: str
    member: str | None = None  # otherwise `read_graph` finds the one graph in the archive
    beside: str | None = None  # a second file that the graph needs; then neither is an archive


COLLECTIONS = {
    "suitesparse": Collection(
        "Group/Name",
        "https://sparse.tamu.edu",
        "MM/{path}.tar.gz",
        ("{name}.mtx",),
        "SuiteSparse: Davis & Hu, ACM TOMS 38(1), 2011; Kolodziej et al., JOSS 4(35), 2019",
        member="{name}/{name}.mtx",
    ),
    "snap": Collection(
        "name", "https://snap.stanford.edu", "data/{path}.txt.gz", ("{name}.txt",), "SNAP"
    ),
    "konect": Collection(
        "name",
        "http://konect.cc",
        "files/download.tsv.{path}.tar.bz2",
        ("out.{name}", "{name}/out.*", "out.{name}_*"),
        "KONECT",
    ),
    "law": Collection(
        "name",
        "http://data.law.di.unimi.it",
        "webdata/{name}/{name}.graph",
        ("{name}.graph-txt", "{name}.graph-txt.gz"),
        "Laboratory for Web Algorithmics, Milan: Boldi & Vigna, WWW 2004",
        beside="{name}.properties",
    ),
    "netrepo": Collection(
        "category/name",
        "https://nrvis.com",
        "download/data/{path}.zip",
        ("{name}.mtx", "{name}.edges"),
        "Network Repository: Rossi & Ahmed, AAAI 2015",
    ),
}
# Only the catalogue names these, with their checksums.
_COPIES = Collection("", "https://raw.githubusercontent.com", "{path}", (), "")


@dataclass(frozen=True)
class Address:
    prefix: str
    path: str
    checksums: tuple[tuple[str, str], ...] = ()  # of a copy: each file's name and SHA-256

    @classmethod
    def parse(cls, text: str) -> "Address":
        prefix, _, path = text.partition(":")
        if (prefix := prefix.lower()) not in COLLECTIONS:
            raise unknown_name("collection", prefix, COLLECTIONS)
        form, parts = COLLECTIONS[prefix].form, path.split("/")
        depths = range(1, _DEEPEST_SNAP_PATH + 1) if prefix == "snap" else [len(form.split("/"))]
        if len(parts) not in depths or not all(map(_PART.fullmatch, parts)):
            raise ParameterError(
                f"{text!r} does not have the form {prefix}:{form}, where each part starts with a "
                "letter or a digit and goes on with those or . _ + @ -"
            )
        if prefix == "snap" and (ending := _SNAP_ENDING.search(path)):
            path = path[: ending.start()] + ("" if ending[1] == "txt" else f".{ending[1]}")
        return cls(prefix, path)

    @property
    def collection(self) -> Collection:
        return _COPIES if self.checksums else COLLECTIONS[self.prefix]

    @property
    def archive_name(self) -> str:
        return PurePosixPath(self._fill(self.collection.archive)).name

    @property
    def cache_path(self) -> PurePosixPath:
        return PurePosixPath(self.prefix, self.path).with_name(self.archive_name)

    @property
    def unpacked_names(self) -> list[str]:
        return [self._fill(pattern) for pattern in self.collection.unpacked]

    @property
    def member(self) -> str | None:
        return self.collection.member and self._fill(self.collection.member)

    @property
    def file_names(self) -> list[str]:
        """What a download fetches; the graph's own file comes last."""
        if self.checksums:
            return [name for name, _ in self.checksums]
        beside = self.collection.beside
        return [self._fill(beside), self.archive_name] if beside else [self.archive_name]

    def url(self, mirror: str | None = None, file_name: str | None = None) -> str:
        site = mirror.rstrip("/") if mirror else self.collection.site
        path = PurePosixPath(self._fill(self.collection.archive))
        return f"{site}/{path.with_name(file_name or path.name)}"

    def _fill(self, pattern: str) -> str:
        if self.prefix == "snap" and _SNAP_ENDING.search(self.path):
            pattern = pattern.replace(".txt", "")
        return pattern.format(path=self.path, name=self.path.rpartition("/")[2])

    def __str__(self) -> str:
        return f"{self.prefix}:{self.path}"
