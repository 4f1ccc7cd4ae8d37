"""`cliquefold diff`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.terminal import printable

WORSE = 1


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The folder of the earlier run.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The folder of the later run.")],
    tolerance: Annotated[
        float | None, typer.Option(help="The factor by which a time must move. [default: 1.5]")
    ] = None,
    as_json: output.Json = False,
) -> None:
    """Say what changed between two runs.

    Exits with 1 if a ratio is lower, a time is slower, or a cell newly fails.

    Example: cliquefold diff runs/before runs/after
    """
    from cliquefold.experiments.records.changes import TOLERANCE, changes
    from cliquefold.experiments.records.folder import read_run
    from cliquefold.kernels.checks import number_above, optional

    optional(number_above(1))("--tolerance", tolerance)
    found = changes(read_run(old), read_run(new), tolerance or TOLERANCE)
    print(output.to_json(found) if as_json else "\n".join(map(printable, _lines(found))))
    if found["worse"]:
        raise typer.Exit(WORSE)


def _lines(found: dict[str, Any]) -> list[str]:
    def marked(key: str, form: str) -> list[str]:
        return [
            (f"{{cell}}: {form}").format(**each) + " (worse)" * each["worse"] for each in found[key]
        ]

    sections = {
        "Ratios that changed": marked("ratios", "{old:.6g} -> {new:.6g}"),
        "Times that moved": marked("times", "{time} {old:.3g} s -> {new:.3g} s"),
        "Statuses that changed": marked("statuses", "{old} -> {new}"),
        "Only in OLD": found["only_old"],
        "Only in NEW": found["only_new"],
    }
    lines = [f"Cells in both runs: {found['paired']}."]
    if found["differences"]:
        lines.append(f"The runs differ in: {'; '.join(found['differences'])}.")
    for heading, entries in sections.items():
        lines += [f"{heading} ({len(entries)}):", *(f"  {each}" for each in entries)] * bool(
            entries
        )
    return [*lines, "Something got worse." if found["worse"] else "Nothing got worse."]
