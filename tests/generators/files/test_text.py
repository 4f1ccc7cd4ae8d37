import gzip
import io
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquefold.generators.files import read_graph
from cliquefold.generators.files.text import read_text
from cliquefold.kernels.errors import CliquefoldError, FormatError, ParameterError
from tests.generators.files.inspection import labelled_arcs, notes

SAMPLES = [
    "%%MatrixMarket matrix coordinate real general\n% café\n3 3 2\n1 2 0.5\n2 3 1\n",
    "%%MatrixMarket matrix array real symmetric\n2 2\n1\n0\n2\n",
    'source,target,weight\nZoë,"Lee, Ann",1\nBo,Zoë,2\n',
    "# Undirected graph\n1\t2\n2\t30\n",
    "% bip unweighted\n% 2 2 3\n1 2\n2 3\n",
    "4 2\n3\n\n1 4\n3\n",
    "c café\np edge 3 2\ne 1 2\ne 2 3\n",
]
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_way_a_file_was_saved_changes_nothing(read, tmp_path, encoding, newline):
    for sample in SAMPLES:
        path = tmp_path / "saved"
        path.write_bytes(sample.replace("\n", newline).encode(encoding))
        assert read_text(path) == sample
        assert labelled_arcs(read_graph(path)) == labelled_arcs(read(sample))


def test_a_guessed_code_page_is_noted_and_can_be_named(read):
    data = "Юг,Яр\n".encode("cp1251")
    assert "encoding=" in notes(read(data))
    assert labelled_arcs(read(data, encoding="cp1251")) == {("Юг", "Яр")}
    with pytest.raises(FormatError, match="line 1: not valid utf-8"):
        read(data, encoding="utf-8")


def test_a_stray_byte_leaves_the_rest_as_utf8(read):
    graph = read("Zoë,Bo\n".encode() + "Bo,Zoë\n".encode("cp1252"))
    assert graph.labels.tolist() == ["Bo", "Zoë"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "empty"),
        (b"1 2\n" * 2000 + b"\0\0", "line 2001: binary data"),
        ("\x1b[32m1\x1b[0m 2\n", "colour codes"),
        ("<!DOCTYPE html>\n<p>Not found</p>", "web page"),
        ('<?xml version="1.0"?>\n<graphml>', "GraphML"),
        ("graph [\n  node [\n", "GML"),
        ("digraph G {\n a -> b\n}", "DOT"),
        ('{"nodes": [1, 2]}', "JSON"),
        (b"\x93NUMPY\x01\x00", "NumPy array"),
    ],
)
def test_files_that_are_something_else(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)


def test_paths_that_are_no_files(tmp_path):
    with pytest.raises(ParameterError, match="no such file"):
        read_graph(tmp_path / "absent")
    with pytest.raises(ParameterError, match="folder"):
        read_text(tmp_path)


def _npz():
    stream = io.BytesIO()
    scipy.sparse.save_npz(stream, scipy.sparse.csr_array(np.eye(3)))
    return stream.getvalue()


@settings(max_examples=8 * settings().max_examples)
@given(
    st.sampled_from([*map(str.encode, SAMPLES), _npz(), gzip.compress(b"1 2\n", mtime=0)]),
    st.lists(
        st.tuples(
            st.integers(0, 1000),
            st.integers(0, 3),
            st.sampled_from([b"", b"\n", b" ", b",", b'"', b"-", b"0", b"%", b"\xff", b"9" * 25]),
        ),
        max_size=3,
    ),
)
def test_a_damaged_file_is_a_graph_or_an_error_that_names_it(read, data, edits):
    for position, length, inserted in edits:
        position %= len(data) + 1
        data = data[:position] + inserted + data[position + length :]
    try:
        graph = read(data, "damaged")
    except CliquefoldError as error:
        assert "damaged" in str(error)
    else:
        graph.to_scipy().check_format(full_check=True)


def test_reading_imports_no_pandas(tmp_path):
    path = tmp_path / "g.csv"
    path.write_text(SAMPLES[2], encoding="utf-8")
    script = (
        "import sys; from cliquefold.generators.files import read_graph; "
        "read_graph(sys.argv[1]); print('pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path], text=True) == "False\n"
