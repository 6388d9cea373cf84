"""How large an arrangement may be before it is refused."""

from __future__ import annotations

from decimal import Decimal

from arrangement.errors import TooLargeError
from arrangement.geometry.work import Shape
from arrangement.remedies import Message, Option
from arrangement.support import exact

DEFAULT_LIMIT = 25_000_000
"""Regions, where each is cheap enough that memory is the obstacle."""

DEFAULT_SECONDS = 240
"""Otherwise the default limit is what one core does in about this time."""

INDEX_LIMIT = 250_000_000
"""Half-edges are numbered in int32, and a face brings up to eight."""

WORK_FACTOR = 20
"""Crossings or pairs that merge into one region still cost time: this many are allowed for each."""


def region_limit(max_regions: int | None, shape: Shape | None = None) -> int:
    """`shape` is that of the regions, if they are polytopes that are cut one by one."""
    if max_regions is not None:
        return min(exact.whole_number(max_regions, "max_regions"), INDEX_LIMIT)
    if shape is None:
        return DEFAULT_LIMIT
    affordable = int(DEFAULT_SECONDS / shape.seconds)
    return min(DEFAULT_LIMIT, round(affordable, 1 - len(str(affordable))))


def too_many(estimate: int, limit: int, work: str = "") -> TooLargeError:
    """The refusal for `estimate` regions, or for some `work` if that is the obstacle."""
    size = f"{estimate:,}" if estimate < 10**12 else f"{Decimal(estimate):.1e}"
    cause = f"This needs an estimated {size} regions, past the limit of {limit:,}."
    if not limit:
        cause = "With so many criteria, even one region has too many corners to cut."
    elif work:
        cause = (
            f"{work}, for an estimated {size} regions, is more than a limit of {limit:,} allows."
        )
    way_out = Message("Raise the limit with ", Option("max_regions"), ".")
    if estimate > INDEX_LIMIT:
        way_out = Message("That is too many for any ", Option("max_regions"), ".")
    return TooLargeError(Message(cause, " ", way_out), estimate, limit)
