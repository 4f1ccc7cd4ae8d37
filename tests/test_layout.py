import ast
import subprocess
import sys
from pathlib import Path

import pytest

import cliquefold as cf

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "kernels/graphs": ["kernels.graphs"],
    "kernels/compress": ["kernels.graphs", "kernels.compress"],
    "kernels/algorithms": ["kernels.graphs", "kernels.algorithms"],
    "generators": ["kernels", "generators"],
    "experiments": ["kernels", "generators", "experiments"],
}
BASICS = [f"kernels.{file.stem}" for file in (ROOT / "kernels").glob("*.py")]


def imported_names(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    allowed = tuple(f"cliquefold.{name}" for name in MAY_IMPORT[folder] + BASICS)
    for file in (ROOT / folder).rglob("*.py"):
        for name in imported_names(file):
            assert not name.startswith("cliquefold") or name.startswith(allowed), (file, name)


def test_the_public_names_load_nothing_heavy():
    code = (
        "import sys, cliquefold; assert 'numba' not in sys.modules; from cliquefold import *;"
        "print(sorted({'pandas', 'matplotlib', 'networkx', 'dask'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
    assert all(callable(getattr(cf, name)) for name in cf.__all__)
