"""What a run found, in a few sentences. Ranges and counts, as a median would mix unlike graphs."""

from collections.abc import Iterator

import pandas as pd

from cliquefold.experiments.figures import select
from cliquefold.experiments.figures.large import WORKLOADS
from cliquefold.experiments.figures.per_graph import SPEEDUPS
from cliquefold.experiments.records.jobs import whole_jobs
from cliquefold.experiments.records.speedups import FASTER, NO_DIFFERENCE
from cliquefold.experiments.report.claims.blocks import Claim, where
from cliquefold.experiments.report.claims.cpgc import dinitz_runs
from cliquefold.experiments.report.text import number
from cliquefold.experiments.steps import Status

_DENSE_METHODS = ("cpgc", "rcp", "blocks", "nested", "switch")


def findings(table: pd.DataFrame, claims: list[Claim]) -> list[str]:
    done = table[table["status"] == Status.OK]
    done = done.assign(saving=select.saving(done))
    sentences = [
        each for find in (_jobs, _large, _dense, _memory, _speed, _dinitz) for each in find(done)
    ]
    if held := [claim.holds for claim in claims if claim.holds is not None]:
        sentences.append(
            f"Of {len(held)} published claims that these records can judge, {sum(held)} hold."
        )
    return sentences


def _span(values: pd.Series) -> str:
    return " to ".join(dict.fromkeys([number(values.min()), number(values.max())]))


def _jobs(done: pd.DataFrame) -> Iterator[str]:
    jobs = whole_jobs(done)
    if len(ours := jobs["by_compression"].dropna()):
        yield (
            f"On {len(ours)} whole jobs, from the file to the answer, compressing first is "
            f"{_span(ours)} times as fast as our plain graph, with its own time included."
        )
    if len(theirs := jobs["by_algorithm"].dropna()):
        yield f"Apart from that, our plain graph is {_span(theirs)} times as fast as the peer."


def _large(done: pd.DataFrame) -> Iterator[str]:
    rows = done[select.is_large(done) & done["workload"].isin(WORKLOADS)]
    rows = where(rows, method="best").dropna(subset="speedup")
    gains = [
        f"{name} {_span(own['speedup'])}"
        for workload, name in WORKLOADS.items()
        if len(own := where(rows, workload=workload))
    ]
    if gains:
        paid = rows.loc[rows["verdict"] == FASTER, "break_even"]
        same = (rows["verdict"] == NO_DIFFERENCE).sum()
        yield (
            f"On {rows['graph'].nunique()} large real graphs, best's speedups over the plain graph "
            f"are: {'; '.join(gains)}. Of those {len(rows)} cases, {same} show no difference and "
            f"{len(paid)} a gain"
            + (f", which breaks even after {_span(paid)} queries." if len(paid) else ".")
        )


def _dense(done: pd.DataFrame) -> Iterator[str]:
    rows = select.compressions(select.square_gnp(done))
    rows = rows[rows["label"].isin(_DENSE_METHODS)]
    tried = rows.groupby(["n", "p"])["label"].nunique()
    if tried.max() > 1:
        n, p = tried[tried == tried.max()].index.max()
        ratios = select.best_variants(where(rows, n=n, p=p)).groupby("label")["ratio"].mean()
        listed = [f"{name} {number(ratios[name])}" for name in _DENSE_METHODS if name in ratios]
        like = " Of ours, only blocks is a biclique partition as the papers' are."
        sentence = f"On G({n:g}, {p:g}) the ratios are: {', '.join(listed)}."
        yield sentence + like if "blocks" in ratios else sentence


def _memory(done: pd.DataFrame) -> Iterator[str]:
    real = done[done["origin"] != "family"]
    rows, what = (real, "real graph") if len(real) else (done, "graph")
    best = rows.groupby(["case", "variant"])["saving"].median().groupby("case").max()
    if len(best) == 1:
        variant = rows.groupby("variant")["saving"].median().idxmax()
        yield f"On {best.index[0]}, {variant} is smallest: {_span(best)} times fewer bytes."
    elif len(best) and best.max() < 1.5:
        yield f"None of these {len(best)} {what}s compresses to under two thirds of its bytes."
    elif len(best):
        yield (
            f"On {len(best)} {what}s, the smallest form of each takes {_span(best)} times fewer "
            f"bytes than the plain graph; {(best >= 2).sum()} of them at least halve."
        )


def _speed(done: pd.DataFrame) -> Iterator[str]:
    timed = done[done["speedup"].notna()]
    telling = timed[timed["trivial"].isna() & (timed["ratio"] != 1)]
    columns = [*SPEEDUPS, "speedup_low", "speedup_high"]
    cases = telling.groupby(["case", "variant", "workload"])[columns].median()
    if len(cases):
        beyond_noise = cases[list(SPEEDUPS)].mul(cases["speedup_low"] / cases["speedup"], axis=0)
        faster, at_once, fastest = (beyond_noise > 1).sum()
        slower = (cases["speedup_high"] < 1).sum()
        yield (
            f"Of {len(cases)} combinations of graph, method and workload that are compressed and "
            f"not trivial, {faster} gain over the plain graph, {slower} lose, and "
            f"{len(cases) - faster - slower} show no difference; {fastest} gain over the fastest "
            f"plain solver, and {at_once} in a single query with compression included."
        )
    elif len(reasons := timed["trivial"].dropna()):
        yield f"No speedup tells much, as the questions are trivial here: {reasons.iloc[0]}."


def _dinitz(done: pd.DataFrame) -> Iterator[str]:
    if len(rows := dinitz_runs(done)):
        medians = rows.groupby(["case", "variant"])[["speedup", "speedup_vs_fastest"]].median()
        yield (
            f"CPGC makes Dinitz on G(n, p) {_span(medians['speedup'])} times as fast, which is "
            f"{_span(medians['speedup_vs_fastest'])} times the speed of the fastest plain matcher."
        )
