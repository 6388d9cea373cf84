"""`decompose`: one region for each full ranking."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from arrangement.geometry import POINT_ERROR, strictly_inside
from arrangement.profile import ProfileLike, ScoreTable, bulk_positions
from arrangement.regions.cells import TieLines
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.kinds.top_cells import contenders
from arrangement.regions.partition import Rankings
from arrangement.regions.sizes import adding_remedy, affordable_pairs, chamber_limit, offering_count
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array
from arrangement.support.indexing import spans
from arrangement.weights import Domain, Slice, Within

_WITH_NO_MAP = Message(
    "Exact and far smaller are the winners or the top k, by ",
    Call("decompose_top"),
    ", and the straight walk between two weights, by ",
    Call("walk"),
    ".",
)
_FOR_MANY_ITEMS = Message(
    "For many items, follow one with ",
    Call("decompose_item"),
    ", or narrow the weights with ",
    Option("within"),
    ".",
)
_FOR_MANY_CRITERIA = Message(
    "For many criteria, ",
    Option("slice"),
    " is exact for three of them, and ",
    Call("estimate"),
    " samples them all.",
)


class FullArrangement(TieLines, Rankings):
    """The arrangement of the tie planes of all pairs: one region for each ranking."""

    kind = "full"
    title = "Decomposition"

    def __init__(self, domain: Domain, max_regions: int | None = None):
        limit = chamber_limit(max_regions, domain)
        smaller = _FOR_MANY_CRITERIA if len(domain.axes) > 3 else _FOR_MANY_ITEMS
        with adding_remedy(smaller, _WITH_NO_MAP), offering_count(domain):
            pairs = affordable_pairs(domain.table.distinct, domain.polytope, limit)
            super().__init__(domain, pairs, limit)

    @property
    def arrangement(self) -> FullArrangement:
        return self

    def positions(self, region: int) -> tuple[int, ...]:
        if not self.cells.has_all_corners:
            return super().positions(region)
        return tuple(self.positions_inside(region))

    def bulk_positions(self, regions: Array) -> Array:
        return self._positions_among(self.table, regions)

    def leaders(self, regions: Array) -> Array:
        """Find the leaders among the items that no other dominates, which are usually few."""
        rows = contenders(self.table, self.domain.polytope, 1)
        table, blocks = self.table.rows(rows), spans(len(regions), (1 << 20) // len(rows))
        firsts = [self._positions_among(table, regions[block]).argmin(axis=1) for block in blocks]
        return rows[np.concatenate(firsts)]

    def _positions_among(self, table: ScoreTable, regions: Array) -> Array:
        return bulk_positions(
            table,
            self.cells.centers(regions),
            POINT_ERROR,
            lambda row: self.inside(int(regions[row])),
            self.domain.interior,
        )

    def find(self, order: list[int]) -> int | None:
        forms = [self.table.advantage(*pair) for pair in pairwise(order)]
        bounds = [form for form in forms if any(form)] + self.domain.forms
        inside = strictly_inside(bounds, len(self.domain.axes))
        return None if inside is None else self.locate(inside)[0]


class FullDecomposition(Decomposition):
    """One region for each ranking that some open set of weights gives."""

    _internal: FullArrangement

    @property
    def line_count(self) -> int:
        """The number of distinct tie lines (hyperplanes, in other dimensions) that cut the set."""
        return self._internal.line_count


def decompose(
    profile: ProfileLike,
    *,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> FullDecomposition:
    """Find every ranking that the weights can give, each with its exact region.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: Let only some criteria vary.
        max_regions: The estimated size past which the work is refused.

    Returns:
        One region for each ranking that some open set of weights gives.

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: If the work would pass the limit.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> len(d), d.largest(1)[0].share
        (7, Fraction(1, 4))
        >>> [region.positions for region in d.at((6, 4, 2))]
        [(1, 2, 3, 4, 5)]
    """
    return FullDecomposition(FullArrangement(Domain(profile, within, slice).varying(), max_regions))
