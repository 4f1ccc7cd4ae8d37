import gzip
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.generators.storage import is_stored
from cliquefold.kernels.graphs.hubs import checks
from tests.strategies import cases, every_form, graph_of, random_hubs, random_switches

FORMAT_1 = Path(__file__).parents[2] / "release" / "19fbb83" / "graphs"


def hub_graph(lists, shape):
    indptr = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return cf.HubGraph(indptr, np.concatenate(lists).astype(np.int32), shape, "bipartite")


def edited(path, compression=zipfile.ZIP_STORED, source=FORMAT_1 / "hubs.cfold", **changes):
    with zipfile.ZipFile(source) as old:
        members = {name: old.read(name) for name in old.namelist()}
    members["cliquefold.json"] = json.dumps(json.loads(members["cliquefold.json"]) | changes)
    with zipfile.ZipFile(path, "w", compression) as new:
        for name, data in members.items():
            new.writestr(name, data)
    return path


@given(cases(sizes=(0, 1, 3, 21, 65)), st.booleans())
def test_every_representation_comes_back(tmp_path_factory, case, packed):
    path = tmp_path_factory.getbasetemp() / "round-trip.cfold"
    for form in every_form(*case):
        assert cf.save(form, path, packed=packed) == []
        back = cf.load(path)
        assert (type(back), back.shape, back.kind) == (type(form), form.shape, form.kind)
        for name in form.array_names:
            assert np.array_equal(getattr(back, name), getattr(form, name))
            assert getattr(back, name).flags.writeable


def test_labels_provenance_and_trace_come_back(tmp_path):
    graph = cf.gnp(64, 0.9, seed=1)
    names = ["é\n", (1, ("a", 2)), 2**70, *map(str, range(61))]
    graph.labels = np.arange(64) * 7, np.fromiter(names, object)
    stored = cf.compress(graph, "cpgc")
    cf.save(stored, tmp_path / "g.cfold")
    back = cf.load(tmp_path / "g.cfold")
    assert [side.tolist() for side in back.labels] == [side.tolist() for side in graph.labels]
    assert back.provenance == stored.provenance
    assert len(back.trace.k) > 0
    np.testing.assert_equal(vars(back.trace), vars(stored.trace))


@pytest.mark.parametrize("packed", [False, True])
def test_a_changed_byte_or_a_cut_is_an_error_or_harmless(tmp_path, packed):
    original, path = cf.load(FORMAT_1 / "hubs.cfold"), tmp_path / "g.cfold"
    cf.save(original, path, packed=packed)
    whole = path.read_bytes()
    for at in range(len(whole)):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0x81]) + whole[at + 1 :])
        try:
            graph = cf.load(path)
        except cf.CliquefoldError:
            continue
        assert np.array_equal(graph.indices, original.indices)
    path.write_bytes(whole[:-30])
    assert is_stored(path)
    with pytest.raises(cf.CliquefoldError, match="cut short"):
        cf.load(path)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": 4}, "upgrade"),
        ({"representation": "tree"}, "unknown representation"),
        ({"shape": [10**12, 10**12]}, "limit"),
        ({"shape": [12, True]}, "not a shape"),
        ({"kind": "mixed"}, "unknown kind"),
        ({"provenance": {"notes": 1}}, "notes"),
        ({"arrays": {"indptr": {"dtype": "object", "shape": [1]}}}, "dtype"),
        ({"arrays": {"indptr": {"dtype": "int64", "shape": [10**15]}}}, "bytes"),
        ({"compression": zipfile.ZIP_DEFLATED}, "compressed"),
    ],
)
def test_a_false_manifest_is_refused(tmp_path, changes, cause):
    with pytest.raises(cf.CliquefoldError, match=rf"g\.cfold: .*{cause}"):
        cf.load(edited(tmp_path / "g.cfold", **changes))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"shape": [40, 10**12]}, "cannot hold"),
        ({"shape": [10**9, 10**9], "streams": [10**9, 0, 10**9, 0, 10**9, 0, 0, 0]}, "declared"),
        ({"pieces": [1]}, "declared"),
        ({"rising": False}, "lists|unsorted"),
        ({"halved": True}, "triangle"),
    ],
)
def test_false_streams_are_refused(tmp_path, changes, cause):
    cf.save(cf.gnp(40, 0.5, kind="directed"), path := tmp_path / "g.cfold")
    with zipfile.ZipFile(path) as archive:
        lists = json.loads(archive.read("cliquefold.json"))["lists"]
    with pytest.raises(cf.CliquefoldError, match=cause):
        cf.load(edited(path, source=path, lists=lists | changes))


