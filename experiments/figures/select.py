"""Choose records by what they hold, so that any spec with the right cells gets a figure."""

from collections.abc import Iterable, Sequence

import pandas as pd

from cliquefold.experiments import plans
from cliquefold.generators.datasets import GROUPS

PAPER_DENSITIES = plans.PAPER_DENSITIES
MOST_SERIES = 6
_MANY_WORKLOADS = 4


def is_large(table: pd.DataFrame) -> pd.Series:
    """Whether each record is of one of the catalogue's large graphs."""
    names = [dataset.name for dataset in GROUPS["large"]]
    return (table["origin"] == "dataset") & table["graph"].isin(names)


def saving(rows: pd.DataFrame) -> pd.Series:
    """How many times fewer bytes than the plain graph each record takes."""
    return rows["plain_bytes"] / rows["bytes"].clip(lower=1)


def has_many_workloads(rows: pd.DataFrame) -> pd.Series:
    """Whether each record's sweep ran enough workloads on its graph for the speedup map."""
    return rows.groupby(["sweep", "case"])["workload"].transform("nunique") >= _MANY_WORKLOADS


def few_labels(
    rows: pd.DataFrame, wanted: Sequence[str], most: int = MOST_SERIES
) -> tuple[pd.DataFrame, str]:
    """At most `most` labels: a user's own methods, then those `wanted`. And a note of the rest."""
    methods = rows.drop_duplicates("label").set_index("label")["method"]
    ranks = {
        label: -1 if ":" in method else wanted.index(label) if label in wanted else len(wanted)
        for label, method in methods.items()
    }
    labels = sorted(ranks, key=ranks.__getitem__)
    rest = ", ".join(dict.fromkeys(methods[labels[most:]]))
    return rows[rows["label"].isin(labels[:most])], f" Not shown: {rest}." if rest else ""


def square_gnp(table: pd.DataFrame) -> pd.DataFrame:
    """Records on the papers' graphs, bipartite G(n, p), in one input form (CSR if present)."""
    rows = table.assign(**{key: float("nan") for key in ("n", "p", "delta") if key not in table})
    rows = rows[(rows["origin"] == "family") & (rows["graph"] == "gnp")]
    rows = rows[(rows["kind"] == "bipartite") & (rows["rows"] == rows["cols"])]
    rows = rows[rows["rows"] > 0]  # sizes go on logarithmic axes
    rows = rows.assign(compress_ms=1000 * rows["compress_s"])
    return rows[rows["input"] == "csr"] if (rows["input"] == "csr").any() else rows


def compressions(rows: pd.DataFrame) -> pd.DataFrame:
    """Each compression once, however many workloads and sweeps used it."""
    return rows.drop_duplicates(["case", "seed", "variant"])


def varying(rows: pd.DataFrame, column: str, within: list[str]) -> pd.DataFrame:
    """The groups of `rows` in which `column` has several values, and so makes a line."""
    return rows[rows.groupby(within)[column].transform("nunique") > 1]


def three_of(values: Iterable[float], preferred: Sequence[float] = ()) -> list[float]:
    """The values that get a panel: the preferred ones if present, else low, middle and high."""
    present = sorted(set(values))
    if preferred and set(preferred) <= set(present):
        return list(preferred)
    return present if len(present) <= 3 else [present[0], present[len(present) // 2], present[-1]]


def best_variants(rows: pd.DataFrame) -> pd.DataFrame:
    """For each graph and label, the rows of the parameters with the highest mean ratio."""
    means = rows.groupby(["case", "label", "variant"])["ratio"].mean()
    best = means.groupby(["case", "label"]).idxmax()
    return rows[pd.MultiIndex.from_frame(rows[["case", "label", "variant"]]).isin(list(best))]
