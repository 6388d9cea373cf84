"""Every region of the full ranking."""

from __future__ import annotations

from arrangement.profile import ProfileLike
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.refusals import adding_remedy, affordable_pairs, chamber_limit
from arrangement.regions.tie_lines import FullArrangement
from arrangement.remedies import Call, Message, Option
from arrangement.weights import Domain, Slice, Within

_FOR_MANY_ITEMS = Message(
    "For many items, ",
    Call("decompose_top"),
    " or ",
    Call("decompose_item"),
    " is exact and fits; so may narrower weights, with ",
    Option("within"),
    ".",
)
_FOR_MANY_CRITERIA = Message(
    "For many criteria, ",
    Option("slice"),
    " is exact for three of them, and ",
    Call("estimate"),
    " fits any size.",
)


class FullPartition(FullArrangement):
    kind = "full"
    title = "Decomposition"

    def __init__(self, domain: Domain, max_regions: int | None = None):
        limit = chamber_limit(max_regions, domain)
        with adding_remedy(_FOR_MANY_CRITERIA if len(domain.axes) > 3 else _FOR_MANY_ITEMS):
            pairs = affordable_pairs(domain.table.distinct, domain.polytope, limit)
            super().__init__(domain, pairs, limit)


class FullDecomposition(Decomposition):
    """One region for each ranking that some open set of weights gives."""

    _internal: FullPartition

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
    """Every indifference region of a profile, exactly.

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
    return FullDecomposition(FullPartition(Domain(profile, within, slice).varying(), max_regions))
