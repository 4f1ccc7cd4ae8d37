"""The `cliquefold` command. Commands import their work lazily, so that `--help` is instant."""

import sys
from typing import Annotated, NoReturn

import typer

from cliquefold.cli.compare import compare
from cliquefold.cli.compress import compress
from cliquefold.cli.datasets import datasets
from cliquefold.cli.decompress import decompress
from cliquefold.cli.generate import generate
from cliquefold.cli.info import info
from cliquefold.cli.plot import plot
from cliquefold.cli.reproduce import reproduce
from cliquefold.cli.run import run
from cliquefold.cli.solve import solve
from cliquefold.cli.terminal import printable
from cliquefold.kernels.errors import CliquefoldError

BAD_INPUT = 2

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    compare,
    compress,
    decompress,
    solve,
    info,
    generate,
    datasets,
    reproduce,
    run,
    plot,
):
    app.command()(command)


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
