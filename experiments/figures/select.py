"""Choose records by what they hold, so that any spec with the right cells gets a figure."""

from collections.abc import Iterable, Sequence

import pandas as pd

PAPER_DENSITIES = (0.8, 0.9, 0.98)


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
