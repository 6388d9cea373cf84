"""The regions' colours, which every figure and the explorer share."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

import arrangement as ar
from arrangement.regions import Adjacency, require_decomposition
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from viz.canvas.palette import PALETTE

_CHOSEN_IN_TURN = 300
"""This many of the largest regions choose a colour one by one. The rest draw lots together."""

_ROUNDS = 300
_PATIENCE = 25
_NEAREST = 6
_MOST_SEARCHED = 200_000


def region_colors(d: ar.Decomposition) -> Array:
    """The colour that each region has in every figure.

    The nine largest regions all differ, and so do regions that share an edge. In a result without
    adjacency, regions whose centres are close count as neighbours.

    Args:
        d: A decomposition of any kind.

    Returns:
        Shape (regions, 3): each region's red, green and blue, from 0 to 255.

    Raises:
        InputError: If `d` is no decomposition.

    References:
        Tol, Colour Schemes, SRON technical note SRON/EPS/TN/09-002, for the "muted" scheme.

    Examples:
        >>> import arrangement as ar, viz
        >>> viz.region_colors(ar.decompose([[1, 2, 2], [2, 1, 1]])).shape
        (2, 3)
    """
    return PALETTE[color_numbers(require_decomposition(d))]


def color_numbers(d: ar.Decomposition, given: Mapping[int, int] | None = None) -> Array:
    """Each region's row of the palette. The regions in `given` keep the rows given there."""
    first, second = _neighbors(d)
    given = given or {}
    numbers = np.full(len(d), -1, np.int8)
    numbers[list(given)] = list(given.values())
    _choose_in_turn(numbers, largest_ids(d, _CHOSEN_IN_TURN), first, second)
    _draw_lots(numbers, first, second)
    return numbers


def largest_ids(d: ar.Decomposition, count: int) -> Array:
    """The ids of the largest regions by their float shares, largest first."""
    count = min(count, len(d))
    ids = np.flatnonzero(d.shares >= np.partition(d.shares, -count)[-count] * (1 - 1e-9))
    # Rounding lets equal shares go by id, whatever their last bits are.
    sizes = (d.shares[ids] / d.shares[ids].max()).round(9)
    return ids[np.argsort(-sizes, kind="stable")][:count]


def _neighbors(d: ar.Decomposition) -> tuple[Array, Array]:
    if linked := internal_of(d).offering(Adjacency):
        return linked.edges[:, 0], linked.edges[:, 1]
    from scipy.spatial import KDTree

    # With many criteria there is no map to keep apart, and the search would be slow.
    ids = largest_ids(d, _MOST_SEARCHED if len(d.weight_set.axes) <= 3 else 1)
    count = min(_NEAREST, len(ids) - 1)
    near = KDTree(d.centers[ids]).query(d.centers[ids], range(1, count + 2))[1]
    first, second = np.repeat(ids, count + 1), ids[near.ravel()]
    return first[first != second], second[first != second]


def _choose_in_turn(numbers: Array, regions: Array, first: Array, second: Array) -> None:
    """Give each region the least used of the colours that its neighbours lack."""
    choosing = np.zeros(len(numbers), bool)
    choosing[regions] = True
    touching = np.flatnonzero(choosing[first] | choosing[second])
    here = np.concatenate([first[touching], second[touching]])
    there = np.concatenate([second[touching], first[touching]])
    uses = np.bincount(numbers[numbers >= 0], minlength=len(PALETTE))
    for region in regions[numbers[regions] < 0]:
        around = numbers[there[here == region]]
        clashes = np.bincount(around[around >= 0], minlength=len(PALETTE))
        numbers[region] = np.lexsort((uses, clashes))[0]
        uses[numbers[region]] += 1


def _draw_lots(numbers: Array, first: Array, second: Array) -> None:
    """Colour the remaining regions at random, and again wherever two neighbours clash.

    A region that draws without a clash is settled, so each round has fewer edges to look at.
    """
    lots = np.random.default_rng(0)
    free, drawing = numbers < 0, numbers < 0
    ends, others = first, second
    for attempt in range(1, _ROUNDS):
        numbers[drawing] = lots.integers(len(PALETTE), size=drawing.sum(), dtype=np.int8)
        clash = np.flatnonzero(numbers[ends] == numbers[others])
        clashing = np.zeros(len(numbers), bool)
        clashing[ends[clash]] = clashing[others[clash]] = True
        if not (clashing & free).any():
            return
        # Settled neighbours can hold all the colours, so now and then they draw again too.
        if attempt % _PATIENCE == 0:
            drawing, ends, others = clashing & free, first, second
        else:
            drawing &= clashing
        open_edges = np.flatnonzero(drawing[ends] | drawing[others])
        ends, others = ends[open_edges], others[open_edges]
