"""How large an arrangement may be before it is refused."""

from __future__ import annotations

from arrangement.errors import TooLargeError
from arrangement.remedies import Message, Option
from arrangement.support import exact

DEFAULT_LIMITS = {1: 25_000_000, 2: 25_000_000, 3: 500_000, 4: 100_000, 5: 20_000, 6: 2_000, 7: 200}
"""Regions, by dimension. Each dimension past the plane makes a region several times dearer."""

INDEX_LIMIT = 250_000_000
"""Half-edges are numbered in int32, and a face brings up to eight."""

WORK_FACTOR = 20
"""Crossings or pairs that merge into one region still cost time: this many are allowed for each."""


def region_limit(max_regions: int | None, dimension: int) -> int:
    if max_regions is not None:
        return min(exact.whole_number(max_regions, "max_regions"), INDEX_LIMIT)
    return DEFAULT_LIMITS[dimension]


def too_many(estimate: int, limit: int, work: str = "") -> TooLargeError:
    """The refusal for `estimate` regions, or for some `work` if that is the obstacle."""
    size = f"{estimate:,}" if estimate < 10**12 else f"{estimate:.1e}"
    cause = f"This needs an estimated {size} regions, past the limit of {limit:,}."
    if work:
        cause = (
            f"{work}, for an estimated {size} regions, is more than a limit of {limit:,} allows."
        )
    way_out = Message("Raise the limit with ", Option("max_regions"), ".")
    if estimate > INDEX_LIMIT:
        way_out = Message("That is too many for any ", Option("max_regions"), ".")
    return TooLargeError(Message(cause, " ", way_out), estimate, limit)
