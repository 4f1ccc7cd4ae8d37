"""Print users' text as text: no markup, no control characters, commands quoted."""

import functools
import math
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_UNWRAPPED_WIDTH = 200
_KEYWORD = re.compile(
    r"(?<=[ (])(kind|format|member|encoding|keep_zeros|header|delimiter|columns|comments|text_ids"
    r"|max_bytes|split)=(\([^()]*\)|'[^']*'|[^ ),;]+)?"
)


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


def say(message: str) -> None:
    """A line of progress, on stderr."""
    print(printable(message), file=sys.stderr, flush=True)


@contextmanager
def working(activity: str) -> Iterator[Callable[[str], None]]:
    """On a terminal, the activity, its progress and its time. Yields a function that renames it."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    from cliquefold.kernels.threads import watching

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    # Drawing takes a core from the code being timed.
    with Progress(
        *columns,
        console=make_console(stderr=True),
        refresh_per_second=3,
        transient=True,
        redirect_stdout=False,
    ) as shown:
        task = shown.add_task(printable(activity), total=None)
        with watching(lambda done, total: shown.update(task, completed=done, total=total)):
            yield lambda renamed: shown.update(task, description=printable(renamed))


def with_flags(message: str) -> str:
    """The readers' messages name keywords, such as keep_zeros=True; here those are flags."""

    def flag(found: re.Match[str]) -> str:
        name, value = found[1].replace("_", "-"), found[2] or ""
        if name in ("keep-zeros", "text-ids") or not value:
            return f"--{name}"
        return f"--{name} {value.strip('()').replace(', ', ',')}"

    return _KEYWORD.sub(flag, message)


def number(value: float) -> str:
    if not math.isfinite(value):
        return "" if math.isnan(value) else "no gain"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


@functools.cache
def announce_compilation() -> None:
    """Explain the wait when the first kernel turns out not to be in the cache."""
    from numba.core import event

    from cliquefold.kernels.jit import cache_root

    class Announcer(event.Listener):
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                self.said = True
                kept = "later runs reuse them" if cache_root() else "no cache folder is writable"
                say(f"Compiling kernels for this machine; {kept}.")

        def on_end(self, _: object) -> None:
            """Only the start is worth a line."""

    event.register("numba:compile", Announcer())
