"""Print users' text as text: no markup, no control characters, commands quoted."""

import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_UNWRAPPED_WIDTH = 200


def printable(text: object) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def make_console(stderr: bool = False) -> "Console":
    from rich.console import Console

    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)
    if not console.is_terminal:
        console.width = _UNWRAPPED_WIDTH
    return console


def stored_command(arguments: Iterable[str]) -> str:
    """The command line to keep with the records, absolute paths cut to their last part."""

    def shorten(word: str) -> str:
        return Path(word).name if Path(word).is_absolute() else word

    words = ("=".join(map(shorten, argument.split("=", 1))) for argument in arguments)
    return shlex.join(["cliquefold", *words])
