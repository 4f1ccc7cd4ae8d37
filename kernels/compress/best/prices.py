"""Every number on which `best` rests.

The unit of time is one *entry*: adding up one target of a plain list, about 0.4 ns. Prices are
round numbers, set by comparing the predicted times with those that `cliquefold compare` measures
on the catalogue's large graphs, on one thread.
"""

from typing import NamedTuple


class Form(NamedTuple):
    """What a search pays on one representation, in entries."""

    entry: float  # for each stored entry or word that it reads
    row: float  # for each row that it opens, beyond the plain graph's price
    column: float  # for each column, to set up
    greedy_row: float  # for each row in a matching's greedy start
    phase: float  # a matching's phase reads its rows this many times as dearly as a search


FORMS = {
    "plain": Form(entry=1.25, row=0, column=0, greedy_row=40, phase=1.25),
    "bits": Form(entry=1, row=8, column=2, greedy_row=40, phase=2),
    "hubs": Form(entry=1.25, row=0, column=0, greedy_row=55, phase=2),
    "cliques": Form(entry=1.5, row=0, column=0, greedy_row=55, phase=1),
    "switched": Form(entry=2.5, row=0, column=8, greedy_row=60, phase=2),
}

# In entries.
CALL = 20_000  # a call from Python into a kernel
SEARCH = 150_000  # a search or a matching, with its checks and its scratch arrays
VERTEX = 8  # a vertex that a search takes
LIST = 8  # a list that it opens: a cache miss now and then, and a mispredicted branch
OPENED = 24  # a hub or clique that it opens
RESET = 0.25  # a mark that it clears
SUMMED_LIST = 3  # a list that a product adds up, beside its entries
LISTED_ARC = 4  # an arc that each product must list again
SUBTRACTING_ROW = 2  # a row of a product that corrects what it counted twice

# Entries that a hub must save to be kept. For size, its offset takes the bytes of two.
HUB_FOR_SIZE, HUB_FOR_PRODUCTS, HUB_FOR_SEARCHES = 3, 2 * SUMMED_LIST, 16
# A share of the plain graph's time. A smaller predicted gain lies within the model's error.
MARGIN = 0.8

# Shares of the sampled arcs that must lie in a biclique, or deep in a clique.
IN_BICLIQUES, IN_CLIQUES = 0.1, 0.15
SAMPLED_ARCS = 128  # enough to tell those shares from none
TRIAL_ROOTS = 4  # as many as a measurement takes
OTHER_ROWS, FEWEST_SHARED = 4, 3  # rows tried for each, and the columns that make a biclique

# A cover is given up at this many steps for an arc, or once its ratio is this low.
COVER_STEPS, LEAST_COVER_RATIO = 128, 2
# Ratios. Hubs need more entries for a clique than a cover does, so they do not beat one this good.
UNBEATEN_FOR_SIZE, UNBEATEN_FOR_SPEED = 16, 4
