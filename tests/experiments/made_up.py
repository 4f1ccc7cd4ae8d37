"""Runs with made-up measurements, for tests of what is derived from records."""

from cliquefold.experiments.records.environment import current_environment
from cliquefold.experiments.records.folder import StoredRun

MEASURED = {
    "environment": "here",
    "status": "ok",
    "kind": "bipartite",
    "rows": 8,
    "cols": 8,
    "arcs": 60,
    "plain_bytes": 312,
    "size": 20,
    "hubs": 2,
    "bytes": 156,
    "rounds": 2,
    "compress_samples": [10, 12, 50],
}
QUERIED = {
    "plain_first_s": 30,
    "plain_samples": [8],
    "query_first_s": 8,
    "query_samples": [4, 3, 5],
    "rival_samples": {"quick": [2], "slow": [9]},
}
MANIFEST = {"environments": {"here": current_environment(1, 1)}}


def made_up_run(spec, **changes):
    records = {
        cell.key: cell.identity() | MEASURED | (QUERIED if cell.workload else {}) | changes
        for cell in spec.cells
    }
    return StoredRun(MANIFEST | {"title": spec.title, "cells": len(records)}, records)
