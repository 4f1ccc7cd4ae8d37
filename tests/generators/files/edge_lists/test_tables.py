"""The rule for tables, on made-up ones of each kind, and the forms in which tables come."""

import io
import json
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest

import cliquefold as cf
from tests.generators.files.inspection import labelled_arcs, notes


def made_up(rows, seed):
    random = np.random.default_rng(seed)
    n = 10 + rows // 8
    words = np.array(["".join(random.choice(list("bcdfgaeiou"), 7)) for _ in range(2 * n)])
    u, v, item = random.integers(n, size=(3, rows))
    return {
        "row": np.arange(1, rows + 1),
        "u": u + 1,
        "v": v + 1,
        "sorted": np.sort(u) + 1,
        "item": item + 5 * n,
        "who": words[u],
        "whom": words[v],
        "thing": words[n + item],
        "time": 10**6 + np.sort(random.integers(10**5, size=rows)),
        "day": [f"2021-03-{1 + i % 28:02}" for i in range(rows)],
        "stars": random.integers(1, 6, rows),
        "amount": random.integers(1, n, rows),
        "share": random.random(rows).round(4) + 0.00001,
        "verb": random.choice(["likes", "knows"], rows),
        "child": np.arange(2, rows + 2),
        "parent": random.integers(1, np.arange(2, rows + 2)),
    }


@pytest.mark.parametrize(
    ("columns", "header", "ends"),
    [
        ("u v stars", "", "u v"),
        ("sorted v amount", "", "sorted v"),
        ("u item stars time", "", "u item"),
        ("who whom amount", "", "who whom"),
        ("who thing stars", "", "who thing"),
        ("child parent stars", "", "child parent"),
        ("child parent time", "id,boss,salary", "child parent"),
        ("time u v", "", "u v"),
        ("time who whom", "", "who whom"),
        ("day who whom", "", "who whom"),
        ("share u v", "", "u v"),
        ("row who whom", "", "who whom"),
        ("row u item stars", "review_id,reader_id,book_id,stars", "u item"),
        ("row u v", "id,a,b", "u v"),
        ("u who item thing", "nr,name,artikel,titel", "u item"),
        ("who verb whom", "", "who whom"),
        ("u v row time", "buyer,seller,start,end", "u v"),
    ],
)
@pytest.mark.parametrize("rows", [60, 3000])
def test_the_values_decide_for_files_and_frames(read, columns, header, ends, rows):
    for seed in range(3):
        values = made_up(rows, seed)
        frame = pd.DataFrame({place: values[name] for place, name in enumerate(columns.split())})
        frame.columns = header.split(",") if header else frame.columns
        expected = set(zip(*(values[name].tolist() for name in ends.split()), strict=True))
        for graph in read(frame.to_csv(index=False, header=bool(header))), cf.as_graph(frame):
            assert labelled_arcs(graph) == expected


PAIRS = "".join(f"n{'abcd'[i % 4]}x,m{'abcde'[i % 5]}y\n" for i in range(20))


@pytest.mark.parametrize(
    ("text", "advice", "arcs"),
    [
        ("club,person\n" + PAIRS, "a header .header=False", 20),
        ("Ann,Bob\n" + PAIRS.title(), "an edge .header=True", 21),
        ("p1,a; b\np2,b; c; a\np3,c\n", "split=';'", 3),
        ("aspirin treats pain\nquinine treats malaria\n", r"columns=\(0, 1\)", 2),
    ],
)
def test_two_readings_give_a_warning(read, text, advice, arcs):
    with pytest.warns(cf.GuessWarning, match=advice):
        assert read(text).n_arcs == arcs


def test_the_public_tables(shared):
    for name, case in json.loads((shared / "table-cases/expected.json").read_text()).items():
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error", cf.GuessWarning)
                graph = cf.read_graph(shared / "table-cases" / name, **case.get("options", {}))
        except (cf.GuessWarning, cf.CliquefoldError) as doubt:
            allowed = ["warn"] if isinstance(doubt, Warning) else ["warn", "refuse"]
            assert case.get("otherwise") in allowed, doubt
        else:
            assert sorted(list(map(str, arc)) for arc in labelled_arcs(graph)) == case["arcs"], name


@pytest.mark.parametrize(
    "text", [",from,to\n,a,b\n,b,c\n", "\ta\tb\n\tb\tc\n", ";;\n;a;b;1\n;b;c;\n"]
)
def test_an_empty_first_column(read, text):
    assert labelled_arcs(read(text)) == {("a", "b"), ("b", "c")}


def test_letter_case_is_kept_and_noted(read):
    assert "'Ann' and 'ann'" in notes(graph := read("Ann,bo\nbo,ann\n")) and graph.shape == (3, 3)


EXACT = pd.DataFrame({"source": ["007", "x", "NA"], "target": [2**53 - 1, 5, 5], "w": [1, None, 2]})
EXACT_ARCS = {("007", 2**53 - 1), ("x", 5), ("NA", 5)}


