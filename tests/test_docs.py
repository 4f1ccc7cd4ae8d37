"""Run every example in the README and the docs, a page at a time, in an empty folder."""

import doctest
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cliquefold as cf
from cliquefold.experiments.spec.reader import load_spec
from docs.workloads import benchmark_names
from docs.workloads import page as page_of_workloads

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```(python|sh|toml)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# These need the checkout, and `.ci/run` or the main job runs them.
IN_A_CLONE = re.compile(r"^(make|pip|\.venv/|source) ?.*\n", re.MULTILINE)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if EXAMPLE.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    namespace = {"__name__": "example"}
    for language, code in EXAMPLE.findall(page.read_text("utf-8")):
        if language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "sh":
            script = IN_A_CLONE.sub("", code)
            done = subprocess.run(
                ["bash", "-ec", script], capture_output=True, text=True, check=False
            )
            assert done.returncode == 0, done.stderr
        else:
            Path("example.toml").write_text(code, "utf-8")
            assert load_spec(Path("example.toml")).cells


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("name", [n for n in cf.__all__ if inspect.isfunction(getattr(cf, n))])
def test_every_public_function_has_parameters_and_an_example(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    doc = inspect.getdoc(function := getattr(cf, name))
    listed = doc.partition("Parameters\n----------\n")[2]
    for parameter in inspect.signature(function).parameters:
        assert re.search(rf"(?m)^(\w+, |\*\*)?{parameter}\b", listed), parameter
    if name == "as_torch":
        pytest.importorskip("torch", reason="PyTorch is an extra that CI does not install")
    example = doctest.DocTestParser().get_doctest(doc, {"cf": cf}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


def test_the_api_page_has_every_public_name():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert sorted(re.findall(r"(?m)^\.\. auto\w+:: cliquefold\.(\w+)", page)) == sorted(cf.__all__)


def test_the_table_of_workloads_is_current():
    written = (ROOT / "docs" / "workloads.md").read_text("utf-8")
    assert page_of_workloads() == written, "run python docs/workloads.py"
    assert benchmark_names() == (ROOT / "benchmarks/names.json").read_text("utf-8"), "the same"
