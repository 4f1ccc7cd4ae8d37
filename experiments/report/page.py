"""Fill the template. Nothing comes from the clock or this machine: only from the stored run."""

import base64
import io
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from PIL import Image

from cliquefold.experiments.figures.catalogue import Drawn, Gallery
from cliquefold.experiments.plans import PLANS
from cliquefold.experiments.records.folder import StoredRun
from cliquefold.experiments.report.claims.blocks import Claim
from cliquefold.experiments.report.claims.page import claims_of
from cliquefold.experiments.report.findings import findings
from cliquefold.experiments.report.headline import headline
from cliquefold.experiments.report.summary import (
    break_even_text,
    missing_datasets,
    summarise,
    unfinished,
    without_plain,
)
from cliquefold.experiments.report.text import number, visible
from cliquefold.experiments.steps import Status
from cliquefold.generators.files.atomic import write_atomically

REPORT = "report.html"
_MOST_REASONS = 200


def write_report(run: StoredRun, table: pd.DataFrame, gallery: Gallery, path: Path) -> list[str]:
    """Returns the findings."""
    claims = claims_of(table)
    found = findings(table, claims)
    problems = unfinished(table).sort_values(
        "status", key=lambda status: status == Status.SKIPPED, kind="stable"
    )
    notes = table["note"].dropna().value_counts(sort=False)
    used = {record["environment"] for record in run.current()}
    figures = [_embedded(figure, claims) for figure in gallery.figures]
    page = _template().render(
        title=run.manifest.get("title") or "cliquefold sweep",
        command=run.manifest.get("command"),
        n_records=len(table),
        n_cells=run.manifest.get("cells", 0),
        n_failed=(~table["status"].isin([Status.OK, Status.SKIPPED])).sum(),
        findings=found,
        claims=claims,
        missing=missing_datasets(table),
        facts=headline(table),
        papers=[each for each in figures if each["shows"]],
        figures=[each for each in figures if not each["shows"]],
        omissions=gallery.omissions,
        groups=_summary_groups(table),
        problems=problems.head(_MOST_REASONS).to_dict("records"),
        more_problems=max(0, len(problems) - _MOST_REASONS),
        without_plain=without_plain(table)[:_MOST_REASONS],
        notes=notes.head(_MOST_REASONS).to_dict(),
        environments=[e for key, e in sorted(run.manifest["environments"].items()) if key in used],
    )
    write_atomically(path, page.encode())
    return found


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True,
        finalize=visible,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["number"] = number
    environment.filters["break_even"] = break_even_text
    source = resources.files("cliquefold.experiments.report") / "page.html"
    return environment.from_string(source.read_text(encoding="utf-8"))


def _embedded(figure: Drawn, claims: list[Claim]) -> dict[str, Any]:
    width, height = Image.open(io.BytesIO(figure.png)).size
    data = base64.b64encode(figure.png).decode()
    plan = PLANS.get(figure.name)
    paper = {"paper": plan and plan.paper, "shows": plan and plan.shows}
    own = [claim for claim in claims if claim.figure == figure.name]
    return figure._asdict() | paper | {"claims": own, "data": data, "size": (width, height)}


def _summary_groups(table: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {"name": name, "timed": (rows["workload"] != "").any(), "rows": rows.to_dict("records")}
        for name, rows in summarise(table).groupby("sweep", sort=False)
    ]
