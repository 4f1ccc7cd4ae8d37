"""What a record was measured with: code, machine and threads. No host name, no path."""

import hashlib
import os
import platform
import subprocess
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import psutil

from cliquefold import generators, kernels
from cliquefold.experiments.peers import LIBRARIES
from cliquefold.experiments.spec.cells import digest

Environment = dict[str, Any]

_EXPERIMENTS = Path(__file__).resolve().parents[1]
# A commit that touches only documents, figures or commands leaves the records comparable.
_COMPARED = {"code": "code", "machine": "machine", "threads": "thread count", "jobs": "--jobs"}


def current_environment(threads: int, jobs: int) -> Environment:
    libraries = {name: version(name) for name in ("numba", "numpy", "scipy")}
    libraries["python"] = platform.python_version()
    hardware = {
        "cpu": _cpu_model(),
        "cores": os.cpu_count(),
        "memory_gib": round(psutil.virtual_memory().total / 2**30),
        "system": f"{platform.system()} {platform.machine()}",
    }
    return {
        "version": version("cliquefold"),
        "commit": _commit(),
        "code": digest(_source_checksum(), libraries),
        "libraries": libraries,
        "peers": _peer_versions(),
        "machine": digest(hardware)[:6],
        "hardware": hardware,
        "threads": threads,
        "jobs": jobs,
    }


def _peer_versions() -> dict[str, str]:
    found = {}
    for name in (spelling for each in LIBRARIES for spelling in (each, f"python-{each}")):
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found


def cluster_environment(threads: int) -> Environment:
    return current_environment(threads, jobs=1) | {"cluster": True}


def differences(one: Environment, other: Environment) -> list[str]:
    """What keeps the records of two environments from being compared."""
    found = [name for key, name in _COMPARED.items() if one[key] != other[key]]
    return found if one.get("cluster") == other.get("cluster") else [*found, "use of a cluster"]


def obstacles(stored: Environment, planned: Environment) -> list[str]:
    """The differences known before a run starts: a cluster's machines are not among them."""
    found = differences(stored, planned)
    if planned.get("cluster"):
        return [name for name in found if name in ("code", "use of a cluster")]
    return found


def code_differences(ours: Environment, theirs: Environment) -> list[str]:
    """Why a worker would not measure what this process would."""
    here, there = ({"cliquefold": e["version"], **e["libraries"]} for e in (ours, theirs))
    found = [f"{k} {there.get(k)}, not {v}" for k, v in here.items() if there.get(k) != v]
    return found or (["cliquefold's source differs"] if ours["code"] != theirs["code"] else [])


def _source_checksum() -> str:
    checksum = hashlib.sha256()
    for folder in (kernels.__path__[0], generators.__path__[0], _EXPERIMENTS / "measure"):
        for path in sorted(Path(folder).rglob("*.py")):
            checksum.update(path.read_bytes())
    checksum.update((_EXPERIMENTS / "peers.py").read_bytes())
    return checksum.hexdigest()


def _commit() -> str | None:
    """The checkout's commit, with "+" if the source is modified; None for an installed wheel."""
    root = _EXPERIMENTS.parent
    if not (root / ".git").exists():
        return None

    def git(*arguments: str) -> str:
        command = ["git", "--no-optional-locks", "-C", str(root), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    try:
        modified = git("status", "--porcelain", "--", "kernels", "generators", "experiments")
        return git("rev-parse", "--short=8", "HEAD") + ("+" if modified else "")
    except (OSError, subprocess.CalledProcessError):
        return None


def _cpu_model() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
