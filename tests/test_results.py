"""The committed run, and the page that is generated from it."""

from pathlib import Path

from cliquefold.experiments.records.folder import read_run
from cliquefold.experiments.records.tidy import records_table
from cliquefold.experiments.report.claims.page import claims_page

ROOT = Path(__file__).parents[1]
PAPER = ROOT / "results" / "paper"


def test_the_committed_run_opens_and_has_the_papers_whole_grid():
    table = records_table(read_run(PAPER))
    assert set(table["status"]) <= {"ok", "skipped"}
    cpgc = table[table["sweep"].isin(["small", "large"]) & (table["method"] == "cpgc")]
    assert len(cpgc.drop_duplicates(["n", "p", "delta", "seed"])) == 8 * 5 * 6 * 10
    dinitz = table[table["sweep"] == "dinitz"]
    assert dinitz.loc[dinitz["arcs"] > 1.05e9, "plain_s"].count() == 6 * 3
    assert dinitz["query_samples"].map(len).min() >= 5
    assert sum(file.stat().st_size for file in PAPER.parent.rglob("*")) < 10e6


def test_the_claims_page_is_what_the_records_give():
    assert claims_page(PAPER) == (ROOT / "docs" / "claims.md").read_text("utf-8")
