"""Who is first, without ranking every region where there are many."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.regions.capabilities import Leaders, Rankings
from arrangement.regions.partition import Partition
from arrangement.regions.tie_lines import FullArrangement
from arrangement.support.exact import Array

MOST_POSITIONS = 20_000_000
"""Regions times items. Past this, the top-1 regions are quicker than each region's leader."""

MOST_LEADERS = 2_000


def first_shares(partition: Partition, only_if_quick: bool = False) -> Array | None:
    """For each item, the share at which it is first. Of identical items, the first has it all."""
    leading = partition.offering(Leaders)
    if partition.offering(Rankings) and len(partition) * len(partition.items) > MOST_POSITIONS:
        from arrangement.regions.kinds.top import TopPartition

        leading = None if only_if_quick else leading
        if partition.offering(FullArrangement):
            with suppress(TooLargeError):
                leading = TopPartition(partition.domain.varying(), 1, max_regions=MOST_LEADERS)
    if leading is None:
        return None
    return np.bincount(leading.leaders(np.arange(len(leading))), leading.shares)
