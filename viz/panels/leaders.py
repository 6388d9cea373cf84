"""The leaders of a result, as the areas of a map that has one hue for each."""

from __future__ import annotations

from functools import cached_property

import numpy as np

import arrangement as ar
from arrangement.profile import Name
from arrangement.regions import (
    first_and_second,
    leader_shares,
    leaders_of,
    samples_of,
    traits_of,
    ungrouped,
)
from arrangement.support.exact import Array
from arrangement.support.words import joined
from arrangement.weights import identical_groups, weight_arguments
from viz.aliases import Coloring
from viz.canvas.colors import MOST_COLORED_REGIONS, item_colors, palette_rows, shaded
from viz.canvas.labels import Label
from viz.canvas.painting import Areas
from viz.canvas.text import short_names
from viz.panels.captions import share_text

_ORDINALS = {1: "first", 2: "second", 3: "third"}
_MOST_SHADED = 600
"""Past this many regions, the shades follow only the first few positions."""


def is_colored_by_leader(d: ar.Decomposition, color_by: Coloring) -> bool:
    """Check the `color_by` argument, and return whether the map has a hue for each leader."""
    if color_by not in (None, "leader", "region"):
        raise ar.InputError(f"A map is coloured by 'leader' or by 'region', not by {color_by!r}.")
    has_leaders, top = traits_of(d).has_leaders, traits_of(d).top
    if color_by is None:
        is_one_per_item = top is not None and top.k == 1
        return has_leaders and (is_one_per_item or len(d) > MOST_COLORED_REGIONS)
    if color_by == "leader" and not has_leaders:
        leaders_of(d)  # raises the library's error, which names the way out
    return color_by == "leader"


class Leaders:
    """Who comes first in a result, and where.

    A leader is known by its row, which is also the number of its area. Of identical items, the
    first stands for all.

    Attributes:
        d: The result, before any grouping.
        skipped: The items that hold the first positions at all weights. The "leaders" are then
            those in the next position.
        ordinal: That position in words, such as "first" or "second".
    """

    def __init__(
        self, d: ar.Decomposition, colors: Array | None = None, skipped: tuple[Name, ...] = ()
    ):
        self.d = ungrouped(d)
        self.skipped = skipped
        self.ordinal = _ORDINALS.get(len(skipped) + 1, f"in position {len(skipped) + 1:,}")
        self._hues = item_colors(d.profile) if colors is None else colors
        samples = samples_of(d)
        is_linear = not traits_of(d).has_utilities
        self._is_exact = is_linear and not samples
        # A prior leaves parts of the map without any sample, so its map is the exact one too.
        self._has_exact_map = is_linear and (not samples or samples.prior is not None)

    def past_sole_winners(self) -> Leaders:
        """Return `Leaders` for the best position that is not held by one item at all weights."""
        leaders, groups = self, identical_groups(self.d.weight_set)
        if self._has_exact_map and not self._is_exact:  # the map may have leaders with no sample
            return self
        while len(leaders.rows) == 1 and len(self.d) > 1:
            rows = np.flatnonzero(groups == groups[leaders.rows[0]])
            skipped = (*leaders.skipped, *(self.d.items[row] for row in rows))
            leaders = Leaders(self.d, self._hues, skipped)
        return leaders

    @cached_property
    def shares(self) -> Array:
        """Each item's share of first place. An estimate's shares follow its prior."""
        if self.skipped:
            return self.areas.shares
        shares = leader_shares(self.exact_areas.regions if self._is_exact else self.d)
        assert shares is not None
        return shares

    @cached_property
    def rows(self) -> list[int]:
        """The rows of the leaders, with the largest share first."""
        rows = np.flatnonzero(self.shares)
        return rows[np.argsort(-self.shares[rows].round(12), kind="stable")].tolist()

    def share_text(self, row: int) -> str:
        return share_text(self.d, self.shares[row] or None)

    def labels(self, rows: list[int]) -> list[Label]:
        """Return a label for each of these leaders, with its share and any identical items."""
        groups = identical_groups(self.d.weight_set)
        tied = (np.flatnonzero(groups == groups[row]) for row in rows)
        names = short_names([joined((self.d.items[k] for k in own), " = ") for own in tied], 60)
        return [Label(row, name, self.share_text(row)) for row, name in zip(rows, names)]

    @cached_property
    def areas(self) -> Areas:
        """Where each item leads."""
        if self._has_exact_map:
            return self.exact_areas
        return Areas(self.d, self._first_and_second[0], self._hues)

    @cached_property
    def exact_areas(self) -> Areas:
        """Where each item leads under the plain weighted sum, whatever kind the result is."""
        winners = self.ordered_top(len(self.skipped) + 1)
        return Areas(winners, self._leaders_of(winners), self._hues)

    @cached_property
    def shading(self) -> tuple[Areas, str]:
        """Finer areas in shades of their leaders' hues, and words for what the shades show."""
        d, hues = self.d, self._hues
        if not self._has_exact_map and len(d) > _MOST_SHADED:
            first, second = self._first_and_second
            pairs, of_region = np.unique(first * len(hues) + second, return_inverse=True)
            colors = shaded(hues[pairs // len(hues)], np.arange(len(pairs)))
            return Areas(d, of_region, colors), "show where the next position changes"
        meaning = "only tell one region from the next"
        if len(d) > _MOST_SHADED or (self._has_exact_map and not self._is_exact):
            top = traits_of(d).top
            k = len(self.skipped) + (3 if len(d.weight_set.axes) <= 3 else 2)
            k = min(k, top.k if top else len(d.items))
            d = self.ordered_top(k)
            meaning = f"show where the first {k} positions change"
        colors = hues[self._leaders_of(d)]
        if len(d) > len(self.rows):  # otherwise each leader has one region
            colors = shaded(colors, palette_rows(d))
        return Areas.one_per_region(d, colors), meaning

    def ordered_top(self, k: int) -> ar.Decomposition:
        """Return the exact regions of the first k positions, on the same weights."""
        traits = traits_of(self.d)
        if traits.top and traits.top.k == k and traits.has_leaders:
            return self.d
        weights = weight_arguments(self.d.weight_set)
        return ar.decompose_top(self.d.profile, k, ordered=True, **weights)

    @cached_property
    def _first_and_second(self) -> Array:
        return first_and_second(self.d, len(self.skipped))

    def _leaders_of(self, d: ar.Decomposition) -> Array:
        if not self.skipped:
            return leaders_of(d)
        return np.array([d.profile.index(region.label[len(self.skipped)]) for region in d])
