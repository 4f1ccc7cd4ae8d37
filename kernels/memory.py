"""Refuse work that cannot fit, before it is allocated."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from cliquefold.kernels.errors import TooLargeError

# Asking the system takes longer than a small kernel runs.
ALWAYS_FITS = 64 << 20
_OWN_CGROUPS, _CGROUP_ROOT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def available_memory() -> int:
    """Bytes this process can still use, under `ulimit -v` and a cgroup's limit too."""
    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        address_limit = psutil.Process().rlimit(psutil.RLIMIT_AS)[0]
        if address_limit != psutil.RLIM_INFINITY:
            room.append(address_limit - used.vms)
        room += [limit - used.rss for limit in cgroup_limits()]
    return max(0, min(room))


def peak_memory() -> int:
    """The most that this process has held. Off Linux, what it holds now."""
    if sys.platform == "linux":
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return int(psutil.Process().memory_info().rss)


def cgroup_limits() -> Iterator[int]:
    """Of this process's group and those above it, as SLURM, systemd and containers set them."""
    own = {}
    with suppress(OSError, ValueError):
        for _, controllers, path in (
            line.split(":", 2) for line in _OWN_CGROUPS.read_text().splitlines()
        ):
            own.update(dict.fromkeys(controllers.split(","), path))
    for controller, name in (("", "memory.max"), ("memory", "memory.limit_in_bytes")):  # v2, v1
        group = Path(own.get(controller, "/").lstrip("/"))
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # no such group, or "max"
                yield int((_CGROUP_ROOT / controller / folder / name).read_text())


def require_memory(nbytes: float, what: str) -> None:
    """Raise `TooLargeError` unless `nbytes` more bytes fit."""
    if nbytes > ALWAYS_FITS and nbytes > (room := available_memory()):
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