@pytest.mark.parametrize("name", ["t.parquet", "t.feather", "t.xlsx", "t.csv.zst"])
def test_typed_files_keep_their_ids_and_notice_damage(tmp_path, monkeypatch, name):
    path, suffix = tmp_path / name, name.split(".")[1].replace("xlsx", "excel")
    getattr(EXACT, f"to_{suffix}")(path, **({} if suffix == "feather" else {"index": False}))
    with path.open("rb") as file:
        for source in (path, file):
            assert labelled_arcs(cf.read_graph(source, "bipartite")) == EXACT_ARCS
    with pytest.raises(cf.FormatError, match="cut short"):
        cf.read_graph(io.BytesIO(path.read_bytes()[:-9]))
    for package in ("pyarrow", "openpyxl", "zstandard"):
        monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(cf.CliquefoldError, match=r"needs (pyarrow|openpyxl|zstandard): pip"):
        cf.read_graph(path)


def test_a_workbook_with_titles_and_sheets(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "t.xlsx") as book:
        pd.DataFrame({"Our friends": []}).to_excel(book, sheet_name="a", index=False)
        EXACT.to_excel(book, sheet_name="a", index=False, startrow=2, startcol=1)
        pd.DataFrame([[1, 2]]).to_excel(book, sheet_name="b", index=False, header=False)
    with pytest.warns(cf.GuessWarning, match="member="):
        assert labelled_arcs(cf.read_graph(path, "bipartite")) == EXACT_ARCS
    assert labelled_arcs(cf.read_graph(path, member="b")) == {(1, 2)}


def test_folders_of_parts(tmp_path):
    EXACT.to_parquet(tmp_path / "hive", partition_cols=["source"])
    (tmp_path / "text").mkdir()
    (tmp_path / "text/_SUCCESS").touch()
    for row in range(3):
        EXACT[row : row + 1].to_csv(tmp_path / f"text/part-{row}.csv.gz", index=False)
    for name in ("hive", "text"):
        assert labelled_arcs(cf.read_graph(tmp_path / name, "bipartite")) == EXACT_ARCS
    (tmp_path / "text/notes.txt").touch()
    with pytest.raises(cf.CliquefoldError, match="is a folder"):
        cf.read_graph(tmp_path / "text")


def test_other_libraries_tables():
    import polars
    import pyarrow

    columns = {"source": ["007", "7"], "target": [[2**63 - 1, 5], []]}
    table = polars.DataFrame(columns)
    for each in (table, table.lazy(), pyarrow.table(columns)):
        assert labelled_arcs(cf.as_graph(each, "bipartite")) == {("007", 2**63 - 1), ("007", 5)}


def test_hif_keeps_what_has_no_incidence(read):
    incidences = [{"edge": "b", "node": 1}, {"edge": "b", "node": "1"}]
    content = {"edges": [{"edge": "z"}], "nodes": [{"node": 9}], "incidences": incidences}
    graph = read(json.dumps(content))
    assert (graph.shape, labelled_arcs(graph)) == ((2, 3), {("b", 1), ("b", "1")})
    with pytest.raises(cf.FormatError, match="not valid HIF"):
        read('{"incidences": [{"edge": 1}]}')


@pytest.mark.parametrize(
    ("text", "split"),
    [("1,2;3\n4,\n5,3\n", ";"), ('id,to\n1,"2, 3"\n5,3\n', ","), ("1\t2 3\n5\t3\n", " ")],
)
def test_a_cell_may_list_members(text, split):
    assert labelled_arcs(cf.read_graph(io.StringIO(text), split=split)) == {(1, 2), (1, 3), (5, 3)}


def test_edges_and_groups_from_memory():
    pairs = [(2**63 + 1, 1), (1, 2), (2, 2**63 + 1)]
    array = np.array(pairs, np.uint64)
    for given in (pairs, iter(pairs), array, array.T, array.T.tolist(), pd.DataFrame(array)):
        assert labelled_arcs(cf.from_edges(given)) == set(pairs)
    mixed = {((0, 1), "7"), (7, "7")}
    assert labelled_arcs(cf.from_edges(mixed)) == mixed
    assert cf.from_edges([]).shape == cf.from_groups([]).shape == (0, 0)
    groups = cf.from_groups({"z": {"b"}, "none": [], "a": iter("ab")})
    assert [side.tolist() for side in groups.labels] == [["z", "none", "a"], ["a", "b"]]
    for ask in (
        lambda: cf.from_edges([(1, 2, 3)] * 3),
        lambda: cf.from_edges([(1, None)]),
        lambda: cf.from_edges(np.array([[2.0**53, 1]])),
        lambda: cf.from_edges(["ab"]),
        lambda: cf.from_groups([[[1]]]),
        lambda: cf.from_groups([1, 2]),
    ):
        with pytest.raises(cf.CliquefoldError):
            ask()


def test_the_command_reads_standard_input_and_shows_its_guess():
    command = [sys.executable, "-m", "cliquefold", "info", "-", "--json"]
    done = subprocess.run(command, input="club,person\n" + PAIRS, text=True, capture_output=True)
    assert json.loads(done.stdout)["arcs"] == 20
    assert "warning: " in done.stderr and "--header False" in done.stderr
