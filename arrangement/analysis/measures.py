"""All the measures that a source can give, gathered for printing or export."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from arrangement.analysis import pairwise, positions
from arrangement.analysis.rankability import Rankability, summarize
from arrangement.analysis.sources import Source, ungrouped, weights_of
from arrangement.arrays import frozen
from arrangement.exact import Array
from arrangement.profile import Name
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.item import ItemDecomposition
from arrangement.regions.top import TopDecomposition
from arrangement.regions.weight_set import Slice, WeightSet, Within
from arrangement.results import Record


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
    """Every measure of a decomposition; of a profile, those that have a closed form."""
    weights, d = weights_of(source, within, slice), ungrouped(source)
    notes = source.notes if isinstance(source, Decomposition) else weights.notes
    found = Measures(weights, weights.profile.items, notes=notes)
    above = None
    if not isinstance(d, TopDecomposition | ItemDecomposition):
        above = pairwise.pairwise_shares(d, exact=exact, within=within, slice=slice)
        means = frozen(1 + above.sum(axis=0))
        ranking = pairwise.ranking_by_mean(d, weights, means.astype(float))
        found = replace(
            found, pairwise_shares=above, expected_positions=means, expected_ranking=ranking
        )
    if isinstance(source, Decomposition):
        summary = summarize(source, above if source._knows_rankings else None)
        found = replace(found, is_estimate=d.is_estimate, rankability=summary)
    if isinstance(d, TopDecomposition):
        shares = d.top_shares(exact=exact)
        rows = shares.nonzero()[0]
        by_place = frozen(positions.position_shares(d, exact=exact)[rows]) if d.ordered else None
        items = weights.profile._names(rows)
        return replace(
            found, items=items, top_shares=frozen(shares[rows]), position_shares=by_place
        )
    if isinstance(d, Decomposition):
        found = replace(
            found,
            position_shares=positions.position_shares(d, exact=exact),
            position_ranges=positions.position_ranges(d),
        )
        if isinstance(d, ItemDecomposition):
            return replace(found, items=(d.item,))
        found = replace(
            found,
            pairwise_frequencies=pairwise.pairwise_frequencies(d, exact=exact),
            central_weights=positions.central_weights(d, exact=exact),
        )
    return found
