"""A binary min-heap of int64 keys in a caller's array. Pack a payload into the key's low bits."""

from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array


@inlined
def push(heap: Array, count: int, key: int) -> None:
    """Add `key` to a heap of `count` keys."""
    place = count
    while place and heap[(place - 1) >> 1] > key:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = key


@inlined
def pop(heap: Array, count: int) -> int:
    """Remove the least of `count` keys. The hole sinks to a leaf, which needs no branches."""
    least, last = heap[0], heap[count - 1]
    place = 0
    while 2 * place + 2 < count:
        child = 2 * place + 1
        child += heap[child + 1] < heap[child]
        heap[place] = heap[child]
        place = child
    push(heap, place, last)
    return least
