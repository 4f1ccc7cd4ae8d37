import bz2
import gzip
import io
import lzma
import tarfile
import tracemalloc
import zipfile

import pytest

from cliquefold.kernels.errors import FormatError, ParameterError, TooLargeError
from tests.generators.files.inspection import labelled_arcs, notes

EDGE, OTHER = b"1 2\n", b"8 9\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def tarred(members, mode="w:gz"):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode=mode) as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return stream.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zip": lambda data: zipped({"g": data}),
    "zip of bz2": lambda data: zipped({"g": data}, zipfile.ZIP_BZIP2),
    "tar.bz2": lambda data: tarred({"g": data}, "w:bz2"),
    "gz in tar": lambda data: tarred({"g.gz": gzip.compress(data)}, "w"),
}
each_container = pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)


@each_container
def test_containers_are_known_by_their_content(read, pack):
    assert labelled_arcs(read(pack(EDGE))) == {(1, 2)}


@each_container
def test_a_cut_off_download(read, pack):
    packed = pack(b"".join(b"%d %d\n" % (i, i * i) for i in range(5000)))
    with pytest.raises(FormatError, match="cut short"):
        read(packed[: len(packed) // 2])


@each_container
def test_unpacking_stops_at_the_limit(read, pack):
    packed = pack(bytes(16 << 20))
    tracemalloc.start()
    try:
        with pytest.raises(TooLargeError, match="max_bytes="):
            read(packed, max_bytes=1 << 20)
        assert tracemalloc.get_traced_memory()[1] < 8 << 20
    finally:
        tracemalloc.stop()


def test_the_default_limit_stops_a_terabyte(read):
    with pytest.raises(TooLargeError, match="limit"):
        read(gzip.compress(gzip.compress(bytes(1 << 24)) * 64) * 1024)


def test_endless_nesting(read):
    data = EDGE
    for _ in range(9):
        data = gzip.compress(data)
    with pytest.raises(FormatError, match="nested"):
        read(data)


@pytest.mark.parametrize(
    ("graph", "others"),
    [
        ("web/web.mtx", ["web/web_b.mtx", "web/web_coord.mtx", "web/web_nodename.txt"]),
        ("crime/out.crime", ["crime/README.crime", "crime/meta.crime", "crime/ent.crime.name"]),
        ("soc.edges", ["readme.html", "soc.node_labels"]),
        ("data/links.csv", ["__MACOSX/data/._links.csv", "data/.DS_Store", "LICENSE"]),
        ("git/git_edges.csv", ["git/git_target.csv", "git/git_features.json"]),
    ],
)
@pytest.mark.parametrize("pack", [zipped, tarred])
def test_the_graph_is_found_among_the_members(read, pack, graph, others):
    found = read(pack(dict.fromkeys(others, OTHER) | {graph: EDGE}))
    assert (labelled_arcs(found), found.provenance["member"]) == ({(1, 2)}, graph)


def test_a_choice_of_members_is_the_users(read):
    archive = zipped({"d/a.edges": OTHER, "d/b.edges": EDGE})
    with pytest.raises(FormatError, match=r"d/a\.edges, d/b\.edges.*member="):
        read(archive)
    assert labelled_arcs(read(archive, member="b.edges")) == {(1, 2)}
    with pytest.raises(ParameterError, match="unknown member"):
        read(archive, member="c.edges")
    assert "member=" in notes(read(zipped({"a.mtx": EDGE, "a_b.mtx": OTHER})))


def test_members_are_never_written(read, tmp_path):
    target = tmp_path / "escaped.edges"
    assert read(tarred({str(target): EDGE})).n_arcs == 1
    assert not target.exists()


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"cliquefold.json": b"{}", "indptr.npy": b""}, r"cliquefold\.load"),
        ({"[Content_Types].xml": b""}, "save the edges as CSV"),
        ({"README": b"hello"}, "no graph file"),
        ({"g.edges": b"1 2\n2 3\n4\n"}, r"graph:g\.edges, line 3"),
    ],
)
def test_zips_without_a_readable_graph(read, members, message):
    with pytest.raises(FormatError, match=message):
        read(zipped(members))
