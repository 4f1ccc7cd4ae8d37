"""Refuse work that cannot fit, before it is allocated."""

import sys
from pathlib import Path

import psutil

from cliquefold.kernels.errors import TooLargeError

# Asking the system takes longer than a small kernel runs.
_ALWAYS_FITS = 64 << 20
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> int:
    """Bytes this process can still use, under `ulimit -v` and a container's limit too."""
    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        address_limit = psutil.Process().rlimit(psutil.RLIMIT_AS)[0]
        if address_limit != psutil.RLIM_INFINITY:
            room.append(address_limit - used.vms)
        for name in _CGROUP_LIMITS:
            try:
                room.append(int(Path(name).read_text()) - used.rss)
            except (OSError, ValueError):  # no such cgroup, or "max"
                continue
    return max(0, min(room))


def require_memory(nbytes: float, what: str) -> None:
    """Raise `TooLargeError` unless `nbytes` more bytes fit."""
    if nbytes > _ALWAYS_FITS and nbytes > (room := available_memory()):
        raise TooLargeError(
            f"{what} needs {format_bytes(nbytes)} of memory, and {format_bytes(room)} is available"
        )


def format_bytes(nbytes: float) -> str:
    """`nbytes` in the largest binary unit that keeps it at 1 or more."""
    for unit in ("B", "KiB", "MiB", "GiB"):
        if nbytes < 1024:
            return f"{nbytes:.0f} B" if unit == "B" else f"{nbytes:.1f} {unit}"
        nbytes /= 1024
    return f"{nbytes:,.1f} TiB"
