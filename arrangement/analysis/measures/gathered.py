"""All the measures that a source can give, gathered for printing or export."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from arrangement.analysis.measures import pairwise, positions
from arrangement.analysis.measures.rankability import Rankability, summarize
from arrangement.analysis.sources import Source, domain_of, origin_of
from arrangement.profile import Name
from arrangement.regions import (
    Rankings,
    SomePositions,
)
from arrangement.support.exact import Array
from arrangement.support.facade import behind
from arrangement.support.records import Record, frozen
from arrangement.weights import Slice, WeightSet, Within


@dataclass(frozen=True, eq=False, repr=False)
class Measures(Record):
    """Each field is the result of the function of that name, or None where the source has none.

    Attributes:
        items: The items that the arrays' rows stand for.
        top_shares: For a top-k decomposition, each item's share of being in the top k.
    """

    weight_set: WeightSet = field(repr=False)
    items: tuple[Name, ...]
    is_estimate: bool = False
    rankability: Rankability | None = None
    pairwise_frequencies: Array | None = None
    pairwise_shares: Array | None = None
    expected_positions: Array | None = None
    expected_ranking: pairwise.Ranking | None = None
    position_shares: Array | None = None
    position_ranges: Array | None = None
    central_weights: dict[Name, Any] | None = None
    top_shares: Array | None = None
    notes: tuple[str, ...] = ()


def measures(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Measures:
    """Every measure of a decomposition; of a profile, those that have a closed form.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        The measures, each under the name of its function.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> found = ar.measures(d)
        >>> found.rankability.rankings, found.expected_ranking.order
        (7, (0, 1, 2, 4, 3))
    """
    domain, origin = domain_of(source, within, slice), origin_of(source)
    partition = behind(source) if origin else None
    found = Measures(WeightSet(domain), domain.items, notes=(partition or domain).notes)
    some, above = origin.offering(SomePositions) if origin else None, None
    if some:
        rows, *arrays = some.summary(exact)
        by_place, ranges, in_top = (None if array is None else frozen(array) for array in arrays)
        found = replace(found, items=domain.names(rows), top_shares=in_top)
        found = replace(found, position_shares=by_place, position_ranges=ranges)
    else:
        above = pairwise.pairwise_shares(source, exact=exact, within=within, slice=slice)
        means = frozen(1 + above.sum(axis=0))
        ranking = pairwise.ranking_by_mean(source, domain, means.astype(float))
        found = replace(
            found, pairwise_shares=above, expected_positions=means, expected_ranking=ranking
        )
    if partition:
        summary = summarize(partition, above)
        found = replace(found, is_estimate=partition.is_estimate, rankability=summary)
    if origin and not some:
        found = replace(
            found,
            position_shares=positions.position_shares(source, exact=exact),
            position_ranges=positions.position_ranges(source),
            pairwise_frequencies=frozen(
                pairwise.frequencies_above(origin.require(Rankings), exact)
            ),
            central_weights=positions.central_weights(source, exact=exact),
        )
    return found
