"""Count the array entries that compiled code touches, by counting its bounds checks."""

import ctypes
from functools import cache

import llvmlite.binding
from llvmlite import ir
from numba.core import cgutils

from cliquefold.kernels import jit

_SYMBOL = "cliquefold_entries_touched"
_counter = ctypes.c_int64()


def install():
    """Before any kernel is defined. Code that counts has a cache of its own."""
    llvmlite.binding.add_symbol(_SYMBOL, ctypes.addressof(_counter))
    check, fingerprint = cgutils.do_boundscheck, jit._fingerprint

    def count_and_check(context, builder, *args, **options):
        word = ir.IntType(64)
        total = builder.module.globals.get(_SYMBOL) or ir.GlobalVariable(
            builder.module, word, _SYMBOL
        )
        builder.store(builder.add(builder.load(total), word(1)), total)
        check(context, builder, *args, **options)

    cgutils.do_boundscheck = count_and_check
    jit._fingerprint = cache(lambda source: f"{fingerprint.__wrapped__(source)}-counting")


def entries_touched(work):
    before = _counter.value
    work()
    return _counter.value - before
