"""With the JIT off, everything gives the results that it gives compiled."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numba
import numpy as np
import pytest

import cliquefold as cf
from cliquefold.kernels.compress.methods import METHODS
from cliquefold.kernels.compress.pairs import passes
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives import lanes, simd
from cliquefold.kernels.primitives.checkpoint import checkpoint
from tests.strategies import random_matrix

pytestmark = [
    pytest.mark.compiled,
    pytest.mark.skipif(numba.config.BOUNDSCHECK, reason="the plain run has it"),
]


@inlined
def _operators(a, b, out):
    """As floats, the results show their sign; in `narrow` below, how they wrap."""
    out[0], out[1], out[2], out[3], out[4], out[5] = a + b, a - b, a * b, a / b, a ^ b, a & b
    out[6], out[7], out[8], out[9] = a << 33, -b, ~b, np.uint8(a - b)


@kernel
def _arithmetic(signed, small, word, flag, real, out, narrow):
    _operators(word, signed, out[0])
    _operators(small, signed, out[1])
    _operators(small, word, out[2])
    _operators(word, flag, out[3])
    _operators(flag, flag, out[4])
    out[5, 0], out[5, 1], out[5, 2], out[5, 3] = real * real, real * signed, real * 0.1, real / 0
    narrow[0] = word
    narrow[0] += signed * signed
    return small + small, word >> 3


@kernel
def _intrinsics(words, rising, reals, out):
    checkpoint()
    simd.prefetch(words, 10**6)
    word, line = words[0], simd.load_line(words, 3)
    out[0], out[1], out[2] = simd.popcount(word), simd.lowest_bit(word), simd.bit_length(word)
    out[3], out[4], out[5] = simd.bit(word), simd.popcount(line), simd.any_bit(simd.line_of(word))
    out[6], out[7] = simd.pick(simd.rarely(word > 5), 1, 2), lanes.load_joined(rising, rising, 70)
    out[8], out[9] = simd.pack_window(rising, 0, 0)
    spare = simd.stack_words(8)
    simd.store_line(spare, 0, (line << simd.line_of(3) | line >> simd.line_of(9)) ^ line & line)
    simd.store_line(out, 10, simd.load_line(spare, 0))
    simd.tag_eight(rising, 5, out, 18, word)
    out[27] = simd.count_above(words.view(np.int64), 3, np.int64(word))
    out[26] = simd.keep_below(rising, 8, 2, 30)
    rising[2 + np.int64(out[26]) : 18] = 0  # where it may have scribbled
    simd.store_offsets(rising, 40, word, 1000)
    simd.transpose_lines(words, 1, 9)
    total = lanes.add_lanes(reals, 1, lanes.add_lanes(reals, 5, lanes.zero_lanes(reals, 32)))
    lanes.store_lanes(reals, 2, lanes.scale_lanes(total, 3))


def arithmetic():
    for signed, small, word, flag in [(-7, 3, 2**64 - 5, True), (2**31 - 1, 2**32 - 1, 9, False)]:
        numbers = np.int32(signed), np.uint32(small), np.uint64(word), flag, np.float32(0.3)
        out, narrow = np.zeros((6, 10)), np.zeros(1, np.int32)
        yield _arithmetic(*numbers, out, narrow), repr(out.tolist()), narrow.tolist()


def intrinsics():
    random = np.random.default_rng(0)
    for first in (0, 1, 2**63, 0xF0E1D2C3B4A59680):
        words, reals = random.integers(2**64, size=80, dtype=np.uint64), random.random(16, "f")
        words[0], rising = first, np.sort(random.choice(128, 64, False)).astype(np.uint32)
        arrays = words, rising, reals, np.zeros(28, np.uint64)
        _intrinsics(*arrays)
        yield [each.tolist() for each in arrays]


def product():
    def arrays(graph):
        return [getattr(graph, name).tolist() for name in graph.array_names]

    graph = cf.as_graph(random_matrix(1, 18, 18, 0.9, "undirected"), "undirected")
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setitem(passes._EFFORTS, 2, passes._EFFORTS[2]._replace(sweeps=2))
        for name in ("graph.txt", "graph.mtx"):
            cf.write_graph(graph, Path(folder, name))
            yield arrays(cf.read_graph(Path(folder, name)))
        for method in METHODS:
            params = {"exhaust": True} if method == "mubayi-turan" else {}
            cf.save(result := cf.compress(graph, method, **params), Path(folder, "graph.cfold"))
            yield method, arrays(result), arrays(cf.load(Path(folder, "graph.cfold")))


def results():
    return json.dumps({each.__name__: list(each()) for each in (arithmetic, intrinsics, product)})


def test_the_jit_changes_no_result():
    code = "from tests.kernels.test_interpreted import results; print(results())"
    interpreted = subprocess.check_output(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", code],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
    )
    assert json.loads(interpreted) == json.loads(results())
