"""`read_records`, apart from the table's own module so that the name loads no pandas."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas


def read_records(folder: str | os.PathLike[str]) -> "pandas.DataFrame":
    """A run's table, with a row for each cell and the columns of its `records.csv`.

    Parameters
    ----------
    folder : path
        What `cliquefold run` or `reproduce` wrote. The run need not be finished.

    Examples
    --------
    >>> import pathlib, subprocess, sys
    >>> _ = pathlib.Path("tiny.toml").write_text("methods = 'bits'\\nn = 64\\nworkloads = []")
    >>> _ = subprocess.check_output([sys.executable, "-m", "cliquefold", "run", "tiny.toml"])
    >>> cf.read_records("runs/tiny")[["method", "size"]].values.tolist()
    [['bits', 64.0]]
    """
    from cliquefold.experiments.records.folder import read_run
    from cliquefold.experiments.records.tidy import exported, records_table

    return exported(records_table(read_run(Path(folder).expanduser())))
