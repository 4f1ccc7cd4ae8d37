"""What a new process pays before it does any work."""

from .common import Timed, scaled

_COMPRESS = "import cliquefold as cf; cf.compress(cf.gnp(64, 0.9), {!r})"
_EMPTY_CACHE = """
import os, tempfile
folder = tempfile.TemporaryDirectory()
os.environ["CLIQUEFOLD_CACHE"] = folder.name
"""


class Start(Timed):
    def timeraw_import(self) -> str:
        return "import cliquefold; cliquefold.compress"

    def timeraw_command_line(self) -> str:
        return "import cliquefold.cli.main"


class Compile(Timed):
    params = (["cpgc", "auto"] if scaled(0) == 0 else ["bits"],)
    param_names = ("method",)
    repeat = 1  # type: ignore[assignment]

    def timeraw_cold(self, method: str) -> tuple[str, str]:
        return _COMPRESS.format(method), _EMPTY_CACHE
