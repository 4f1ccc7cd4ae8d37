"""Progress on stderr: a bar on a terminal, plain lines elsewhere."""

import time
from typing import Self

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

from cliquefold.cli.shared.terminal import make_console, printable
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.experiments.steps import FINISHED, Step

_SECONDS_BETWEEN_LINES = 10.0


class TerminalProgress:
    def __init__(self) -> None:
        self._console = make_console(stderr=True)
        activity = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        self._bar = Progress(
            BarColumn(bar_width=20),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.fields[left]}"),
            TextColumn("{task.description}", markup=False, table_column=activity),
            console=self._console,
            expand=True,
            transient=True,
            refresh_per_second=2,  # drawing takes a core from the code being timed
        )
        self._task = self._bar.add_task("", left="")
        self._n_done = self._n_cells = self._n_stored = 0
        self._started = self._last_line = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._bar.stop()

    def notice(self, message: str) -> None:
        self._console.print(printable(message))

    def start(self, n_pending: int, n_cells: int) -> None:
        self._n_done, self._n_cells = n_cells - n_pending, n_cells
        self._n_stored, self._started = self._n_done, time.monotonic()
        self.notice(f"{n_pending} of {n_cells} cells to run.")
        if self._console.is_terminal:
            self._bar.update(self._task, total=n_cells, completed=self._n_done)
            self._bar.start()

    def step(self, cell: Cell, step: Step) -> None:
        if step is Step.LOAD and self._n_done == self._n_stored:
            self._started = time.monotonic()  # compiling ahead says nothing of the cells' pace
        if self._console.is_terminal:
            self._bar.update(self._task, description=printable(f"{step.value}: {cell}"))
        elif time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            place = ", ".join(filter(None, [f"{self._n_done}/{self._n_cells}", self._time_left()]))
            self.notice(f"[{place}] {step.value}: {cell}")

    def finish(self, cell: Cell, record: Record) -> None:
        self._n_done += 1
        self._bar.update(self._task, completed=self._n_done, left=self._time_left())
        if record["status"] not in FINISHED:
            self.notice(f"{record['status']}: {cell}: {record['reason']}")
        if lines := record.get("traceback", "").splitlines():
            for line in ("Traceback (most recent call last):", *lines):
                self.notice(line)

    def _time_left(self) -> str:
        """As if the cells to come were like those so far."""
        if not (done := self._n_done - self._n_stored):
            return ""
        left = (time.monotonic() - self._started) / done * (self._n_cells - self._n_done)
        return f"about {left / 60:.0f} min left" if left > 90 else f"about {left:.0f} s left"
