import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.mirror import Mirror

# The first example of a test pays for compilation, so there is no deadline.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("CLIQUEFOLD_TEST_EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # as the command does

# Set on import, so that every fixture and subprocess has it. Only a test that points the mirror
# at its own loopback server may lift it.
os.environ["CLIQUEFOLD_OFFLINE"] = "1"
os.environ.pop("CLIQUEFOLD_DATA", None)
os.environ.pop("CLIQUEFOLD_MIRROR", None)
# OpenBLAS's idle threads would spin for a fifth of a second in each subprocess.
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")

if os.environ.get("NUMBA_BOUNDSCHECK") == "1":
    from tests import quick_compile, work

    quick_compile.install()
    work.install()

if os.environ.get("NUMBA_DISABLE_JIT") == "1":
    from cliquefold.kernels.compress.pairs.passes import _EFFORTS

    # Even a tiny graph gets hundreds of sweeps, which take minutes in Python.
    _EFFORTS.update({key: effort._replace(sweeps=2) for key, effort in _EFFORTS.items()})


@pytest.fixture(scope="session")
def shared():
    """The folder of papers, real graphs and reference values beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "graphs").is_dir():
        pytest.skip("the folder ../shared is absent")
    return folder


@pytest.fixture
def dataset_cache(tmp_path, monkeypatch):
    """An empty cache of datasets, beside the usual compiled code."""
    from cliquefold.kernels.jit import cache_root

    root = tmp_path / "cache"
    root.mkdir()
    if compiled := cache_root():
        (root / "compiled").symlink_to(compiled.resolve())
    monkeypatch.setenv("CLIQUEFOLD_CACHE", str(root))
    return root / "datasets"


@pytest.fixture
def mirror(dataset_cache, monkeypatch):
    """Allows downloads, from a loopback server only."""
    with Mirror() as server:
        monkeypatch.setenv("CLIQUEFOLD_MIRROR", server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("CLIQUEFOLD_OFFLINE")
        yield server
        server.shutdown()
