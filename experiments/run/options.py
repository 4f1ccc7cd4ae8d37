"""Choices that the command line offers. Kept apart so that `--help` imports nothing heavy."""

from enum import StrEnum


class Scale(StrEnum):
    """The specs that ship in `specs/`."""

    QUICK = "quick"
    PAPER = "paper"


class OldRecords(StrEnum):
    """What to do with stored records of other code, another machine or other threads."""

    REFUSE = "refuse"
    REDO = "redo"
    KEEP = "keep"
