"""What `verify` checks where the regions' corners are too many to list."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from arrangement.geometry import DONE, EXACT_SHARE_ERROR, LevelPolytopes, empty_level_report
from arrangement.regions import FullArrangement
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import ranges, spans
from arrangement.support.threads import map_blocks

BLOCK = 2_048


def rebuilt(d: FullArrangement, positions: Array) -> tuple[Array, Array]:
    """Cut each ranking's own region afresh, from the scores of its neighbouring items alone.

    Gives whether its share is not the cell's, and its number of facets inside the weights.
    """
    table, whole = d.table.distinct, d.domain.polytope
    cutter = LevelPolytopes(
        table.integers, exact.direction(table.scales), np.arange(len(table)), whole
    )
    volume = whole.volume()

    def check(block: slice) -> tuple[Array, Array]:
        orders = np.argsort(positions[block][:, d.table.representatives], axis=1)
        if cutter.fits:
            report = cutter(orders, orders, is_ordered=True)
        else:
            report = empty_level_report(len(orders), len(table.scales), 0)
        facets = np.diff(report.starts)
        for row in np.flatnonzero(report.status != DONE).tolist():
            cell = whole.within(table.advantage(*pair) for pair in pairwise(orders[row].tolist()))
            facets[row] = sum(bit >= whole.next_bit for bit in cell.facets())
            report.shares[row], report.errors[row] = cell.float_share(volume), EXACT_SHARE_ERROR
        low, high = d.share_ranges(np.arange(block.start, block.stop))
        errors = report.shares * report.errors
        return (report.shares + errors < low) | (report.shares - errors > high), facets

    differ, facets = zip(
        *map_blocks(check, spans(len(d), min(BLOCK, len(d) // 8)), "Cutting each ranking")
    )
    return np.concatenate(differ), np.concatenate(facets)


def one_swap_apart(positions: Array) -> Array:
    """Shape (pairs, 2): all rows that differ by one swap. A hash proposes, and the rows decide."""
    factors: Array = np.random.default_rng(0).integers(-(2**63), 2**63, [positions.shape[1]])
    blocks = spans(len(positions), (1 << 18) // positions.shape[1])
    keys = np.concatenate([positions[block].astype(np.int64) @ factors for block in blocks])
    by_key: Array = np.argsort(keys)
    ordered = keys[by_key]

    def search(block: slice) -> Array:
        order = np.argsort(positions[block], axis=1, kind="stable")
        row, place = np.nonzero(order[:, :-1] < order[:, 1:])  # so that each pair is found once
        wanted = keys[block][row] + factors[order[row, place]] - factors[order[row, place + 1]]
        nearby = np.argsort(wanted)  # sorted look-ups keep to the cache
        first: Array = ordered.searchsorted(wanted[nearby], "left")
        last: Array = ordered.searchsorted(wanted[nearby], "right")
        here = np.repeat(block.start + row[nearby], last - first)
        there = by_key[ranges(first, last - first)]
        is_one_swap = np.abs(positions[here].astype(np.int32) - positions[there]).sum(axis=1) == 2
        return np.column_stack([here, there])[is_one_swap]

    return np.concatenate(map_blocks(search, blocks, "Finding single swaps"))
