"""The statuses that a cell can end with, and the steps that it goes through."""

import traceback
from enum import Enum, StrEnum
from pathlib import Path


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
    IMPORT = "importing your code"
    WARM_UP = "compiling"
    COMPRESS = "compressing"
    VERIFY = "verifying the compression"
    BASELINE = "querying the plain graph"
    QUERY = "querying the compressed graph"
    CHECK = "checking an answer"
    JOB = "timing a whole job"
    PEERS = "waiting for a peer"


MEASURED = (Step.COMPRESS, Step.BASELINE, Step.QUERY)


class CellError(Exception):
    """Ends a cell with a status other than ok."""

    def __init__(self, status: Status, reason: str) -> None:
        super().__init__(status, reason)
        self.status = status
        self.reason = reason


def users_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """From where we called a user's code. Files lose their folders, as records name no path."""
    ours = Path(__file__).parent
    frames = list(traceback.extract_tb(error.__traceback__))
    while frames and (
        Path(frames[0].filename).is_relative_to(ours) or "importlib" in frames[0].filename
    ):
        del frames[0]
    return [
        traceback.FrameSummary(Path(f.filename).name, f.lineno, f.name, line=f.line) for f in frames
    ]