def test_a_stored_graph_is_smaller_than_its_gzipped_edges(tmp_path):
    graph = cf.generate("power-law", n=30_000, kind="undirected", seed=1)
    cf.write_graph(graph, tmp_path / "g.txt")
    edges = gzip.compress((tmp_path / "g.txt").read_bytes())
    cf.save(graph, tmp_path / "g.cfold")
    assert (tmp_path / "g.cfold").stat().st_size < len(edges)
    cf.verify(cf.load(tmp_path / "g.cfold"), graph)


@pytest.mark.parametrize("cols", [8, 10_000], ids=["bits", "lists"])
@pytest.mark.parametrize("band_bytes", [1, 1 << 20])
def test_a_second_path_is_found_in_any_band(tmp_path, monkeypatch, cols, band_bytes):
    monkeypatch.setattr(checks, "_BAND_BYTES", band_bytes)
    path, lists = tmp_path / "g.cfold", [[cols]] * 2999
    cf.save(hub_graph([*lists, [cols, 7], range(7)], (3000, cols)), path)
    assert cf.load(path).n_arcs == 21_001
    cf.save(hub_graph([*lists, [cols, 6], range(7)], (3000, cols)), path)
    with pytest.raises(cf.CliquefoldError, match=r"row 2999 .*more than one path"):
        cf.load(path)


def test_cycles_and_boundless_expansion_are_refused(tmp_path):
    cf.save(hub_graph([[2], [0, 3], [2]], (1, 2)), tmp_path / "g.cfold")
    with pytest.raises(cf.CliquefoldError, match="cycle"):
        cf.load(tmp_path / "g.cfold")
    n = 10**6
    indptr, indices = np.r_[: n + 1, 2 * n], np.r_[np.full(n, n), :n].astype(np.int32)
    cf.save(cf.HubGraph(indptr, indices, (n, n), "bipartite"), tmp_path / "g.cfold")
    with pytest.raises(cf.CliquefoldError, match="expands to"):
        cf.load(tmp_path / "g.cfold")


def test_an_undirected_graph_must_be_symmetric(tmp_path):
    cycle = np.roll(np.eye(5, dtype=bool), 1, axis=0)
    plain = graph_of(cycle, "directed")
    others = random_hubs(cycle, "directed"), random_switches(cycle, "directed")
    for form in plain, plain.to_bits(), *others:
        form.kind = "undirected"
        cf.save(form, tmp_path / "g.cfold")
        with pytest.raises(cf.CliquefoldError, match="lacks its reverse"):
            cf.load(tmp_path / "g.cfold")


def test_other_files_are_not_stored_graphs(tmp_path):
    for name in "g.mtx", "g.npz", "g.csv.gz":
        cf.write_graph(graph_of(np.eye(3)), tmp_path / name)
    for path in *tmp_path.iterdir(), tmp_path, tmp_path / "absent", "\0":
        assert not is_stored(path)
        with pytest.raises(cf.CliquefoldError):
            cf.load(path)


@pytest.mark.parametrize("name", ["g.npz", "g.CSV", "g.cfold.gz"])
def test_a_suffix_of_another_format_is_refused(tmp_path, name):
    with pytest.raises(cf.CliquefoldError, match="a stored graph is no"):
        cf.save(cf.gnp(4), tmp_path / name)
    assert not list(tmp_path.iterdir())
