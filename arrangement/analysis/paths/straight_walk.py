"""The rankings along a straight line through the weights."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from arrangement.analysis.paths.steps import Path
from arrangement.analysis.sources import Source, linear_domain_of
from arrangement.profile import Name, Profile, Weights
from arrangement.regions import FullDecomposition, FullPartition, TopPartition
from arrangement.support.exact import Point
from arrangement.support.indexing import Lazy
from arrangement.weights import Domain, Slice, Within


class Walk(Path):
    """The rankings along a straight line. Items that tie all the way share their position.

    Attributes:
        source, target: The weights at its ends.
    """

    _internal: FullPartition

    def __init__(self, allowed: Domain, source: Point, target: Point):
        self._allowed, profile = allowed, allowed.profile
        self.source, self.target = source, target
        scores = {"target": profile.scores(target), "source": profile.scores(source)}
        line = Profile.from_ratings(scores, "min", normalize="none", items=profile.items)
        stretches = FullDecomposition(FullPartition(Domain(line)))
        super().__init__(stretches, range(len(stretches)))
        self.profile = profile

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the walk should know, one sentence each."""
        return self._allowed.notes

    @property
    def breakpoints(self) -> Sequence[Fraction]:
        """For each step, the exact part of the way at which it happens."""
        return Lazy(len(self._ids) - 1, lambda edge: self._internal.crossing(edge)[0])

    @cached_property
    def distance(self) -> int:
        """The number of swaps in all."""
        return int(self._internal.plane_swap_counts.sum())

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. Of tied items, the first as input."""
        leading = TopPartition(self._internal.domain, 1)
        return tuple(leading.label(i)[0] for i in sorted(range(len(leading)), key=leading.weights))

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
    allowed = linear_domain_of(profile, "straight walk", within, slice)
    return Walk(allowed, *(allowed.lift(allowed.local(end)) for end in (source, target)))
