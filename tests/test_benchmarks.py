"""Run each benchmark once, at its smallest size. No time is asserted."""

import importlib
import inspect
import itertools
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import cliquefold as cf
from benchmarks.common import Timed
from benchmarks.scalar_cpgc import scalar_cpgc

ROOT = Path(__file__).parents[1]
KINDS = ("time_", "timeraw_", "peakmem_", "track_")


@pytest.mark.parametrize("module", ["compressors", "algorithms", "goals", "graphs", "startup"])
def test_every_benchmark_runs(module, monkeypatch):
    monkeypatch.setenv("CLIQUEFOLD_BENCH_SMALL", "1")
    members = vars(importlib.import_module(f"benchmarks.{module}")).values()
    suites = [each() for each in members if inspect.isclass(each) and each.__base__ is Timed]
    assert suites
    for suite in suites:
        cache = getattr(suite, "setup_cache", lambda: None)()
        cached = [] if cache is None else [cache]
        ran = 0
        for params in itertools.product(*getattr(suite, "params", ())):
            try:
                getattr(suite, "setup", lambda *_: None)(*cached, *params)
            except NotImplementedError:
                continue
            for name in (name for name in dir(suite) if name.startswith(KINDS)):
                result = getattr(suite, name)(*cached, *params)
                if name.startswith("timeraw_"):
                    code = result if isinstance(result, str) else "\n".join(result[::-1])
                    subprocess.run([sys.executable, "-c", code], check=True)
                assert not name.startswith("track_") or result > 0
                ran += 1
            getattr(suite, "teardown", lambda *_: None)(*cached, *params)
        assert ran, suite


@pytest.mark.parametrize(("p", "delta"), [(0.8, 0.5), (0.8, 1.0), (0.98, 1.0)])
def test_the_scalar_baseline_does_the_same_work(p, delta):
    graph = cf.gnp(300, p, seed=1)
    size = scalar_cpgc(graph.indptr, graph.indices, 300, delta)
    assert size == cf.compress(graph, "cpgc", delta=delta).size


def test_asv_installs_the_tested_versions():
    required = json.loads((ROOT / "asv.conf.json").read_text())["matrix"]["req"]
    pinned = (ROOT / "constraints.txt").read_text().split()
    assert all(f"{name}=={version}" in pinned for name, version in required.items() if version)
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    missing = {each.partition(">")[0].lower() for each in dependencies} - set(required)
    assert missing == {"jinja2", "matplotlib", "pillow"}  # for reports
