"""How far the ranking depends on the weights, in a few numbers."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from arrangement.analysis.kendall import greatest_distance
from arrangement.analysis.pairwise import pairwise_frequencies, pairwise_shares
from arrangement.exact import Array, total
from arrangement.geometry.chambers import most_cells
from arrangement.regions.decomposition import Decomposition, require_decomposition
from arrangement.regions.full import FullDecomposition
from arrangement.regions.nonlinear import NonlinearDecomposition
from arrangement.results import Record


@dataclass(frozen=True, repr=False)
class Rankability(Record):
    """A field is None where the kind of decomposition cannot give it.

    Attributes:
        rankings: The number of regions, the paper's |A|.
        entropy: The Shannon entropy of the shares, in bits.
        effective_rankings: 2 ** entropy, the number of equal regions with that entropy.
        largest_share: The share of the largest region.
        is_estimate: If so, the counts and the greatest distance are lower bounds.
        lines: The distinct tie lines that cut the weight set.
        most_rankings: The most regions that so many lines could make.
        contested_pairs: The pairs of items that appear in both orders.
        expected_distance: The mean Kendall distance between the rankings at two random weights.
        greatest_distance: The greatest Kendall distance between two of the rankings.
        notes: Those of the decomposition.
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


def rankability(decomposition: Decomposition, *, exact: bool = False) -> Rankability:
    """Summarise a decomposition. With `exact`, the expected distance is a fraction.

    >>> from arrangement import decompose
    >>> summary = rankability(decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]))
    >>> summary.rankings, summary.most_rankings, summary.greatest_distance
    (7, 16, 5)
    """
    d = require_decomposition(decomposition)
    return summarize(d, pairwise_shares(d, exact=exact) if d._knows_rankings else None)


def summarize(d: Decomposition, above: Array | None) -> Rankability:
    """`above` is A*, or None for regions that have no full rankings."""
    shares = d.shares[d.shares > 0]
    entropy = max(0.0, float(-(shares * np.log2(shares)).sum()))
    lines = most = contested = expected = greatest = None
    linear = d._linear if isinstance(d, NonlinearDecomposition) else d
    if isinstance(linear, FullDecomposition):
        lines = linear.line_count
        most = most_cells(lines, len(d.weight_set.axes) - 1)
    if above is not None:
        group = d.weight_set._table.group_of
        different = group[:, None] != group
        # Two draws disagree on a pair with chance 2 p (1 - p), and each pair is here twice.
        disagreements = (above * above.T)[different]
        expected = total(disagreements) if above.dtype == object else float(disagreements.sum())
        if isinstance(d, FullDecomposition):
            contested = int(d._plane_swap_counts.sum())
        else:
            seen = (above if d.is_estimate else pairwise_frequencies(d)) > 0
            contested = int((seen & seen.T & different).sum()) // 2
        greatest = greatest_distance(d)
    return Rankability(
        rankings=len(d),
        entropy=entropy,
        effective_rankings=2**entropy,
        largest_share=d.largest(1)[0].share,
        is_estimate=d.is_estimate,
        lines=lines,
        most_rankings=most,
        contested_pairs=contested,
        expected_distance=expected,
        greatest_distance=greatest,
        notes=d.notes,
    )
