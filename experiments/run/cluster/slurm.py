"""Start a scheduler here, and its workers as SLURM jobs."""

import shlex
import shutil
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Any

import psutil

from cliquefold.experiments.run.cluster.connection import connect, first_line, require
from cliquefold.experiments.spec.cluster import Slurm
from cliquefold.kernels.errors import CliquefoldError

LOGS = "logs"


def job_script(slurm: Slurm, folder: Path) -> str:
    """What each job runs, with placeholders for address and name. Starts and writes nothing."""
    job = require("dask_jobqueue").SLURMCluster.job_cls
    return job("tcp://SCHEDULER:PORT", "NAME", **_job_options(slurm, folder)).job_script()


def check_slurm() -> None:
    require("dask_jobqueue")
    if shutil.which("sbatch") is None:
        raise CliquefoldError(
            "the spec has a [cluster] section, and SLURM's sbatch is not on the PATH; "
            "run it on a login node, or name a running scheduler with --scheduler"
        )


def reachable_host() -> str:
    """Many hosts map their own name to loopback, which Dask would then announce to the nodes."""
    with suppress(OSError):
        if not ip_address(socket.gethostbyname(name := socket.gethostname())).is_loopback:
            return name
    found = {
        interface: each.address
        for interface, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if each.family == socket.AF_INET
        and not ((address := ip_address(each.address)).is_loopback or address.is_link_local)
    }
    if len(found) != 1:
        raise CliquefoldError(
            "this machine's name leads to no address that the nodes can reach; set host or "
            f"interface in [cluster] (interfaces: {', '.join(found) or 'none'})"
        )
    return found.popitem()[1]


@contextmanager
def start_slurm(slurm: Slurm, folder: Path) -> Iterator[Any]:
    """A client of the new scheduler. Leaving cancels the jobs."""
    options = _job_options(slurm, folder)
    (folder / LOGS).mkdir(exist_ok=True)
    # Left to itself, Dask listens on every interface, and serves a dashboard there.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    if slurm.host or not slurm.interface:
        scheduler["host"] = slurm.host or reachable_host()
    jobqueue = require("dask_jobqueue")
    status = require("distributed").Status
    refusals: list[Exception] = []

    class Job(jobqueue.SLURMCluster.job_cls):  # type: ignore[name-defined]
        async def start(self) -> None:
            # Dask would only log a refusal, and lose track of the jobs that were accepted.
            try:
                await super().start()
            except (OSError, RuntimeError, ValueError) as error:
                refusals.append(error)
                self.status = status.running  # so that it can be closed

        async def close(self) -> None:
            await super().close()
            self.status = status.closed  # else the cluster fails to close, and delays the exit

    try:
        cluster = jobqueue.SLURMCluster(
            job_cls=Job, scheduler_options=scheduler, silence_logs=False, **options
        )
    except (OSError, RuntimeError, ValueError) as error:
        raise CliquefoldError(f"cannot start a Dask scheduler: {first_line(error)}") from None

    async def submit() -> None:
        cluster.scale(slurm.workers)
        await cluster

    try:
        cluster.sync(submit)
        if refusals:
            said = " ".join(str(refusals[0]).rpartition("stderr:")[2].split())
            raise CliquefoldError(f"sbatch did not take the job: {said}")
        with connect(cluster.scheduler_address) as client:
            yield client
    finally:
        with suppress(OSError):
            cluster.close()


def _job_options(slurm: Slurm, folder: Path) -> dict[str, Any]:
    logs = str((folder / LOGS).absolute())
    if not logs.isprintable():
        raise CliquefoldError(f"a job script cannot name the folder {logs!r}")
    output = shlex.quote(logs.replace("%", "%%") + "/slurm-%j.log")
    return {
        "job_name": "cliquefold",
        "cores": slurm.cores,
        "processes": 1,
        "memory": f"{slurm.memory:f}GiB",
        "walltime": slurm.walltime,
        "queue": slurm.queue or None,
        "account": slurm.account or None,
        "interface": slurm.interface or None,
        "python": shlex.quote(slurm.python or sys.executable),
        "job_extra_directives": [f"--output={output}", *slurm.directives],
        "job_script_prologue": [*slurm.setup, f"export NUMBA_NUM_THREADS={slurm.cores}"],
        "worker_extra_args": ["--no-dashboard", *map(shlex.quote, slurm.worker_arguments)],
    }
