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
from cliquefold.experiments.report.summary import summarise, unfinished, without_plain

_NUMBERS = {
    "cells": "cells",
    "ratio": "ratio",
    "best_ratio": "best\nratio",
    "compress_ms": "compr.\nms",
    "speedup": "speed-\nup",
    "speedup_with_compression": "with\ncompr.",
    "speedup_vs_fastest": "vs\nfastest",
    "break_even": "break-\neven",
}
_LEGEND = (
    "Medians over verified cells. Speedups: over the same algorithm on the plain graph; the same "
    "with compression time; over the fastest plain solver. Break-even counts queries."
)


def present(run: StoredRun, folder: Path) -> None:
    console = make_console()
    table = records_table(run)
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(table, folder / TABLE)
    gallery = draw_figures(table, folder / FIGURES, run.manifest.get("title", ""))
    write_report(run, table, gallery, folder / REPORT)
    if not (summary := summarise(table)).empty:
        console.print(_summary_table(summary), soft_wrap=False)
        console.print(_LEGEND)
    for line in without_plain(table):
        console.print(printable(line))
    for row in unfinished(table).itertuples():
        console.print(printable(f"{row.status} ({row.cells}): {row.label}: {row.reason}"))
    if len(table) < (n_cells := run.manifest.get("cells", 0)):
        console.print(f"The run is incomplete: {len(table)} of {n_cells} cells have a record.")
    console.print(printable(f"{len(table)} records: {folder / TABLE}"))
    if drawn := gallery.names:
        console.print(printable(f"Figures in {folder / FIGURES}: {', '.join(drawn)}"))
    for omission in gallery.omissions:
        console.print(printable(omission))
    console.print(printable(f"Report: {folder / REPORT}"))


def _summary_table(summary: pd.DataFrame) -> Table:
    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=0)
    shown.add_column("sweep or file: workload\n  method", overflow="fold")
    for heading in _NUMBERS.values():
        shown.add_column(heading, justify="right", no_wrap=True)
    summary = summary.assign(compress_ms=1000 * summary["compress_s"])
    for heading, rows in summary.groupby(["group", "workload"], sort=False):
        shown.add_row(printable(": ".join(filter(None, heading))), style="bold")
        for row in rows.to_dict("records"):
            shown.add_row(f"  {printable(row['label'])}", *(number(row[k]) for k in _NUMBERS))
    return shown
