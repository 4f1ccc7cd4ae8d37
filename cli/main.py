"""The `cliquefold` command. Commands import their work lazily, so that `--help` is instant."""

import atexit
import gc
import io
import sys
import warnings
from typing import Annotated, NoReturn

import typer

from cliquefold.cli.commands.compare import compare
from cliquefold.cli.commands.compress import compress
from cliquefold.cli.commands.datasets import datasets
from cliquefold.cli.commands.decompress import decompress
from cliquefold.cli.commands.diff import diff
from cliquefold.cli.commands.generate import generate
from cliquefold.cli.commands.info import info
from cliquefold.cli.commands.plot import plot
from cliquefold.cli.commands.reproduce import reproduce
from cliquefold.cli.commands.run import run
from cliquefold.cli.commands.solve import SolveCommand, solve
from cliquefold.cli.shared.terminal import printable
from cliquefold.kernels.errors import CliquefoldError, GuessWarning

BAD_INPUT = 2

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    reproduce,
    run,
    plot,
    diff,
    compare,
    compress,
    decompress,
    solve,
    info,
    generate,
    datasets,
):
    summary = (command.__doc__ or "").partition("\n")[0]
    app.command(short_help=summary, cls=SolveCommand if command is solve else None)(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"cliquefold {version('cliquefold')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Compress graphs with hub vertices, and measure what that buys."""


def main() -> None:
    # Collecting among the libraries' objects, on loading and at exit, is a sixth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may not have δ, or a user's labels
            stream.reconfigure(errors="backslashreplace")
    warnings.simplefilter("ignore", GuessWarning)  # the commands print them, with flags
    try:
        app(prog_name="cliquefold")
    except CliquefoldError as error:
        _fail(str(error))
    except MemoryError:
        _fail("out of memory")
    except OSError as error:  # a full disk, a read-only folder
        _fail(": ".join(str(part) for part in (error.filename, error.strerror or error) if part))


def _fail(message: str) -> NoReturn:
    print(f"error: {printable(message)}", file=sys.stderr)
    sys.exit(BAD_INPUT)
