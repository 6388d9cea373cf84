"""A path through the regions, its steps, and the straight walk between two weight vectors."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from arrangement.analysis.sources import Source, linear_domain_of
from arrangement.profile import Name, Profile, Weights
from arrangement.regions import (
    Adjacency,
    Decomposition,
    FullArrangement,
    FullDecomposition,
    Pair,
    Region,
    TopPartition,
)
from arrangement.support.exact import Point
from arrangement.support.facade import Facade, internal_of
from arrangement.support.indexing import Lazy
from arrangement.support.records import Displayed, Record
from arrangement.weights import Domain, Slice, Within


@dataclass(frozen=True, repr=False)
class Step(Record):
    """One move of a path, into a new region.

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
        """The items in the new region, best first."""
        return self.region.order


class Path(Displayed, Facade[Adjacency]):
    """A sequence of neighbouring regions.

    Attributes:
        profile: The profile whose items swap.
    """

    def __init__(self, decomposition: Decomposition, ids: Sequence[int]):
        pieces, self._region_of = internal_of(decomposition).require(Adjacency).pieces()
        super().__init__(pieces)
        self._decomposition, self._ids = decomposition, ids
        self.profile = decomposition.profile

    @cached_property
    def regions(self) -> tuple[Region, ...]:
        """Every region, from the source to the target."""
        return tuple(map(self._region, self._ids))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the path should know, one sentence each."""
        return self._decomposition.notes

    @property
    def start(self) -> Step:
        """The source, as a step with no swaps."""
        first = self._ids[0]
        return Step(self._region(first), (), self._in_profile(self._internal.weights(first)), None)

    @property
    def steps(self) -> Sequence[Step]:
        """A step for each region after the source."""
        return Lazy(len(self._ids) - 1, self._step)

    @cached_property
    def distance(self) -> int:
        """The total number of swaps."""
        d = self._internal
        return sum(len(d.swaps(d.neighbors(a)[b])) for a, b in pairwise(self._ids))

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. Of tied items, the first as input."""
        rows = self._internal.leaders(np.array(self._ids))
        return self._internal.domain.names(row for row, _ in groupby(rows.tolist()))

    def _region(self, piece: int) -> Region:
        return self._decomposition[self._region_of[piece]]

    def _in_profile(self, weights: Point) -> Point:
        """Convert weights of the path's regions to weights of its profile."""
        return weights

    def _step(self, number: int) -> Step:
        d, here = self._internal, self._ids[number + 1]
        edge = d.neighbors(self._ids[number])[here]
        weights, crossing = self._in_profile(d.weights(here)), self._in_profile(d.crossing(edge))
        return Step(self._region(here), d.swaps_into(edge, here), weights, crossing)


def has_leaders(path: Path) -> bool:
    return internal_of(path).has_leaders


def leader_changes(path: Path) -> list[int]:
    """Return the numbers, from 1, of the steps at which another item becomes the leader."""
    if not isinstance(path, Walk):
        leaders = pairwise(region.label[0] for region in path.regions)
        return [step for step, (before, after) in enumerate(leaders, 1) if before != after]
    # A walk may have millions of steps, but no leader comes back, so bisection finds each change.
    turn = {leader: k for k, leader in enumerate(path.leaders)}
    return [
        1 + bisect_left(path.steps, k, key=lambda step: turn[step.order[0]])
        for k in range(1, len(turn))
    ]


class Walk(Path):
    """The rankings along a straight line. Items that tie all the way share their position.

    Attributes:
        source, target: The weights at its ends.
    """

    _internal: FullArrangement

    def __init__(self, domain: Domain, source: Point, target: Point):
        # The line is the weight set of a profile whose two criteria are the scores at its ends.
        self._domain, profile = domain, domain.profile
        self.source, self.target = source, target
        scores = {"target": profile.scores(target), "source": profile.scores(source)}
        line = Profile.from_ratings(scores, "min", normalize="none", items=profile.items)
        stretches = FullDecomposition(FullArrangement(Domain(line)))
        super().__init__(stretches, range(len(stretches)))
        self.profile = profile

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the walk should know, one sentence each."""
        return self._domain.notes

    @property
    def breakpoints(self) -> Sequence[Fraction]:
        """For each step, the exact part of the way at which it happens."""
        return Lazy(len(self._ids) - 1, lambda edge: self._internal.crossing(edge)[0])

    @cached_property
    def distance(self) -> int:
        """The total number of swaps."""
        return int(self._internal.plane_swap_counts.sum())

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. Of tied items, the first as input."""
        leading = TopPartition(self._internal.domain, 1)
        return tuple(leading.label(i)[0] for i in sorted(range(len(leading)), key=leading.weights))

    def _in_profile(self, weights: Point) -> Point:
        return tuple(a + weights[0] * (b - a) for a, b in zip(self.source, self.target))


def walk(
    profile: Source,
    source: Weights,
    target: Weights,
    *,
    within: Within = None,
    slice: Slice | None = None,
) -> Walk:
    """Follow the ranking along the straight line between two weights. It needs no arrangement.

    Args:
        profile: A decomposition, a `Profile`, or a table in which smaller is better.
        source, target: The weights at the two ends.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        A path whose `breakpoints` are the exact parts of the way at which the ranking changes.

    Raises:
        InputError: If an end is not among the weights allowed.
        UnsupportedError: If `profile` is a nonlinear result.

    Examples:
        >>> import arrangement as ar
        >>> route = ar.walk([[1, 1, 2], [2, 3, 3], [5, 5, 1]], (1, 0, 0), (0, 0, 1))
        >>> list(route.breakpoints), route.leaders
        ([Fraction(3, 5), Fraction(4, 5)], (0, 2))
    """
    domain = linear_domain_of(profile, "straight walk", within, slice)
    return Walk(domain, *(domain.lift(domain.local(end)) for end in (source, target)))
