"""The claims of the CPGC paper and its sequel."""

from collections.abc import Iterator

import pandas as pd

from cliquefold.experiments.figures import published, select
from cliquefold.experiments.records.speedups import NO_DIFFERENCE, SLOWER
from cliquefold.experiments.report.claims.blocks import (
    CLOSE,
    Block,
    Claim,
    is_close,
    markdown_table,
    shown_in,
    where,
)

_FALL_N, _PAPERS_LARGEST_FM, _SMALLEST_DINITZ = 8192, 128, 2048
_PAPERS_FM_CELLS = 3 * 3 * 6  # sizes, densities and δ
_THEIR_PROGRAMS = "it is a speed of the authors' programs, and these are ours"


def rounds(table: pd.DataFrame) -> Iterator[Block]:
    rows = select.square_gnp(table).dropna(subset="trace")
    means = rows.groupby(["method", "case", "delta"])["rounds"].mean()
    if {"cpgc", "fm-single-use"} <= set(rows["method"]):
        both = pd.concat([means["cpgc"], means["fm-single-use"]], axis=1).dropna()
        if len(both):
            ours, theirs = both.mean()
            yield "## Rounds"
            claim = "CPGC needs fewer rounds than FM", "fewer", f"{ours:.0f} against {theirs:.0f}"
            yield [Claim(*claim, ours < theirs, "the mean over seeds", "fig2-rounds")]


def ratios(table: pd.DataFrame) -> Iterator[Block]:
    rows = select.compressions(select.square_gnp(table))
    rows = where(rows, p=published.BEST_RATIO_DENSITY, delta=1)
    rcp, claims = where(rows[rows["n"].isin(published.RECORD)], method="rcp"), []
    if len(cpgc := where(rows[rows["n"] <= max(published.RECORD)], method="cpgc")):
        ratio = where(cpgc, n=(reached := cpgc["n"].max()))["ratio"]
        ours = f"{ratio.mean():.2f} ({ratio.min():.2f} to {ratio.max():.2f})"
        name = f"CPGC's ratio on G({max(published.RECORD)}, 0.98) at δ = 1"
        verdict: tuple[bool | None, str] = is_close(ratio.mean(), published.BEST_RATIO)
        if reached < max(published.RECORD):
            ours, verdict = f"{ours} at n = {reached:g}", (None, "the run did not reach that size")
        claims.append(Claim(name, f"{published.BEST_RATIO}", ours, *verdict, "fig3-scaling"))
    if len(rcp):
        n = int(rcp["n"].max())
        mean, record = where(rcp, n=n)["ratio"].mean(), published.RECORD[n][-1]
        name = f"RCP's ratio on G({n}, 0.98) at δ = 1"
        claims.append(Claim(name, f"{record:.2f}", f"{mean:.2f}", *is_close(mean, record)))
    if claims:
        yield f"## Ratios\n\nCPGC is {published.CREDIT}, and RCP its authors' sequel."
        yield claims


def fall(table: pd.DataFrame) -> Iterator[Block]:
    rows = where(select.compressions(select.square_gnp(table)), n=_FALL_N, p=0.8)
    runs = {delta: where(rows, method="cpgc", delta=delta) for delta in published.RATIO_BY_DELTA}
    if not all(map(len, runs.values())):
        return
    yield (
        "## The fall with δ at p = 0.8\n\nThe size, the density and the first two δ of these "
        f"published ratios are inferred from ours (n = {_FALL_N}). So the agreement shows the "
        "shape of the fall, and is no independent check of the values."
    )
    yield [
        Claim(
            f"CPGC's ratio on G({_FALL_N}, 0.8) at δ = {delta:g}",
            f"{ratio}",
            f"{runs[delta]['ratio'].mean():.2f}; "
            f"{(runs[delta]['stop'] == 'stalled').sum()} of {len(runs[delta])} runs stall",
            None,
            "its parameters are inferred from our runs",
        )
        for delta, ratio in published.RATIO_BY_DELTA.items()
    ]
    yield (
        "The paper puts the fall down to large groups having few common neighbours. The immediate "
        "cause is a stall: once the columns of highest degree have no common neighbour, every "
        "later round would choose them again. The authors' program stops there, however many edges "
        "remain, although their pseudo-code has no such stop. RCP uses the same k, does not "
        "return to the same columns, and has no such fall."
    )


def size_bound(table: pd.DataFrame) -> Iterator[Block]:
    rows = where(table, graph="stalling-blocks", origin="family", delta=1, groups=8, n=1024)
    cpgc, fm = (where(rows, method=name)["ratio"] for name in ("cpgc", "fm"))
    if len(cpgc) and len(fm):
        yield (
            "## CPGC's bound on the size\n\nThe family `stalling-blocks` is a counterexample. At "
            "n = 1024 it has density 0.87 and k = 8, but its eight columns of highest degree have "
            "no common neighbour."
        )
        ours = f"ratio {cpgc.mean():.2f} on `stalling-blocks`, where `fm` has {fm.mean():.2f}"
        name = "CPGC leaves O(m/k) edges (theorem 4.3)"
        rule = "one counterexample refutes it"
        yield [Claim(name, "on every graph", ours, cpgc.mean() > 1, rule)]


