"""Compress graphs with hub vertices, and run algorithms on the compressed form.

The public names are listed once, in `__init__.pyi`. Each is imported on first use, so that
importing the package, and with it `cliquefold --help`, loads nothing heavy.
"""

import contextlib
import importlib

import lazy_loader

# SciPy and our threads need this, which cannot be imported once the main thread has ended.
with contextlib.suppress(RuntimeError):
    importlib.import_module("concurrent.futures.thread")

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    return _load(name)
