"""Compile options and the cache of compiled code, in one place.

Kernels are compiled without Numba's runtime, so they hold no reference counting and cannot
allocate. Their callers allocate with NumPy, which asks for huge pages and can refuse in time.
"""

import functools
import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.extending import register_jitable

from cliquefold.kernels import interpreted
from cliquefold.kernels.numba_private import guard_cache, lean_options, quick_pipeline

_OPTIONS = {"error_model": "numpy", **lean_options()}
_KERNEL = {"nogil": True, **_OPTIONS, **quick_pipeline(for_steps=False)}
_STEP = {**_OPTIONS, **quick_pipeline(for_steps=True)}
INLINED = {"forceinline": True, **_STEP}
_KERNELS = Path(__file__).parent
_KERNEL_IMPORT = re.compile(r"^from cliquefold\.kernels(?:\.| import )([\w.]+)", re.MULTILINE)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile an entry point: cached on disk, and run without the interpreter lock."""
    if numba.config.DISABLE_JIT:
        return interpreted.as_kernel(function)
    root = cache_root()
    theirs = numba.config.CACHE_DIR
    try:
        if root is not None:
            numba.config.CACHE_DIR = str(root / _fingerprint(Path(function.__code__.co_filename)))
        compiled = numba.njit(cache=root is not None, **_KERNEL)(function)
    finally:
        numba.config.CACHE_DIR = theirs
    if root is not None:
        guard_cache(compiled, root / "lock")
    return compiled


def step(function: Callable[..., Any]) -> Any:
    """Mark a step that kernels call."""
    return _mark(function, _STEP)


def inlined(function: Callable[..., Any]) -> Any:
    """Mark a step of an inner loop, where passing its arrays would cost more than its work."""
    return _mark(function, INLINED)


def _mark(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    mark = interpreted.as_step if numba.config.DISABLE_JIT else register_jitable(**options)
    return mark(function)


@functools.cache
def cache_root() -> Path | None:
    """The first writable folder for compiled code, or None: then every process compiles."""
    chosen = os.environ.get("CLIQUEFOLD_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    folders = [Path(chosen)] if chosen else []
    folders.append(platformdirs.user_cache_path("cliquefold"))
    for folder in folders:
        if _writable(folder / "compiled"):
            return folder / "compiled"
    if hasattr(os, "getuid"):
        # Cached code gets executed, so a folder in a shared place must be ours alone.
        folder = Path(tempfile.gettempdir()) / f"cliquefold-{os.getuid()}"
        if _writable(folder):
            status = folder.lstat()
            if status.st_uid == os.getuid() and not status.st_mode & 0o022:
                return folder
    return None


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@functools.cache
def _fingerprint(source: Path) -> str:
    """Hash of a file and of all the kernel files it imports, directly or not.

    Numba watches only the defining file, and would reuse unchecked code under bounds checks.
    """
    digest = hashlib.sha256(repr(numba.config.BOUNDSCHECK).encode())
    files, seen = [source], {source}
    for file in files:
        text, imported = _read_source(file)
        digest.update(text)
        files += [other for other in imported if other not in seen]
        seen.update(imported)
    return digest.hexdigest()[:16]


@functools.cache
def _read_source(file: Path) -> tuple[bytes, list[Path]]:
    text = file.read_bytes()
    paths = [_KERNELS / name.replace(".", "/") for name in _KERNEL_IMPORT.findall(text.decode())]
    files = [path / "__init__.py" if path.is_dir() else path.with_suffix(".py") for path in paths]
    if file == _KERNELS / "graphs/search/__init__.py":  # it calls what it does not import
        files += sorted(_KERNELS.glob("graphs/*/search.py"))
    return text, list(dict.fromkeys(files))
