"""Paths through the regions, and straight walks through the weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from arrangement.analysis.sources import Source, linear_weights_of
from arrangement.arrays import Lazy, spans
from arrangement.exact import Array, Point
from arrangement.profile import Name, Profile, Weights
from arrangement.regions.decomposition import Decomposition, Pair
from arrangement.regions.full import FullDecomposition
from arrangement.regions.region import Region
from arrangement.regions.top import TopDecomposition
from arrangement.regions.weight_set import Slice, WeightSet, Within
from arrangement.results import Record


@dataclass(frozen=True, repr=False)
class Step(Record):
    """The arrival in one region.

    Attributes:
        region: The new region. In a walk it is one stretch of the line.
        swaps: The pairs that change, each as (the item that rises, the item that it passes).
        weights: Weights inside the new region.
        crossing: Weights on the border that is crossed; None at the start.
    """

    region: Region
    swaps: tuple[Pair, ...]
    weights: Point
    crossing: Point | None

    @property
    def order(self) -> tuple[Name, ...]:
        return self.region.order


class Path:
    """A sequence of neighbouring regions.

    Attributes:
        regions: Every region, from the source to the target.
        start: The source, as a step with no swaps.
        steps: One for each region after the source.
    """

    def __init__(self, decomposition: Decomposition, ids: Sequence[int]):
        self._decomposition = d = decomposition
        self._ids = ids
        self.profile = d.profile
        self._knows_leaders = d._knows_rankings or (
            isinstance(d, TopDecomposition) and (d.ordered or d.k == 1)
        )

    @cached_property
    def regions(self) -> tuple[Region, ...]:
        return tuple(map(self._region, self._ids))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the path should know, one sentence each."""
        return self._wholes[0].notes

    @cached_property
    def _wholes(self) -> tuple[Decomposition, Array]:
        return self._decomposition._wholes

    def _region(self, piece: int) -> Region:
        d, regions = self._wholes
        return d[regions[piece]]

    @property
    def start(self) -> Step:
        first = self._ids[0]
        return Step(self._region(first), (), self._place(self._decomposition._weights(first)), None)

    @property
    def steps(self) -> Sequence[Step]:
        return Lazy(len(self._ids) - 1, self._step)

    @cached_property
    def distance(self) -> int:
        """The number of swaps in all."""
        d = self._decomposition
        return sum(len(d._swaps(d._neighbors(a)[b])) for a, b in pairwise(self._ids))

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. Of tied items, the first as input."""
        d, ids = self._decomposition, np.array(self._ids)
        if isinstance(d, TopDecomposition) and self._knows_leaders:
            rows = d._tops[ids, 0]
        else:
            blocks = spans(len(ids), (1 << 20) // len(d.items))
            rows = np.concatenate([d._bulk_positions(ids[b]).argmin(axis=1) for b in blocks])
        return d.profile._names(row for row, _ in groupby(rows.tolist()))

    def _place(self, weights: Point) -> Point:
        return weights

    def _step(self, number: int) -> Step:
        d, here = self._decomposition, self._ids[number + 1]
        edge = d._neighbors(self._ids[number])[here]
        weights, crossing = self._place(d._weights(here)), self._place(d._crossing(edge))
        return Step(self._region(here), d._swaps_into(edge, here), weights, crossing)

    def __repr__(self) -> str:
        steps = len(self._ids) - 1
        head = f"<{type(self).__name__}: {steps:,} steps, {self.distance:,} swaps"
        return "\n  ".join([head, *self.notes]) + ">"


class Walk(Path):
    """The rankings along a straight line. Items that tie all the way share their position."""

    _decomposition: FullDecomposition

    def __init__(self, allowed: WeightSet, source: Point, target: Point):
        self._allowed, profile = allowed, allowed.profile
        self.source, self.target = source, target
        scores = {"target": profile.scores(target), "source": profile.scores(source)}
        line = Profile.from_ratings(scores, "min", normalize="none", items=profile.items)
        stretches = FullDecomposition(WeightSet(line))
        super().__init__(stretches, range(len(stretches)))
        self.profile = profile

    @property
    def notes(self) -> tuple[str, ...]:
        return self._allowed.notes

    @property
    def breakpoints(self) -> Sequence[Fraction]:
        """For each step, the exact part of the way at which it happens."""
        return Lazy(len(self._ids) - 1, lambda edge: self._decomposition._crossing(edge)[0])

    @cached_property
    def distance(self) -> int:
        return int(self._decomposition._plane_swap_counts.sum())

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        leading = TopDecomposition(self._decomposition.weight_set, 1)
        return tuple(region.label[0] for region in sorted(leading, key=lambda r: r.weights))

    def _place(self, weights: Point) -> Point:
        return tuple(a + weights[0] * (b - a) for a, b in zip(self.source, self.target))


def walk(
    profile: Source,
    source: Weights,
    target: Weights,
    *,
    within: Within = None,
    slice: Slice | None = None,
) -> Walk:
    """The straight walk between two weight vectors. It needs no arrangement.

    >>> route = walk([[1, 1, 2], [2, 3, 3], [5, 5, 1]], (1, 0, 0), (0, 0, 1))
    >>> list(route.breakpoints), route.leaders
    ([Fraction(3, 5), Fraction(4, 5)], (0, 2))
    """
    allowed = linear_weights_of(profile, "straight walk", within, slice)
    return Walk(allowed, *(allowed.lift(allowed.local(end)) for end in (source, target)))
