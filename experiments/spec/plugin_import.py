"""Find and import a user's function. Run as a module, this process describes one for a spec."""

import ast
import functools
import hashlib
import importlib
import importlib.util
import inspect
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from cliquefold.experiments.child import serve
from cliquefold.experiments.spec.cells import Plugin, digest
from cliquefold.experiments.steps import users_frames
from cliquefold.kernels.errors import CliquefoldError

_SWEEPABLE = (bool, int, float, str, type(None))


def import_plugin(plugin: Plugin) -> Callable[..., Any]:
    """The function, provided that its source is still what the cells' keys say."""
    if _checksum(_sources(plugin.module, plugin.folder)) != plugin.checksum:
        raise CliquefoldError(f"the source of {plugin.module} is not the one the run began with")
    return _import(plugin.module, plugin.function, plugin.folder)


def describe_plugin(module: str, name: str, folder: Path) -> Plugin:
    """`module` is looked for in `folder` first."""
    home = folder if _files_in(folder, module.partition(".")[0]) else None
    sources = _sources(module, home)
    function = _import(module, name, home)
    signature = inspect.signature(function)
    try:
        signature.bind("graph")
    except TypeError:
        raise TypeError("it must take the graph, and have a default for all else") from None
    defaults = {
        each.name: each.default
        for each in list(signature.parameters.values())[1:]
        if type(each.default) in _SWEEPABLE and each.kind is not each.POSITIONAL_ONLY
    }
    return Plugin(module, name, _checksum(sources), defaults, home, sources if home else {})


def _import(module: str, name: str, folder: Path | None) -> Any:
    if folder:
        # Python tells stale bytecode by size and whole seconds, which a quick edit keeps.
        sys.dont_write_bytecode = True
        if str(folder) not in sys.path:
            sys.path.insert(0, str(folder))
        importlib.invalidate_caches()
    found = importlib.import_module(module)
    if folder and not Path(getattr(found, "__file__", None) or "").is_relative_to(folder):
        raise ImportError(f"another module is called {module} too; rename the file")
    function: Any = functools.reduce(getattr, name.split("."), found)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function


def _sources(module: str, folder: Path | None) -> dict[str, bytes]:
    """By relative path: the module's package, and whatever it imports from `folder`."""
    top = module.partition(".")[0]
    if folder is None:
        return _installed_sources(top)
    sources: dict[str, bytes] = {}
    waiting, seen = [top], {top}
    while waiting:
        for path in _files_in(folder, waiting.pop()):
            sources[path.relative_to(folder).as_posix()] = text = path.read_bytes()
            names = set(_imported_names(text)) - seen
            seen |= names
            waiting += names
    return sources


def _installed_sources(top: str) -> dict[str, bytes]:
    if (spec := importlib.util.find_spec(top)) is None:
        raise ModuleNotFoundError(f"{top} is not installed, and no {top}.py is beside the spec")
    if folders := spec.submodule_search_locations:
        return {
            path.relative_to(folder).as_posix(): path.read_bytes()
            for folder in folders
            for pattern in ("*.py", "*.so")
            for path in Path(folder).rglob(pattern)
        }
    return {top: Path(spec.origin).read_bytes()} if spec.origin and spec.has_location else {}


def _files_in(folder: Path, name: str) -> list[Path]:
    if (folder / name / "__init__.py").is_file():
        return list((folder / name).rglob("*.py"))
    if (file := folder / f"{name}.py").is_file():
        return [file]
    # Python takes a plain folder for a package only if nothing installed has its name.
    spec = importlib.util.find_spec(name) if (folder / name).is_dir() else None
    return [] if spec and spec.origin else list((folder / name).rglob("*.py"))


def _imported_names(source: bytes) -> Iterator[str]:
    """Read from the text, so that an import inside a function counts too."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # the import says where, if it needs this file
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


def _checksum(sources: dict[str, bytes]) -> str:
    return digest({name: hashlib.sha256(text).hexdigest() for name, text in sources.items()})


def _answer(request: tuple[str, str, Path], send: Callable[[object], None]) -> None:
    try:
        send(describe_plugin(*request))
    except Exception as error:
        places = [f"{frame.filename}, line {frame.lineno}" for frame in users_frames(error)]
        where = f" ({'; '.join(places[-5:])})" if places else ""
        send(f"{type(error).__name__}: {error}".splitlines()[0] + where)


if __name__ == "__main__":
    serve(_answer)
