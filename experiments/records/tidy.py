"""Turn stored records into a tidy table: medians, spreads, ratios and speedups."""

from collections import defaultdict
from pathlib import Path
from statistics import median

import pandas as pd

from cliquefold.experiments.peers import LIBRARIES
from cliquefold.experiments.records.environment import Environment
from cliquefold.experiments.records.folder import StoredRun
from cliquefold.experiments.records.speedups import rounded, speedups
from cliquefold.experiments.spec.cells import Record, describe
from cliquefold.generators.files.atomic import write_atomically
from cliquefold.generators.files.spreadsheet import as_text

_IDENTITY = ["cell", "sweep", "origin", "graph", "seed", "method", "label", "input", "workload"]
_COUNTS = ["rows", "cols", "arcs", "plain_bytes", "size", "hubs", "bytes", "rounds"]
_KEPT = ["plain_kept_bytes", "query_kept_bytes"]
_MEASURES = [
    *("ratio", "compress_s", "compress_spread", "plain_s", "plain_spread", "plain_first_s"),
    *("query_s", "query_spread", "query_first_s", "fastest_plain_s", "scipy_s", "igraph_s"),
    "speedup",
    *("speedup_with_compression", "speedup_first_query", "speedup_vs_fastest", "break_even"),
]
_ENVIRONMENT = ["threads", "jobs", "version", "commit", "machine"]
_RESULTS = ["status", "kind", *_COUNTS, "stop", *_MEASURES, "fastest_plain", *_ENVIRONMENT]
_LATER_PEERS = [f"{library}_s" for library in LIBRARIES if f"{library}_s" not in _MEASURES]
_INTERVAL = ["speedup_low", "speedup_high"]
_RESULTS += [
    "reason",
    "note",
    "trivial",
    "representation",
    "cliques",
    *_KEPT,
    *_LATER_PEERS,
    "check",
    *_INTERVAL,
    "verdict",
]
# For figures and summaries; the CSV leaves them out.
_UNEXPORTED = [
    "case",
    "variant",
    "trace",
    "graph_params",
    "params",
    "plain_samples",
    "query_samples",
]
# Only in the tables of runs that have them.
_OCCASIONAL = ["plain_absent", "guess", "job_peer"] + [
    f"job_{side}_{what}"
    for side in ("peer", "plain", "query")
    for what in ("prepare_s", "solve_s", "bytes", "unfinished")
]
_FIXED = frozenset([*_IDENTITY, *_RESULTS, *_OCCASIONAL, *_UNEXPORTED])


def records_table(run: StoredRun) -> pd.DataFrame:
    """One row per cell, with a column for each parameter of a family or a method."""
    records = run.current()
    graph_keys = dict.fromkeys(k for record in records for k in record["graph_params"])
    method_keys = dict.fromkeys(k for record in records for k in record["params"])
    # A family's kind, rows and cols say what the graph's own columns say.
    graph_columns = {
        key: f"graph_{key}" if key in _FIXED else key
        for key in graph_keys
        if key not in ("kind", "rows", "cols")
    }
    method_columns = {
        key: f"method_{key}" if key in _FIXED or key in graph_keys else key for key in method_keys
    }
    telling = _telling_parameters(records)
    rows = [
        _row(record, run.manifest["environments"][record["environment"]], telling)
        | {column: record["graph_params"].get(key) for key, column in graph_columns.items()}
        | {column: record["params"].get(key) for key, column in method_columns.items()}
        for record in records
    ]
    parameters = [*graph_columns.values(), *method_columns.values()]
    occasional = [key for key in _OCCASIONAL if any(record.get(key) for record in records)]
    table = pd.DataFrame(
        rows, columns=[*_IDENTITY, *parameters, *_RESULTS, *occasional, *_UNEXPORTED]
    )
    return table.astype(
        dict.fromkeys([*_COUNTS, *_MEASURES, "cliques", *_KEPT, *_LATER_PEERS, *_INTERVAL], float)
    )


def exported(table: pd.DataFrame) -> pd.DataFrame:
    return table.drop(columns=_UNEXPORTED, errors="ignore")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    cells = exported(table).map(_csv_field, na_action="ignore")
    write_atomically(path, cells.to_csv(index=False, lineterminator="\n").encode())


def _telling_parameters(records: list[Record]) -> set[tuple[str, str]]:
    """The parameters worth naming in a graph's caption: size, projection and those that vary."""
    values = defaultdict(set)
    for record in records:
        for key, value in record["graph_params"].items():
            values[record["graph"], key].add(value)
    always = ("n", "project", "drop_isolated")
    varying = {name for name, seen in values.items() if len(seen) > 1 or name[1] in always}
    return varying | {("gnp", "p")}


def _row(record: Record, environment: Environment, telling: set[tuple[str, str]]) -> Record:
    row = {**{key: environment[key] for key in _ENVIRONMENT}, **record}
    unseeded = {key: value for key, value in record["params"].items() if key != "seed"}
    name, params = record["graph"], record["graph_params"]
    row["case"] = describe(name, {k: v for k, v in params.items() if (name, k) in telling})
    if record["origin"] == "family":  # the families' default kind goes without saying
        row["case"] = row["case"].replace(" kind=bipartite", "")
    row["variant"] = describe(record["label"], unseeded)
    if record.get("seed") is None:
        row["seed"] = record["params"].get("seed")
    if "size" in record:
        row["ratio"] = round(record["arcs"] / max(1, record["size"]), 4) if record["arcs"] else 1.0
    for timing in ("compress", "plain", "query"):
        if samples := record.get(f"{timing}_samples"):
            row[f"{timing}_s"] = rounded(middle := median(samples))
            if len(samples) > 1:
                row[f"{timing}_spread"] = round((max(samples) - min(samples)) / middle, 2)
    return row | speedups(row) if "query_s" in row and "plain_s" in row else row


def _csv_field(value: object) -> str:
    return as_text(value) if isinstance(value, str) else str(value).removesuffix(".0")
