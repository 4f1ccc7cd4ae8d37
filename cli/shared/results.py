"""Write a run's table, figures and report, and print its summary."""

from pathlib import Path

import pandas as pd
from rich import box
from rich.table import Table

from cliquefold.cli.shared.terminal import make_console, number, printable
from cliquefold.experiments.figures.catalogue import draw_figures
from cliquefold.experiments.records.folder import FIGURES, TABLE, StoredRun
from cliquefold.experiments.records.tidy import records_table, write_csv
from cliquefold.experiments.report.page import REPORT, write_report
from cliquefold.experiments.report.summary import (
    break_even_text,
    missing_datasets,
    summarise,
    unfinished,
    without_plain,
)
from cliquefold.experiments.steps import Status

_NUMBERS = {
    "ratio": "ratio",
    "compress_ms": "build\nms",
    "speedup": "speed-\nup",
    "speedup_with_compression": "with\nbuild",
    "speedup_vs_fastest": "vs\nfastest",
}
# So that the whole summary fits on one screen.
_MOST_TABLE_LINES, _MOST_NOTICES = 16, 6


def present(run: StoredRun, folder: Path) -> None:
    console = make_console()
    table = records_table(run)
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(table, folder / TABLE)
    gallery = draw_figures(table, folder / FIGURES, run.manifest.get("title", ""))
    found = write_report(run, table, gallery, folder / REPORT)
    summary = summarise(table)
    if 0 < len(summary) + summary["case"].nunique() <= _MOST_TABLE_LINES:
        console.print(_summary_table(summary), soft_wrap=False)
    for finding in found:
        console.print(printable(f"- {finding}"))
    notices = [*_problems(table), *without_plain(table), *gallery.omissions]
    for notice in notices[:_MOST_NOTICES]:
        console.print(printable(notice))
    if (more := len(notices) - _MOST_NOTICES) > 0:
        console.print(f"The report has {more} more of these.")
    if len(table) < (n_cells := run.manifest.get("cells", 0)):
        console.print(f"The run is incomplete: {len(table)} of {n_cells} cells have a record.")
    console.print(printable(f"{len(table)} records: {folder / TABLE}"))
    if gallery.names:
        console.print(printable(f"{len(gallery.names)} figures: {folder / FIGURES}"))
    console.print(printable(f"Report: {folder / REPORT}"))


def _problems(table: pd.DataFrame) -> list[str]:
    """Failures first. Many skips are only counted."""
    rows = unfinished(table)
    lines = [f"{r.status} ({r.cells}): {r.label}: {r.reason}" for r in rows.itertuples()]
    skips = [line for line in lines if line.startswith(Status.SKIPPED)]
    failures = [line for line in lines if line not in skips]
    if len(skips) > _MOST_NOTICES // 2:
        skips = [
            f"{(table['status'] == Status.SKIPPED).sum()} cells were skipped; the report says why."
        ]
        if missing := missing_datasets(table):
            skips.append(f"Could not be had: {', '.join(missing)}.")
    return failures + skips


def _summary_table(summary: pd.DataFrame) -> Table:
    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=0, caption="Medians over seeds.")
    shown.add_column("graph\n  method: workload", no_wrap=True)
    for heading in (*_NUMBERS.values(), "break-\neven"):
        shown.add_column(heading, justify="right", no_wrap=True, min_width=7)
    summary = summary.assign(compress_ms=1000 * summary["compress_s"])
    for case, rows in summary.groupby("case", sort=False):
        shown.add_row(printable(case), style="bold")
        for row in rows.to_dict("records"):
            name = ": ".join(filter(None, [row["variant"], row["workload"]]))
            name += " (trivial)" * bool(row["trivial"])
            paid = break_even_text(row) if row["workload"] else ""
            shown.add_row(f"  {printable(name)}", *(number(row[k]) for k in _NUMBERS), paid)
    return shown
