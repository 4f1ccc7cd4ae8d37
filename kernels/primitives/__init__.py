"""Lists, heaps, bit tricks and vector instructions. Nothing here knows a graph."""
