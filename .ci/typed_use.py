"""What a type checker sees in a user's project. `wheel-check` runs mypy on this."""

from typing import assert_type

import cliquefold as cf

graph = assert_type(cf.gnp(8), cf.Graph)
assert_type(cf.gnp(8, bits=True), cf.BitMatrix)
assert_type(cf.compress(graph), cf.HubGraph)
assert_type(cf.compress(graph, "bpa"), cf.CliqueCover)
assert_type(cf.compress(graph, "best", goal="search").decompress(), cf.Graph)
assert_type(cf.load("g.cfold"), cf.Representation)
assert_type(cf.__version__, str)
