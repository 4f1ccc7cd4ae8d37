"""`python docs/workloads.py` writes workloads.md from the tables of algorithms and peers."""

from pathlib import Path

from cliquefold.experiments.peers import PEERS
from cliquefold.kernels.algorithms.workloads import ALGORITHMS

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


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), "utf-8")
