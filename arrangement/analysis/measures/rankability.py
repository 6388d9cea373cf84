"""How far the ranking depends on the weights, in a few numbers."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from arrangement.analysis.measures.kendall import greatest_distance
from arrangement.analysis.measures.pairwise import frequencies_above, pairwise_shares
from arrangement.geometry import most_cells
from arrangement.profile import Name, Profile, describe_criteria
from arrangement.regions import (
    Decomposition,
    Partition,
    Rankings,
    SampledPartition,
    largest_regions,
    most_orders,
    partition_of,
)
from arrangement.support.exact import Array, total
from arrangement.support.records import Displayed, ReadOnlyArrays

MOST_UNSEEN = 0.05
"""If the rankings that samples miss hold a greater share, the entropy only counts the samples."""

FEWEST_SIGHTINGS = 30
"""Among such samples, a region that is seen less often than this may be largest only by luck."""


@dataclass(frozen=True, repr=False)
class Rankability(Displayed, ReadOnlyArrays):
    """How much the ranking depends on the weights. A field that the regions cannot give is None.

    Attributes:
        rankings: The number of regions, the paper's |A|.
        entropy: The Shannon entropy of the shares, in bits.
        effective_rankings: 2 ** entropy, the number of equal regions with that entropy.
        largest_share: The share of the largest region.
        is_estimate: If so, the counts and the greatest distance are lower bounds. If over 5% of the
            samples are the only one in their region, the entropy would tell only how many were
            taken, and is NaN. So is then a largest share that rests on fewer than 30 samples.
        lines: The number of distinct tie lines that cut the weight set.
        most_rankings: The most regions that so many lines could make.
        contested_pairs: The number of pairs of items that appear in both orders.
        expected_distance: The mean Kendall distance between the rankings at two random weights.
        greatest_distance: The greatest Kendall distance between two of the rankings.
        notes: Those of the decomposition.
        most_possible: The most rankings that any table of so many items and varying criteria has.
            Some ratings attain it, under any constraints. It is exact for an estimate too.
        terms: For each criterion, which way is better and how it was scaled.
        profile: The profile that was decomposed.
    """

    rankings: int
    entropy: float
    effective_rankings: float
    largest_share: Fraction | float
    is_estimate: bool
    lines: int | None
    most_rankings: int | None
    contested_pairs: int | None
    expected_distance: Fraction | float | None
    greatest_distance: int | None
    notes: tuple[str, ...] = ()
    most_possible: int | None = None
    terms: dict[Name, str] = field(default_factory=dict, repr=False, compare=False)
    profile: Profile | None = field(default=None, repr=False, compare=False)


def rankability(decomposition: Decomposition, *, exact: bool = False) -> Rankability:
    """Summarize in a few numbers how much the ranking depends on the weights.

    Args:
        decomposition: The regions.
        exact: Give the expected distance as a fraction.

    Returns:
        The summary. A field is None where the kind of regions cannot give it.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: Past 10,000 items.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> summary = ar.rankability(d)
        >>> summary.rankings, summary.most_rankings, summary.most_possible
        (7, 16, 46)
    """
    d = partition_of(decomposition)
    above = pairwise_shares(decomposition, exact=exact) if d.offering(Rankings) else None
    return summarize(d, above)


def summarize(d: Partition, above: Array | None) -> Rankability:
    """Compute the rankability. `above` is A*, and may be None if there are no full rankings."""
    shares, profile = d.shares[d.shares > 0], d.domain.profile
    entropy = max(0.0, float(-(shares * np.log2(shares)).sum()))
    largest = d.share(largest_regions(d, 1)[0])
    if isinstance(d.origin, SampledPartition):
        sightings = shares * len(d.origin.points)
        if shares[sightings < 1.5].sum() > MOST_UNSEEN:
            entropy = math.nan
            largest = largest if sightings.max() >= FEWEST_SIGHTINGS else math.nan
    lines = most = contested = expected = greatest = possible = None
    if (ranked := d.offering(Rankings)) and above is not None:
        if ranked.arrangement:
            lines = ranked.arrangement.line_count
            most = most_cells(lines, len(d.domain.axes) - 1)
        group = d.domain.table.group_of
        different = group[:, None] != group
        # Two draws disagree on a pair with chance 2 p (1 - p), and each pair is here twice.
        disagreements = (above * above.T)[different]
        expected = total(disagreements) if above.dtype == object else float(disagreements.sum())
        if ranked.arrangement and ranked.faces is None:
            contested = int(ranked.arrangement.plane_swap_counts.sum())
        else:
            seen = (above if d.is_estimate else frequencies_above(ranked, False)) > 0
            contested = int((seen & seen.T & different).sum()) // 2
        greatest = greatest_distance(ranked)
        possible = most_orders(len(d.items), len(d.domain.axes))
    return Rankability(
        rankings=len(d),
        entropy=entropy,
        effective_rankings=2**entropy,
        largest_share=largest,
        is_estimate=d.is_estimate,
        lines=lines,
        most_rankings=most,
        contested_pairs=contested,
        expected_distance=expected,
        greatest_distance=greatest,
        notes=d.notes,
        most_possible=possible,
        terms=dict(zip(profile.criteria, map(str, describe_criteria(profile)))),
        profile=profile,
    )
