import base64
import io
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image

from cliquefold.cli.shared.results import present
from cliquefold.experiments.figures import style
from cliquefold.experiments.figures.catalogue import FIGURES, Gallery
from cliquefold.experiments.figures.images import render
from cliquefold.experiments.figures.per_sweep import Recipe
from cliquefold.experiments.records.folder import StoredRun
from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec
from tests.experiments.made_up import made_up_run

MARKUP = '<script>"x"</script> & {{ 1 + 1 }}'


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.tags, self.addresses, self.texts = set(), [], []
        self.feed((folder / "report.html").read_text(encoding="utf-8"))
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts += data.split()


def test_the_page_holds_the_run_and_needs_nothing_else(spec_of, tmp_path):
    run = made_up_run(spec_of(f"methods = {{method = 'cpgc', label = '{MARKUP}'}}\nseed = [1, 2]"))
    run.manifest |= {"title": MARKUP, "command": "cliquefold run a\udcff\x1b.toml"}
    list(run.records.values())[1].update(status="error", reason=f"because {MARKUP}")
    present(run, tmp_path / "a")
    page = Page(tmp_path / "a")
    assert "script" not in page.tags
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
    images = {base64.b64decode(a.partition(",")[2]) for a in page.addresses if "image/png" in a}
    assert images == {path.read_bytes() for path in (tmp_path / "a").glob("figures/*.png")} != set()
    for expected in (
        "1 of 2 cells verified 0 skipped, 1 failed",
        f"{MARKUP} delta=1.0 matching 1 3 2 12,000 2 0.5 0.5 3",
        "Of 1 combinations of graph, method and workload that are compressed and not "
        "trivial, 1 gain",
        f"error (1) {MARKUP} : because {MARKUP}",
        r"cliquefold run a\udcff\x1b.toml",
        f"numpy {np.__version__}",
    ):
        assert expected in page.text
    present(run, tmp_path / "b")
    assert (tmp_path / "a/report.html").read_bytes() == (tmp_path / "b/report.html").read_bytes()


@pytest.mark.parametrize("status", ["skipped", "timeout"])
def test_a_run_without_results_says_why(spec_of, tmp_path, status):
    run = made_up_run(spec_of('methods = "cpgc"'), status=status, reason="the reason")
    run.manifest["cells"] = 5
    present(run, tmp_path)
    page = Page(tmp_path)
    assert f"{status} (1) cpgc : the reason" in page.text
    assert "incomplete: 1 of 5" in page.text
    assert not page.tags & {"img", "table"}


def test_a_run_without_records_gets_a_page(tmp_path):
    present(StoredRun(), tmp_path)
    assert "0 of 0 cells" in Page(tmp_path).text


def test_a_figure_that_fails_costs_nothing_else(spec_of, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(FIGURES, "methods", Recipe(lambda table: 1 / 0, "Broken."))
    present(made_up_run(spec_of('methods = "cpgc"\nbundled = "all"\nworkloads = []')), tmp_path)
    message = "methods could not be drawn: ZeroDivisionError"
    assert message in Page(tmp_path).text
    assert message in capsys.readouterr().out
    assert (tmp_path / "records.csv").is_file()
    assert (tmp_path / "figures/real-graphs.png").is_file()


def test_a_palette_keeps_the_look_of_a_figure():
    figure, grid = style.panels(1, 1, "Lines")
    for index in range(14):
        grid[0, 0].plot([0, 1], [index, -index], **style.category(index))
    small = Image.open(io.BytesIO(render(figure)["png"]))
    figure.savefig(full := io.BytesIO(), format="png")
    ours, exact = (np.asarray(image.convert("RGB"), int) for image in (small, Image.open(full)))
    assert small.mode == "P"
    assert abs(ours - exact).mean() < 0.5
    assert ours[0, 0].tolist() == [255, 255, 255]


@pytest.mark.parametrize("scale", ["quick", "paper"])
def test_the_summary_fits_on_a_screen_and_ends_with_the_report(
    scale, dataset_cache, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr("cliquefold.cli.shared.results.draw_figures", lambda *_: Gallery())
    spec = load_spec(SHIPPED_SPECS / f"{scale}.toml")
    run = made_up_run(spec)
    for record in run.records.values():
        if record["origin"] == "dataset":
            record.update(status="skipped", reason=f"no {record['graph']}", kind=None)
    present(run, tmp_path)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 40 and lines[-1].endswith("report.html")
    assert ("cnr-2000" in "".join(lines)) == (scale == "paper")
    text = Page(tmp_path).text
    assert (
        text.index("The papers' claims") < text.rindex("Findings") < text.index("in the best case")
    )
