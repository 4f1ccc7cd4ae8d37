"""Let a long kernel be interrupted.

Compiled code sees no signals. `checkpoint()` reads the clock, and a few times a second calls into
Python, where a pending `KeyboardInterrupt` is raised and ends the kernel. Kernels own no memory and
write only to their caller's scratch, so nothing is left half changed.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from cliquefold.kernels.numba_private import emit_python_call
from cliquefold.kernels.primitives.intrinsics import I32, I64, call, twinned
from cliquefold.kernels.threads import attend

_TIMESPEC = ir.LiteralStructType([I64, I64])
_TIME_UTC = 1
_TICK_BITS = 27  # of nanoseconds: an eighth of a second


@twinned(attend)
def checkpoint(_: Any) -> Any:
    """Costs about 30 ns. The first in each call of a function only starts its clock."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        now, last = cgutils.alloca_once(builder, _TIMESPEC), cgutils.alloca_once(builder, I64)
        call(builder, "timespec_get", I32, now, I32(_TIME_UTC))
        seconds, nanoseconds = (builder.extract_value(builder.load(now), i) for i in (0, 1))
        tick = builder.add(builder.shl(seconds, I64(3)), builder.lshr(nanoseconds, I64(_TICK_BITS)))
        previous = builder.load(last)
        builder.store(tick, last)
        due = builder.and_(
            *(builder.icmp_unsigned("!=", previous, each) for each in (tick, I64(0)))
        )
        with builder.if_then(due, likely=False):
            emit_python_call(context, builder, attend.__module__, attend.__name__)
        return context.get_dummy_value()

    return types.none(), generate
