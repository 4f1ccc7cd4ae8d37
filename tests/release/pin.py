"""Write the fixtures and the listing of the installed release into a folder named for it.

python -m tests.release.pin NAME
"""

import argparse
import contextlib
import gzip
import json
import pickle
import shutil
import tempfile
from pathlib import Path

import numpy as np

import cliquefold as cf
from tests.release import contents, internals
from tests.release.listing import SECTIONS, command, every_form

PUBLISHED = ("fm", "fm-single-use", "cpgc", "rcp", "mubayi-turan")
PUBLISHED_COVERS = ("lzf", "bcc", "dpf", "bpa", "fpa", "cpa")
SPEC = """\
title = "A pinned run"
budget = 0.001
samples = 2
peers = false
rivals = false

[sweeps.random]
n = 32
p = 0.9
seed = [1, 2]
methods = ["cpgc", { method = "cpgc", delta = 0.8, label = "CPGC 0.8" }]
delta = 1
workloads = ["matching"]
trace = true

[sweeps.file]
files = [{ path = "edges.txt", kind = "undirected", delimiter = ";", header = true, \
columns = ["from", "to"] }]
methods = ["cpgc", "bits"]
workloads = ["bfs"]

[sweeps.projected]
files = [{ path = "groups.txt", format = "groups" }]
project = ["rows", "columns"]
drop_isolated = true
methods = [{ method = "best", goal = "product" }]
workloads = ["matvec"]
threads = 1
least_samples = 2
"""


def write_json(path, value):
    path.write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n", "utf-8")


def write_graphs(folder):
    """Each file's arcs are recorded from the graph before it was compressed or stored."""
    folder.mkdir()
    sources = {
        "undirected": cf.generate("gnp", n=32, p=0.9, kind="undirected", seed=1),
        "directed": cf.generate("gnp", n=32, p=0.9, kind="directed", seed=2),
        "bipartite": cf.generate("gnp", n=32, cols=36, p=0.9, seed=3),
    }
    names = np.array(["é", "a b", *(f"v{number}" for number in range(30))], object)
    labels = {"undirected": names, "bipartite": (names, np.arange(36) * 7)}
    files = {}

    def keep(name, form, **changes):
        if name.endswith(".pickle"):
            (folder / name).write_bytes(pickle.dumps(form, protocol=5))
        else:
            cf.save(form, folder / name, packed="-raw" not in name)
        files[name] = json.dumps(contents.facts(form) | changes)

    for kind, graph in sources.items():
        forms = every_form(graph)
        assert forms["hubs"].n_hubs
        assert len(forms["hubs"].trace.k)
        if kind == "bipartite":
            keep("tripartite.mtx", forms["hubs"], provenance={}, trace=None)
        for name, form in forms.items():
            if kind != "bipartite":
                keep(f"{name}-{kind}.cfold", form)
            if kind == "undirected":
                keep(f"{name}-{kind}.pickle", form.fresh())
            if kind in labels:
                form.labels = labels[kind]
                keep(f"{name}-{kind}-labelled.cfold", form)
            if kind == "undirected":
                keep(f"{name}-{kind}-raw.cfold", form)
            if kind == "bipartite" or name == "cliques":
                cf.bfs_forest(form)  # leaves views in the graph, and so in the pickle
                cf.pagerank(form)  # and the plans of its products
                keep(f"{name}-{kind}-queried.pickle", form)
    arcs = {kind: contents.rows_of(graph) for kind, graph in sources.items()}
    groups = cf.gnp(32, 0.2, cols=36, seed=5)
    groups.labels = labels["bipartite"]
    for side in ("rows", "columns"):
        cover = cf.project(groups, side, drop_isolated=True)
        arcs[f"projection-{side}"] = contents.rows_of(cover)
        for suffix in ("cfold", "pickle"):
            keep(f"projection-{side}.{suffix}", cover)
    write_json(folder.parent / "arcs.json", arcs)
    lines = ",\n".join(f' "{name}": {facts}' for name, facts in sorted(files.items()))
    (folder.parent / "graphs.json").write_text(f"{{\n{lines}\n}}\n", "utf-8")