def versus_fm(table: pd.DataFrame) -> Iterator[Block]:
    rows = select.compressions(select.square_gnp(table)).groupby(["method", "n", "p", "delta"])
    means, times, claims = rows["ratio"].mean(), rows["compress_s"].median(), []
    methods = set(means.index.get_level_values("method"))
    for name in [each for each in ("fm-single-use", "fm") if {each, "cpgc"} <= methods]:
        gain = (100 * (means["cpgc"] / means[name] - 1)).dropna()
        if len(gain.loc[:_PAPERS_LARGEST_FM]):
            claims += _against(name, gain, (times[name] / times["cpgc"]).dropna())
    if claims:
        yield (
            "## CPGC against FM\n\nThe paper's FM uses each column once (`fm-single-use`), and ran "
            "only to n = 128. Feder and Motwani's (`fm`) reuses columns."
        )
        yield claims
        small = 1000 * times["cpgc"].loc[:_PAPERS_LARGEST_FM].max()
        yield (
            f"Up to n = 128 our `cpgc` takes at most {small:.2f} ms, much of it the fixed cost of "
            "a call from Python, which caps the speedup there."
        )


def _against(name: str, gain: pd.Series, speed: pd.Series) -> list[Claim]:
    def worst(gains: pd.Series) -> str:
        return "no loss" if gains.min() > -0.05 else f"{-gains.min():.1f} % lower at worst"

    small, faster = gain.loc[:_PAPERS_LARGEST_FM], speed.loc[:_PAPERS_LARGEST_FM]
    most, largest = 100 * (published.MOST_RATIO_OVER_FM - 1), gain.index[-1][0]
    beyond = largest > _PAPERS_LARGEST_FM
    ours = worst(small) + f"; up to n = {largest:g}, {worst(gain)}" * int(beyond)
    claim = f"CPGC's ratio is at least `{name}`'s, n ≤ 128"
    if name == "fm":
        return [
            Claim(
                "CPGC's ratio against `fm`'s, n ≤ 128", "", ours, None, "the paper did not run it"
            )
        ]
    reached: tuple[bool | None, str] = (
        small.max() >= (1 - CLOSE) * most,
        f"must reach {100 * (1 - CLOSE):g} % of it",
    )
    if not reached[0] and len(small) < _PAPERS_FM_CELLS:
        reached = None, "the run has only some of the paper's graphs"
    claims = [
        Claim(
            f"CPGC's ratio exceeds `{name}`'s, n ≤ 128",
            f"by up to {most:.0f} %",
            f"by up to {small.max():.0f} %",
            *reached,
        ),
        Claim(claim, "no loss", ours, small.min() >= -1, "a loss of 1 % is allowed"),
        Claim(
            f"CPGC is faster than `{name}`, n ≤ 128",
            f"up to {published.MOST_SPEEDUP_OVER_FM:.0f} times",
            f"up to {faster.max():.1f} times"
            + f"; {speed.max():.0f} by n = {largest:g}" * int(beyond),
            None,
            _THEIR_PROGRAMS,
        ),
    ]
    return shown_in("fig4-versus-fm-single-use", claims)


def dinitz_runs(table: pd.DataFrame) -> pd.DataFrame:
    """CPGC's, at the two largest sizes."""
    rows = where(select.square_gnp(table), workload="dinitz", method="cpgc")
    return rows[(rows["n"] >= max(_SMALLEST_DINITZ, rows["n"].max() / 2)) & rows["speedup"].notna()]


def dinitz(table: pd.DataFrame) -> Iterator[Block]:
    if not len(rows := dinitz_runs(table)):
        return
    columns = ["speedup", "speedup_with_compression", "speedup_vs_fastest"]
    medians = rows.groupby(["n", "p", "delta"])[columns].median()
    slower, samples = where(rows, verdict=SLOWER), rows["query_samples"].map(len).min()
    same = (rows["verdict"] == NO_DIFFERENCE).sum()
    yield (
        f"## Dinitz on the compressed graph\n\nOn {len(rows)} runs at n ≥ {rows['n'].min():g}, "
        f"each the median of at least {samples} samples. A saving is a median over seeds."
    )
    counts = {"faster": len(rows) - len(slower) - same, NO_DIFFERENCE: same, SLOWER: len(slower)}
    ours = ", ".join(f"{verdict} in {count}" for verdict, count in counts.items() if count)
    ours += f" of {len(rows)} runs"
    always: tuple[bool | None, str] = True, "no run is slower beyond its noise"
    if rows["n"].max() < max(published.RECORD):
        always = None, "the run did not reach the paper's size"
    elif len(slower):
        always = None, _THEIR_PROGRAMS
    alone, in_all, _ = medians.max()
    claims = [
        _saving("Dinitz on CPGC's graph saves time", published.DINITZ_SAVING, alone),
        Claim("It is always faster", "in all cases", ours, *always),
        _saving("It saves time, compression included", published.TOTAL_SAVING, in_all),
    ]
    yield shown_in("fig5-dinitz", claims)
    if len(slower):
        cases = slower.groupby(["n", "p", "delta"])["speedup"].agg(["size", "min"]).reset_index()
        lines = [
            (f"{n:g}", f"{p:g}", f"{d:g}", f"{count:g}", f"{least:.2f}")
            for n, p, d, count, least in cases.to_numpy()
        ]
        yield "The exceptions:"
        yield markdown_table(("n", "p", "δ", "Seeds that are slower", "Lowest speedup"), lines)
    least, most = medians["speedup_vs_fastest"].agg(["min", "max"])
    yield (
        f"Against the fastest plain matcher, Dinitz on the compressed graph runs at {least:.2g} to "
        f"{most:.2g} times the speed, before any time for compression: a greedy start leaves "
        "almost nothing to do on G(n, p)."
    )


def _saving(name: str, percent: float, speedup: float) -> Claim:
    saved = 100 * (1 - 1 / speedup)
    slower = f"none: at best it takes {1 / speedup:.2f} times as long"
    ours = f"up to {saved:.0f} %" if saved > 0 else slower
    return Claim(name, f"up to {percent} %", ours, None, _THEIR_PROGRAMS)
