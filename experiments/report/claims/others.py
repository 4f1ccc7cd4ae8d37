"""The claims of Mubayi and Turán, and of Ullah and Pothen."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cliquefold.experiments.figures import published, select
from cliquefold.experiments.report.claims.blocks import (
    Block,
    Claim,
    markdown_table,
    shown_in,
    where,
)
from cliquefold.experiments.report.text import number

_TIES_ALLOW = 0.1


def decomposition(table: pd.DataFrame) -> Iterator[Block]:
    rows, lines = where(select.square_gnp(table), sweep="decomposition").dropna(subset="trace"), []
    if rows.empty:
        return
    for run in rows.drop_duplicates("n").sort_values("n").itertuples():
        q, count, vertices = np.array(run.trace["k"]), np.array(run.trace["bicliques"]), 2 * run.n
        complexity = 2 * (q @ count) + 2 * (run.arcs - q**2 @ count)
        constant = complexity / (vertices**2 / math.log(vertices))
        lines.append((f"{vertices:g}", q.max(), f"{constant:.2f}", f"{run.ratio:.2f}"))
    yield (
        "## Mubayi and Turán's O(n²/ln n)\n\nThe complexity of a decomposition is the number of "
        "vertices in all its bicliques, two for a single edge. On bipartite graphs of density 0.98:"
    )
    yield markdown_table(("n, both sides", "Largest q", "Complexity / (n²/ln n)", "Ratio"), lines)
    yield (
        "The bound is asymptotic, so no run can confirm or refute it. The constant stays small at "
        "these sizes, but so does that of no decomposition at all: the ratio shows what is gained."
    )


def clique_covers(table: pd.DataFrame) -> Iterator[Block]:
    rows = table[select.is_large(table) & table["graph"].isin(published.COVERS)]
    rows = where(rows[rows["cliques"].notna()], workload="components").dropna(subset="speedup")
    if (tested := where(rows, method="bpa", minimise=True)).empty:
        return
    memory, total = tested["plain_bytes"] / tested["bytes"], tested["speedup_with_compression"]
    counts, errors = [], []
    for graph, methods in published.COVERS.items():
        for method, theirs in (methods | {"clique-cover": (None, None, None)}).items():
            before, after = (
                where(rows, graph=graph, method=method, minimise=flag) for flag in (False, True)
            )
            if len(before) and len(after):
                first, minimised = before.iloc[0], after.iloc[0]
                ours = first["cliques"], first["size"] / 2, minimised["size"] / 2
                pairs = list(zip(ours, theirs, strict=True))
                errors += [abs(a / b - 1) for a, b in pairs if b]
                cells = (f"{a:,.0f}" + (f" ({b:,})" if b else "") for a, b in pairs)
                counts.append((graph, f"`{method}`", *cells, number(minimised["compress_s"])))
    yield (
        f"## Clique covers\n\nUllah and Pothen ({published.CLIQUE_CREDIT}) report means "
        "of execution memory and total time for connected components, over their graphs. These "
        f"are {len(tested)} of those graphs, with minimised `bpa`. Ours are stored bytes and query "
        "time against CSR, with the cover given."
    )

    def span(values: pd.Series) -> str:
        return " and ".join(map(number, values)) + " times"

    worst = max(errors, default=math.inf)
    not_their_mean = f"{len(tested)} of their graphs cannot test a mean over all"
    claims = [
        Claim(
            "The six covers have the published counts",
            "cliques and memberships",
            f"within {100 * worst:.1f} %",
            worst <= _TIES_ALLOW,
            f"within {100 * _TIES_ALLOW:g} %, as ties are not documented",
        ),
        Claim(
            "Components on a cover take less memory",
            f"{published.CLIQUE_MEMORY_SAVING:g} times, on average",
            span(memory),
            None,
            not_their_mean,
        ),
        Claim(
            "Components on a cover take less time",
            f"{published.CLIQUE_SPEEDUP:g} times, on average",
            f"{span(tested['speedup'])}; {span(1 / total)} as long with the build",
            None,
            not_their_mean,
        ),
    ]
    yield shown_in("clique-components", claims)
    yield (
        "Published counts are in brackets. The undocumented ties are those of `bcc`, `dpf` "
        "and `cpa`."
    )
    yield markdown_table(
        ("Graph", "Method", "Cliques", "Memberships", "Minimised", "Our time, s"), counts
    )
