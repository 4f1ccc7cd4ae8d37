"""The statuses that a cell can end with, and the steps that it goes through."""

from enum import Enum, StrEnum


class Status(StrEnum):
    OK = "ok"
    SKIPPED = "skipped"
    WRONG = "wrong"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    CRASH = "crash"
    ERROR = "error"


FINISHED = (Status.OK, Status.SKIPPED)

# For steps that are not measured, compilation among them: only a hang lasts this long.
PREPARATION_SECONDS = 1800.0


class Step(Enum):
    START = "starting the process"
    LOAD = "loading the graph"
    IMPORT = "importing the method"
    WARM_UP = "compiling"
    COMPRESS = "compressing"
    VERIFY = "verifying the compression"
    BASELINE = "querying the plain graph"
    QUERY = "querying the compressed graph"
    CHECK = "checking an answer"
    PEERS = "waiting for a peer"


MEASURED = (Step.COMPRESS, Step.BASELINE, Step.QUERY)


class CellError(Exception):
    """Ends a cell with a status other than ok."""

    def __init__(self, status: Status, reason: str) -> None:
        super().__init__(status, reason)
        self.status = status
        self.reason = reason
