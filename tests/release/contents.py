"""What a graph or a run folder holds, in terms that do not depend on cliquefold's classes."""

import csv
import gzip
import hashlib
import json

import cliquefold as cf
from tests.release.listing import as_json


def rows_of(graph):
    """The matrix, as a string of 0 and 1 for each row."""
    matrix = graph.decompress().to_scipy().toarray()
    return ["".join(str(int(cell)) for cell in row) for row in matrix]


def fingerprint(graph):
    arcs = hashlib.sha256(" ".join(rows_of(graph)).encode()).hexdigest()[:16]
    return f"{graph.kind} {graph.shape[0]}x{graph.shape[1]} {graph.n_arcs} {arcs}"


def facts(graph):
    """All but the arcs."""
    trace = graph.trace and {
        name: getattr(graph.trace, name) for name in ("k", "remaining", "bicliques", "stop")
    }
    plain = {name: getattr(graph, name) for name in ("kind", "size", "labels", "provenance")}
    return as_json({"class": type(graph).__name__, **plain, "trace": trace})


def generated(call):
    return fingerprint(cf.generate(**call))


def ratio(graph, method, params):
    """As arcs over size, which is exact."""
    result = cf.compress(cf.generate(**graph), method, **params)
    return f"{result.n_arcs}/{result.size}"


def records(run):
    """By cell, from the archive and then the journal."""
    lines = gzip.decompress((run / "records.jsonl.gz").read_bytes()).splitlines()
    if (journal := run / "journal.jsonl").exists():
        lines += journal.read_bytes().splitlines()
    return {record["cell"]: record for record in map(json.loads, lines)}


def table(run):
    with (run / "records.csv").open(encoding="utf-8", newline="") as file:
        return {row["cell"]: row for row in csv.DictReader(file)}


def figures(run):
    return sorted(path.name for path in (run / "figures").iterdir())
