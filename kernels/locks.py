"""A lock between processes, also on file systems that have none."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


@contextmanager
def locked(path: Path, timeout: float) -> Iterator[None]:
    """Raises `filelock.Timeout`, whose `lock_file` is the one that is held.

    Lustre and NFS may refuse locks. The lock is then a file's existence, which may outlive a kill.
    """
    import filelock

    lock: filelock.BaseFileLock = filelock.FileLock(path)
    try:
        lock.acquire(timeout)
    except (OSError, NotImplementedError) as error:
        if isinstance(error, OSError) and error.errno not in _UNSUPPORTED:
            raise
        lock = filelock.SoftFileLock(path.with_name(f"{path.name}.held"))
        lock.acquire(timeout)
    try:
        yield
    finally:
        lock.release()
