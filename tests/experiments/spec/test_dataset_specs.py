import pytest

from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec
from cliquefold.generators.datasets import GROUPS
from cliquefold.kernels.errors import CliquefoldError
from tests.mirror import mtx

CATALOGUE = [dataset.name for dataset in GROUPS["all"]]


def datasets_of(spec):
    return {cell.source.name for cell in spec.cells if cell.source.origin == "dataset"}


def test_reading_a_spec_downloads_nothing(spec_of, mirror):
    spec = spec_of('methods = "cpgc"\ndatasets = ["ALL", "suitesparse:Arenas/jazz", "snap:ca-X"]')
    assert [cell.source.name for cell in spec.cells] == [*CATALOGUE, "snap:ca-X"]
    assert mirror.asked == []


def test_the_quick_scale_takes_only_what_is_at_hand(dataset_cache, tmp_path, monkeypatch):
    (tmp_path / "Harvard500.mtx").write_text(mtx(500, 2636))
    monkeypatch.setenv("CLIQUEFOLD_DATA", str(tmp_path))
    quick = load_spec(SHIPPED_SPECS / "quick.toml")
    assert datasets_of(quick) == {"Harvard500"}
    assert not any(cell.source.needs_download for cell in quick.cells)
    assert datasets_of(load_spec(SHIPPED_SPECS / "paper.toml")) == {
        d.name for group in GROUPS.values() for d in group
    }


@pytest.mark.parametrize(
    ("value", "message"),
    [('"jaz"', "did you mean 'jazz'"), ("3", "must be text"), ('"jazz"', "jazz is 198 x 198")],
)
def test_a_wrong_name_or_copy_is_refused(spec_of, tmp_path, monkeypatch, value, message):
    (tmp_path / "jazz.mtx").write_text(mtx(3, 2))
    monkeypatch.setenv("CLIQUEFOLD_DATA", str(tmp_path))
    with pytest.raises(CliquefoldError, match=message):
        spec_of(f'methods = "cpgc"\ndatasets = {value}')
