import pytest

from cliquefold.experiments.spec.reader import load_spec


@pytest.fixture
def spec_of(tmp_path):
    """Loads a spec from its text."""

    def load(text, encoding="utf-8"):
        path = tmp_path / "spec.toml"
        path.write_bytes(text.encode(encoding))
        return load_spec(path)

    return load
