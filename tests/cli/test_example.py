from pathlib import Path

import pandas as pd

SPEC = Path(__file__).parents[2] / "examples" / "row_groups.toml"


def test_the_example_method_is_verified_and_plotted(cliquefold, tmp_path):
    result = cliquefold("run", SPEC, "--out", "out")
    assert result.returncode == 0, result.stderr
    table = pd.read_csv(tmp_path / "out" / "records.csv")
    own = table[table["method"] == "row_groups:shared_columns"]
    assert set(table["status"]) == {"ok"}
    assert set(own["height"]) == {4, 8}
    assert (own["ratio"] > 1).all()
    assert (own["speedup"] > 0).all()
    assert (tmp_path / "out" / "figures" / "ratio-by-density.png").exists()
