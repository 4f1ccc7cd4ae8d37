"""What it takes to add a figure."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure


class Recipe(NamedTuple):
    # Takes the verified records, and returns None if those it needs are absent.
    draw: Callable[[pd.DataFrame], Figure | None]
    caption: str
