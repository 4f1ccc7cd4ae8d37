"""A BVGraph encoder on strings of bits, which makes its choices at random."""

from itertools import groupby


def unary(value):
    return "0" * value + "1"


def binary(value, width):
    return format(value, f"0{width}b") if width else ""


def gamma(value):
    digits = bin(value + 1)[3:]
    return unary(len(digits)) + digits


def zeta(value, k):
    h = ((value + 1).bit_length() - 1) // k
    if value + 1 < 2 ** (h * k + 1):
        return unary(h) + binary(value + 1 - 2 ** (h * k), h * k + k - 1)
    return unary(h) + binary(value + 1, h * k + k)


def natural(difference):
    return 2 * difference if difference >= 0 else -2 * difference - 1


def encode(lists, window, least_interval, k, random):
    """The bytes of NAME.graph, and the text of NAME.properties."""
    bits = ""
    for u, own in enumerate(lists):
        bits += gamma(len(own))
        left = list(own)
        if own and window:
            back = int(random.integers(min(u, window) + 1))
            bits += unary(back)
            if back:
                copied = [v in own and random.random() < 0.9 for v in lists[u - back]]
                blocks = [len(list(run)) for _, run in groupby(copied)]
                blocks = ([0] * (copied[:1] == [False]) + blocks)[:-1]
                bits += gamma(len(blocks))
                bits += "".join(gamma(length - (i > 0)) for i, length in enumerate(blocks))
                taken = {v for v, copy in zip(lists[u - back], copied, strict=True) if copy}
                left = [v for v in own if v not in taken]
        if left and least_interval:
            runs = [
                [v for _, v in run] for _, run in groupby(enumerate(left), lambda p: p[1] - p[0])
            ]
            runs = [run for run in runs if len(run) >= least_interval]
            bits += gamma(len(runs))
            for i, run in enumerate(runs):
                bits += gamma(run[0] - runs[i - 1][-1] - 2 if i else natural(run[0] - u))
                bits += gamma(len(run) - least_interval)
                left = [v for v in left if v not in run]
        for i, v in enumerate(left):
            bits += zeta(v - left[i - 1] - 1 if i else natural(v - u), k)
    data = bytes(int(bits[i : i + 8].ljust(8, "0"), 2) for i in range(0, len(bits), 8))
    return data, (
        f"#BVGraph properties\nnodes={len(lists)}\narcs={sum(map(len, lists))}\nzetak={k}\n"
        f"windowsize={window}\nminintervallength={least_interval}\ncompressionflags=\nversion=0\n"
    )
