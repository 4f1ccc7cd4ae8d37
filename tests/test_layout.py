import ast
import graphlib
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import cliquefold as cf
from cliquefold.kernels.compress.methods import METHODS

ROOT = Path(__file__).parents[1]
PACKAGES = ("kernels", "generators", "experiments", "cli")
# Within a folder, a name may import only from earlier groups. "*" stands for all other names.
LAYERS = {
    "": ["kernels", "generators", "experiments", "cli"],
    "kernels": ["*", "primitives", "graphs codecs", "compress algorithms"],
    "kernels/compress": ["shaping", "pairs stripping covers", "bands", "*", "best", "methods"],
    "generators": ["adapters", "random_graphs files", "storage interchange datasets", "backend"],
    "experiments": [
        "steps child peers",
        "spec",
        "records plans",
        "measure",
        "run figures",
        "report",
        "*",
    ],
    "cli": ["shared", "commands", "main"],
}
FOLDERS = sorted(
    file.parent.relative_to(ROOT).as_posix()
    for package in PACKAGES
    for file in (ROOT / package).rglob("__init__.py")
)


def imported_paths(file):
    """Our modules that `file` imports, also in functions and for type checkers."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for top, *parts in (name.split(".") for name in names):
            if top == "cliquefold" and parts:
                path = ROOT.joinpath(*parts)
                found = path.is_dir() or path.with_suffix(".py").is_file()
                yield path if found else path.parent


def imports_within(folder):
    """For each module or subfolder of `folder`, the others there that it imports."""
    home, edges = ROOT / folder, {}
    for file in (f for top in PACKAGES for f in (ROOT / top).rglob("*.py")):
        if file.is_relative_to(home):
            own = file.relative_to(home).with_suffix("").parts[0]
            inside = [path for path in imported_paths(file) if path.is_relative_to(home)]
            names = {(*path.relative_to(home).parts, "__init__")[0] for path in inside}
            edges.setdefault(own, set()).update(names - {own})
    return edges


@pytest.mark.parametrize("folder", LAYERS)
def test_imports_run_one_way(folder):
    ranks = {name: rank for rank, group in enumerate(LAYERS[folder]) for name in group.split()}
    for name, imported in imports_within(folder).items():
        for other in imported:
            own, theirs = (ranks.get(each, ranks.get("*")) for each in (name, other))
            both_loose = all((ROOT / folder / f"{each}.py").is_file() for each in (name, other))
            assert theirs < own or (theirs == own and both_loose), f"{name} imports {other}"


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_is_small_and_has_no_import_cycle(folder):
    order = list(graphlib.TopologicalSorter(imports_within(folder)).static_order())
    assert "__init__" in order
    assert len(list((ROOT / folder).glob("*.py"))) <= (24 if folder.endswith("figures") else 15)


def test_every_kernel_says_what_it_does():
    trees = [ast.parse(f.read_text("utf-8")) for p in PACKAGES for f in (ROOT / p).rglob("*.py")]
    silent = [
        node.name
        for tree in trees
        for node in tree.body
        if "kernel" in map(ast.unparse, getattr(node, "decorator_list", ()))
        and not ast.get_docstring(node)
    ]
    assert silent == []


def test_the_tests_mirror_the_folders():
    homes = {file.parent.relative_to(ROOT / "tests") for file in ROOT.glob("tests/*/**/test_*.py")}
    assert {home.as_posix() for home in homes} - {"release"} <= set(FOLDERS)


def test_the_public_names_load_nothing_heavy():
    code = (
        "import sys, cliquefold; assert 'numba' not in sys.modules; from cliquefold import *;"
        "print(sorted({'pandas', 'matplotlib', 'networkx', 'dask'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
    assert all(callable(getattr(cf, name)) for name in cf.__all__)


def test_help_lists_every_method_and_the_version_is_there():
    assert all(f"`{name!r}" in cf.compress.__doc__ for name in METHODS)
    assert "`'cpgc', delta=1.0`" in cf.compress.__doc__
    assert (
        cf.__version__ == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    )
