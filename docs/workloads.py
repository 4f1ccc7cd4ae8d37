"""`python docs/workloads.py` writes workloads.md and benchmarks/names.json from the tables."""

import json
from pathlib import Path

from cliquefold.experiments.peers import PEERS
from cliquefold.generators.datasets import GROUPS
from cliquefold.generators.random_graphs.families import FAMILIES
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.compress.methods import METHODS

OPENING = """\
# Workloads

These are the names of the [algorithms](algorithms.md) in `cliquefold solve` and in a spec's
`workloads`. The cost is that of one pass, search or phase: the representation's `size`, that for
each of the n vertices, or every arc. A sweep [checks](sweeps.md#rules-of-measurement) each answer
as shown, and times the peers that are installed.

| Workload | Answers | Graphs | Flags of `solve` | Cost | Checked by | Peers |
|---|---|---|---|---|---|---|
"""


def page() -> str:
    lines = []
    for name, entry in ALGORITHMS.items():
        cells = (
            f"`{name}`",
            entry.summary,
            "any" if len(entry.kinds) == 3 else ", ".join(entry.kinds),
            ", ".join(f"`--{flag}`" + " (needed)" * o.needed for flag, o in entry.options.items()),
            entry.cost,
            entry.proof.by,
            ", ".join(peer.library for peer in PEERS.values() if peer.answers == name),
        )
        lines.append(f"| {' | '.join(cells)} |\n")
    return OPENING + "".join(lines)


def benchmark_names() -> str:
    names = {
        "algorithms": list(ALGORITHMS),
        "goals": {name: entry.goal for name, entry in ALGORITHMS.items() if entry.goal},
        "peers": {name: [peer.answers, peer.benchmark] for name, peer in PEERS.items()},
        "methods": list(METHODS),
        "families": list(FAMILIES),
        "large": [dataset.name for dataset in GROUPS["large"] if dataset.arcs < 10**9],
    }
    return (
        "{\n" + ",\n".join(f'"{key}": {json.dumps(each)}' for key, each in names.items()) + "\n}\n"
    )


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), "utf-8")
    (Path(__file__).parents[1] / "benchmarks/names.json").write_text(benchmark_names(), "utf-8")
