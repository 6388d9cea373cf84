"""Who comes first in a result, where, and with what share."""

from __future__ import annotations

from functools import cached_property

import numpy as np

import arrangement as ar
from arrangement.regions import Leaders, Rankings
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from viz.aliases import Coloring
from viz.canvas.areas import Areas
from viz.canvas.item_hues import item_hues, shaded
from viz.canvas.region_colors import color_numbers
from viz.canvas.text.short_forms import percent
from viz.canvas.text.wrapping import short_names
from viz.result_traits import samples_of, top_of, ungrouped

_FEW_REGIONS = 36
_MOST_SHADED = 600
"""Past this many regions, shades follow the first few places only."""


def goes_by_leader(d: ar.Decomposition, color_by: Coloring) -> bool:
    if color_by not in (None, "leader", "region"):
        raise ar.InputError(f"A map is coloured by 'leader' or by 'region', not by {color_by!r}.")
    if color_by is None:
        return len(d) > _FEW_REGIONS and internal_of(d).offering(Leaders) is not None
    if color_by == "leader":
        internal_of(d).require(Leaders)
    return color_by == "leader"


class Leading:
    """The leaders of a result. Each is known by its row, and stands for the items identical to it.

    The shares are the result's own, so an estimate's follow its prior.
    """

    def __init__(self, d: ar.Decomposition):
        self.d = ungrouped(d)
        samples, is_curved = samples_of(d), internal_of(d).has_utilities
        self._is_exact = not (samples or is_curved)
        # A prior leaves parts of the map without a sample, so the map is not drawn from samples.
        self._has_exact_map = not is_curved and (not samples or samples.prior is not None)

    @cached_property
    def shares(self) -> Array:
        """For each item."""
        cells = self.exact_areas.cells if self._is_exact else self.d
        return np.bincount(self._first, cells.shares, len(self.d.items))

    @property
    def _first(self) -> Array:
        return self.exact_areas.of_cell if self._is_exact else self._first_two[0]

    @cached_property
    def rows(self) -> list[int]:
        """The leaders, from the largest share."""
        found = np.unique(self._first)
        return found[np.argsort(-self.shares[found].round(12), kind="stable")].tolist()

    def share_text(self, row: int) -> str:
        if row in self.rows:
            return percent(self.shares[row])
        return "not seen" if self.d.is_estimate else "none"

    def names(self, rows: list[int]) -> list[str]:
        groups, partition = internal_of(self.d.weight_set).table.group_of, internal_of(self.d)
        twins = (np.flatnonzero(groups == groups[row]).tolist() for row in rows)
        return short_names([partition.chain(tied) for tied in twins], 60)

    @cached_property
    def areas(self) -> Areas:
        """Area i is where item i leads."""
        if self._has_exact_map:
            return self.exact_areas
        return Areas(self.d, self._first_two[0], item_hues(range(len(self.d.items))))

    @cached_property
    def exact_areas(self) -> Areas:
        """Those of the plain weighted sum, whose sizes are no shares under a prior."""
        winners = self._top(1)
        return Areas(winners, _leaders(winners), item_hues(range(len(self.d.items))))

    @cached_property
    def detail(self) -> tuple[Areas, str]:
        """Finer areas in shades of their leaders' hues, and what they are."""
        d, hues = self.d, self.areas.colors
        if not self._has_exact_map and len(d) > _MOST_SHADED:
            first, second = self._first_two
            pairs, of_cell = np.unique(first * len(hues) + second, return_inverse=True)
            colors = shaded(hues[pairs // len(hues)], np.arange(len(pairs)))
            return Areas(d, of_cell, colors), "which is second"
        meaning = "the regions"
        if len(d) > _MOST_SHADED or (self._has_exact_map and not self._is_exact):
            top = top_of(d)
            places = min(3 if len(d.weight_set.axes) <= 3 else 2, top.k if top else len(d.items))
            d, meaning = self._top(places), f"where the first {places} places change"
        return Areas.of_regions(d, shaded(hues[_leaders(d)], color_numbers(d))), meaning

    def _top(self, places: int) -> ar.Decomposition:
        if (top := top_of(self.d)) and top.k == places:
            return self.d
        weights = internal_of(self.d.weight_set).arguments()
        return ar.decompose_top(self.d.profile, places, ordered=True, **weights)

    @cached_property
    def _first_two(self) -> Array:
        """Shape (2, regions): the rows of the first and of the second item."""
        found = []
        for _, positions in (
            internal_of(self.d).require(Rankings).position_blocks("Finding the leaders")
        ):
            first = positions.argmin(axis=1)
            behind_it = np.where(positions == 1, positions.shape[1] + 1, positions)
            found.append([first, behind_it.argmin(axis=1)])
        return np.concatenate(found, axis=1)


def _leaders(d: ar.Decomposition) -> Array:
    return internal_of(d).require(Leaders).leaders(np.arange(len(d)))
