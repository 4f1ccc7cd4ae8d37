"""Resolve the `module:function` methods and workloads of a spec."""

import math
from contextlib import closing
from pathlib import Path

from cliquefold.experiments.child import Child
from cliquefold.experiments.spec.cells import Plugin
from cliquefold.experiments.steps import CellError
from cliquefold.kernels.errors import ParameterError

_IMPORTER = "cliquefold.experiments.spec.plugin_import"
_IMPORT_SECONDS = 300.0


def names_plugin(method: str) -> bool:
    return ":" in method or method.endswith(".py")


class Plugins:
    """Imports each one once, in a process of its own: an import can print, hang or crash."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._found: dict[str, Plugin] = {}

    def find(self, name: str, role: str = "method") -> Plugin:
        if name not in self._found:
            self._found[name] = self._describe(name, role)
        return self._found[name]

    def _describe(self, name: str, role: str) -> Plugin:
        module, _, function = name.rpartition(":")
        folder = self._folder
        if module.endswith(".py"):
            if not (file := folder / Path(module).expanduser()).is_file():
                raise ParameterError(f"cannot load the {role} {name!r}: there is no file {file}")
            folder, module = file.parent, file.stem
        if not all(f"{module}.{function}".split(".")):
            raise ParameterError(f"the {role} {name!r} must be module:function or file.py:function")
        with closing(Child(_IMPORTER)) as child:
            child.send((module, function, folder.resolve()))
            try:
                answer = child.receive(_IMPORT_SECONDS, math.inf)
            except CellError as error:
                answer = error.reason
        if not isinstance(answer, Plugin):
            raise ParameterError(f"cannot load the {role} {name!r}: {answer}")
        return answer
