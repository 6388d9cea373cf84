"""The measures of a table of any size, from the rankings at random weights."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from typing import Any

import numpy as np

from arrangement.analysis.measures.pairwise import frequencies_above, ranking_by_mean, shares_above
from arrangement.analysis.measures.positions import leaders_weights
from arrangement.analysis.measures.rankability import summarize
from arrangement.regions import SampledPartition
from arrangement.support import exact
from arrangement.support.records import frozen
from arrangement.weights import Domain

MOST_PAIRED = 2_000
"""Items. With more, samples give no matrix, and of the position shares only the first place's."""

MOST_POSITIONS = 50_000_000
MOST_COMPARISONS = 2_000_000_000
FEWEST_SAMPLES = 100
"""The samples are limited so that they hold no more positions, or pairs of items, than these."""


def sampled_measures(
    domain: Domain, known: Collection[str], samples: Any, seed: int
) -> dict[str, Any]:
    """The fields of `Measures` that are not `known`."""
    items = len(domain.items)
    is_paired = items <= MOST_PAIRED
    most = (
        min(MOST_POSITIONS // items, MOST_COMPARISONS // items**2)
        if is_paired
        else MOST_POSITIONS // items
    )
    count = min(exact.whole_number(samples, "samples"), max(most, FEWEST_SAMPLES))
    seen = SampledPartition(domain, count, seed=seed)
    found = _by_item(seen, places=items if is_paired else 1)
    if is_paired:
        above = found["pairwise_shares"] = shares_above(domain, seen, False)
        found["pairwise_frequencies"] = frozen(frequencies_above(seen, False))
        found["rankability"] = summarize(seen, above)
    if "central_weights" not in known:
        found["central_weights"] = leaders_weights(domain, seen, False)
    found = {name: value for name, value in found.items() if name not in known}
    names = ", ".join(name.replace("_", " ") for name in found if name != "range_weights")
    note = f"These are estimates from {count:,} random weights (seed {seed}): {names}."
    return found | {"estimated": tuple(found), "notes": (note,)}


def _by_item(seen: SampledPartition, places: int) -> dict[str, Any]:
    """In one pass. Identical items fill the places from their position on, in equal parts."""
    domain, items = seen.domain, len(seen.items)
    copies, every = domain.table.group_sizes[domain.table.group_of], np.arange(items)
    means, shares = (copies - 1) / 2, np.zeros((items, places))
    ends, regions = np.tile([[items + 1], [0]], items), np.zeros((2, items), np.intp)
    for block, positions in seen.position_blocks("Placing items"):
        means += seen.shares[block] @ positions
        row, column = np.nonzero(positions <= places)
        np.add.at(shares, (column, positions[row, column] - 1), seen.shares[block][row])
        for end, sign in enumerate((1, -1)):
            rows = (sign * positions).argmin(axis=0)
            is_new = sign * positions[rows, every] < sign * ends[end]
            ends[end, is_new] = positions[rows, every][is_new]
            regions[end, is_new] = block.start + rows[is_new]
    for item in np.flatnonzero(copies > 1):
        shares[item] = (
            np.convolve(shares[item], np.ones(min(copies[item], places)))[:places] / copies[item]
        )
    weights = cache(seen.weights)
    return {
        "expected_positions": frozen(means),
        "expected_ranking": ranking_by_mean(domain, means, is_exact=False),
        "position_shares": frozen(shares),
        "position_ranges": frozen(np.column_stack([ends[0], ends[1] + copies - 1])),
        "range_weights": {
            i: (weights(a), weights(b)) for i, a, b in zip(seen.items, *regions.tolist())
        },
    }