def write_run(folder):
    """A run as an interruption leaves it: an archive, a journal, and a cell of each sweep to go."""
    folder.mkdir()
    (folder / "spec.toml").write_text(SPEC, "utf-8")
    rows = contents.rows_of(cf.gnp(24, 0.9, kind="undirected", seed=4))
    edges = [f"7;v{u};v{v}\n" for u in range(24) for v in range(u) if rows[u][v] == "1"]
    (folder / "edges.txt").write_text("".join(["year;from;to\n", *edges]), "utf-8")
    groups = [f"{first},{first + 1},{first * 3 % 11 + 12}\n" for first in range(10)]
    (folder / "groups.txt").write_text("".join([*groups, "99\n"]), "utf-8")
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        shutil.copytree(folder, ".", dirs_exist_ok=True)
        command("run", "spec.toml", "--out", "run")
        whole = contents.records(Path("run"))
        assert {record["status"] for record in whole.values()} == {"ok"}
        last = {record["sweep"]: cell for cell, record in whole.items()}
        kept = [json.dumps(r) + "\n" for cell, r in whole.items() if cell not in last.values()]
        (run := folder / "run").mkdir()
        shutil.copy("run/run.json", run)
        (run / "records.jsonl.gz").write_bytes(gzip.compress("".join(kept[:-1]).encode(), mtime=0))
        (run / "journal.jsonl").write_text(kept[-1], "utf-8")
        command("plot", run, "--out", "drawn")
        shutil.copy("drawn/records.csv", folder)
        unfinished = {cell: whole[cell] for cell in last.values()}
        expected = {"figures": contents.figures(Path("drawn")), "unfinished": unfinished}
    write_json(folder / "expected.json", expected)


def seeds():
    calls = [{"family": "gnp", "n": 200, "p": p, "seed": 2**40} for p in (0.005, 0.98)]
    for name, family in internals.FAMILIES.items():
        calls += [{"family": name, "n": 96, "seed": seed} for seed in (0, 1)]
        if "kind" in family.defaults:
            kinds = ("bipartite", "directed", "undirected")
            calls += [{"family": name, "n": 72, "kind": kind, "seed": 2} for kind in kinds]
    return [{"call": call, "graph": contents.generated(call)} for call in calls]


def ratios():
    cases = [
        {"graph": {"family": "gnp", "n": n, "p": p, "seed": 1}, "method": method, "params": params}
        for n, p in ((128, 0.9), (256, 0.98))
        for method in PUBLISHED
        for params in ({}, {"delta": 0.6})
        if params.keys() <= internals.METHODS[method].defaults.keys()
    ]
    graph = {"family": "gnp", "n": 64, "p": 0.9, "kind": "undirected", "seed": 1}
    cases += [{"graph": graph, "method": m, "params": {}} for m in ("clique-cover", "switch")]
    cases += [
        {"graph": graph, "method": method, "params": {"minimise": minimise}}
        for method in PUBLISHED_COVERS
        for minimise in (False, True)
    ]
    return [{"call": case, "ratio": contents.ratio(**case)} for case in cases]


def pin(folder):
    write_graphs(folder / "graphs")
    write_run(folder / "sweep")
    write_json(folder / "seeds.json", seeds())
    write_json(folder / "ratios.json", ratios())
    write_json(folder / "listing.json", {name: find() for name, find in SECTIONS.items()})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("name", help="the release's commit or version")
    target = Path(__file__).resolve().parent / parser.parse_args().name
    if (target / "listing.json").exists():
        parser.error(f"{target.name} is pinned already, and a pin is never rewritten")
    with tempfile.TemporaryDirectory() as staging:
        pin(Path(staging))
        target.mkdir(exist_ok=True)
        for path in Path(staging).iterdir():
            shutil.move(path, target)
    print(f"Pinned {Path(cf.__file__).parent} as {target.name}")
