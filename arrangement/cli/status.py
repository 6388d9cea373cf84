"""What the command tells the shell."""

from __future__ import annotations

from enum import IntEnum


class Status(IntEnum):
    OK = 0
    NO = 1  # a claim of the paper is refuted, or no path exists
    REFUSED = 2
    BROKEN = 3
    INTERRUPTED = 130
