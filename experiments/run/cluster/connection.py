"""Reach a Dask scheduler, with errors of one line."""

import importlib
import logging
import signal
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from cliquefold.kernels.errors import CliquefoldError

_CONNECT_SECONDS = 10.0


def require(module: str) -> Any:
    """A module of the `cluster` extra."""
    on_interrupt = signal.getsignal(signal.SIGINT)
    try:
        found = importlib.import_module(module)
    except ImportError:
        raise CliquefoldError(
            f"a cluster needs the package {module}: in a clone, pip install '.[cluster]'"
        ) from None
    # Importing dask_jobqueue makes Ctrl-C a silent exit with code 0.
    if on_interrupt is not None and signal.getsignal(signal.SIGINT) is not on_interrupt:
        signal.signal(signal.SIGINT, on_interrupt)
    # Dask logs tracebacks for what the executor handles and reports itself. Some of its inner
    # loggers have their own level and handler.
    inner = [name for name in logging.root.manager.loggerDict if name.startswith("distributed.")]
    for name in ("distributed", *inner, "dask_jobqueue", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", module="distributed")
    return found


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """A client of the scheduler at `address`."""
    distributed = require("distributed")
    import dask

    if not address.strip():  # Dask would start a cluster of its own
        raise CliquefoldError("the scheduler's address is empty; give tcp://HOST:PORT")
    configured = dask.config.get("distributed.comm.timeouts.connect")
    seconds = min(_CONNECT_SECONDS, dask.utils.parse_timedelta(configured))
    try:
        client = distributed.Client(address, timeout=seconds, set_as_default=False)
    except Exception as error:  # a malformed address raises several types
        cause = f"no answer in {seconds:g} s" if isinstance(error, OSError) else first_line(error)
        raise CliquefoldError(f"cannot reach a Dask scheduler at {address}: {cause}") from None
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close()


def first_line(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".splitlines()[0]
