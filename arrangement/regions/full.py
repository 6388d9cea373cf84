"""Every region of the full ranking."""

from __future__ import annotations

from itertools import pairwise

from arrangement.exact import Array
from arrangement.geometry.error_bounds import POINT_ERROR
from arrangement.geometry.nearest import strictly_inside
from arrangement.profile import ProfileLike
from arrangement.regions.arranged import ArrangedDecomposition
from arrangement.regions.bulk import bulk_positions
from arrangement.regions.pairs import advising, contested_pairs, size_limit
from arrangement.regions.weight_set import Slice, WeightSet, Within, weight_set

_FOR_MANY_ITEMS = (
    "For many items, decompose_top() (--top K) or decompose_item() (--item NAME) is exact and "
    "fits; so may narrower weights, with within= (--within)."
)
_FOR_MANY_CRITERIA = (
    "For many criteria, slice= (--vary A,B,C) is exact for three of them, and estimate() "
    "(--samples N) fits any size."
)


class FullDecomposition(ArrangedDecomposition):
    """One region for each ranking that some open set of weights gives."""

    kind = "full"
    _title = "Decomposition"
    _knows_rankings = True

    def __init__(self, weight_set: WeightSet, max_regions: int | None = None):
        limit = size_limit(max_regions, len(weight_set.axes))
        domain = weight_set._polytope
        with advising(_FOR_MANY_CRITERIA if domain.dimension > 2 else _FOR_MANY_ITEMS):
            pairs = contested_pairs(weight_set._table.distinct, domain, limit)
            super().__init__(weight_set, pairs, limit)

    def _positions(self, region: int) -> tuple[int, ...]:
        return tuple(self._places(region))

    def _bulk_positions(self, regions: Array) -> Array:
        return bulk_positions(
            self._table,
            self._cells.centers(regions),
            POINT_ERROR,
            lambda row: self._inside(int(regions[row])),
            self.weight_set._interior,
        )

    def _find(self, order: list[int]) -> int | None:
        forms = [self._table.advantage(*pair) for pair in pairwise(order)]
        bounds = [form for form in forms if any(form)] + self.weight_set._forms
        inside = strictly_inside(bounds, len(self.weight_set.axes))
        return None if inside is None else self._locate(inside)[0]


def decompose(
    profile: ProfileLike,
    *,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> FullDecomposition:
    """Every indifference region of a profile, exactly.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: Let only some criteria vary.
        max_regions: The estimated size past which the work is refused.

    >>> d = decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
    >>> len(d)
    7
    >>> d.largest(1)[0].share
    Fraction(1, 4)
    >>> [region.positions for region in d.at((6, 4, 2))]
    [(1, 2, 3, 4, 5)]
    """
    return FullDecomposition(weight_set(profile, within, slice), max_regions)
