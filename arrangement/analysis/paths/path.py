"""A path through the regions: its steps, the line that draws it, and the straight walk."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from arrangement.analysis.sources import Source, linear_domain_of
from arrangement.profile import Name, Profile, Weights
from arrangement.regions import (
    Adjacency,
    ConvexCells,
    Decomposition,
    FullArrangement,
    FullDecomposition,
    Pair,
    Partition,
    Region,
    TopPartition,
)
from arrangement.support.exact import Array, Point, normalized
from arrangement.support.facade import Facade, internal_of
from arrangement.support.indexing import Lazy
from arrangement.support.records import Displayed, Record
from arrangement.weights import Domain, Slice, Within

CLEARANCE, SAFEST_CLEARANCE = 1 / 20, 1 / 4
"""The part of each end of a border that a drawn path avoids, so as not to touch other regions.

The safest path keeps well away, since a line that grazes a corner does depend on exact weights.
"""


@dataclass(frozen=True, repr=False)
class Step(Record):
    """One move of a path, into a new region.

    Attributes:
        region: The new region. In a walk it is one stretch of the line, so its own weights are
            not those of the criteria: they are the parts of the target and of the source.
        swaps: The pairs that change, each as (the item that rises, the item that it passes).
        weights: Weights inside the new region. On a map of the leaders, their mean.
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


def typical_weights(d: Partition, region: int) -> Point:
    """Return weights inside a region. On a map of the leaders they are its central weights."""
    return d.centroid(region) if d.top and d.top.k == 1 else d.weights(region)


class Course:
    """The internal object of a `Path`: the ids of its regions and edges in a partition.

    Attributes:
        d, region_of: The regions or the pieces of groups, and the region that each belongs to.
        ids, edges: Those that the path goes through, and the edges between them.
        is_safest: Whether it was chosen for the size of its smallest region.
    """

    is_safest = False

    def __init__(self, decomposition: Decomposition, ids: Sequence[int], edges: Sequence[int]):
        self.d, self.region_of = internal_of(decomposition).require(Adjacency).pieces()
        self.ids, self.edges = ids, edges

    @cached_property
    def leaders(self) -> Array:
        """The row of the leader at the start and after each step."""
        return self.d.leaders(np.array(self.ids))


class Path(Displayed, Facade[Course]):
    """A sequence of neighbouring regions.

    Attributes:
        profile: The profile whose items swap.
    """

    def __init__(
        self,
        decomposition: Decomposition,
        ids: Sequence[int],
        edges: Sequence[int],
        source: Point | None = None,
        target: Point | None = None,
    ):
        super().__init__(Course(decomposition, ids, edges))
        self._decomposition, self._given = decomposition, (source, target)
        self.profile = decomposition.profile

    @cached_property
    def regions(self) -> tuple[Region, ...]:
        """Every region, from the source to the target."""
        return tuple(map(self._region, self._internal.ids))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the path should know, one sentence each."""
        return self._decomposition.notes

    @property
    def source(self) -> Point:
        """The weights at which it starts: those that were given, or else those of `start`."""
        return self._given[0] or self.start.weights

    @property
    def target(self) -> Point:
        """The weights at which it ends: those that were given, or else those of the last step."""
        return self._given[1] or stop_at(self, len(self.steps)).weights

    @property
    def start(self) -> Step:
        """The source, as a step with no swaps."""
        first = self._internal.ids[0]
        weights = self._in_profile(typical_weights(self._internal.d, first))
        return Step(self._region(first), (), weights, None)

    @property
    def steps(self) -> Sequence[Step]:
        """A step for each region after the source."""
        return Lazy(len(self._internal.edges), self._step)

    @cached_property
    def distance(self) -> int:
        """The total number of swaps."""
        return int(self._internal.d.swap_counts[np.array(self._internal.edges, np.intp)].sum())

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. A tie goes to the first row."""
        rows = self._internal.leaders.tolist()
        return self._internal.d.domain.names(row for row, _ in groupby(rows))

    def _region(self, piece: int) -> Region:
        return self._decomposition[self._internal.region_of[piece]]

    def _in_profile(self, weights: Point) -> Point:
        """Convert weights of the path's regions to weights of its profile."""
        return weights

    def _step(self, number: int) -> Step:
        course = self._internal
        d, here, edge = course.d, course.ids[number + 1], course.edges[number]
        weights, crossing = map(self._in_profile, (typical_weights(d, here), d.crossing(edge)))
        return Step(self._region(here), d.swaps_into(edge, here), weights, crossing)


def has_leaders(path: Path) -> bool:
    return internal_of(path).d.has_leaders


def is_of_leaders(path: Path) -> bool:
    """Tell whether the path is on a map of the leaders, so that each step changes the leader."""
    top = internal_of(path).d.top
    return top is not None and top.k == 1


def is_safest(path: Path) -> bool:
    return internal_of(path).is_safest


def region_ids(path: Path) -> Array:
    """Return the ids of `path.regions`, without making the regions."""
    course = internal_of(path)
    return course.region_of[course.ids]


def stop_at(path: Path, number: int) -> Step:
    """Return the step with this number, from 1. Number 0 is the start."""
    return path.steps[number - 1] if number else path.start


def stop_weights(path: Path, numbers: Iterable[int]) -> list[Point]:
    """Return the weights at which these steps are drawn and simulated. Number 0 is the start.

    The ends get the path's source and target. On a triangular map of rankings, any other step gets
    the midpoint of the drawn line in its region, as floats; elsewhere, its own `weights`.
    """
    d, last = internal_of(path).d, len(path.steps)
    line = _taut_line(path) if _is_on_triangle(path) and not is_of_leaders(path) else None

    def weights(number: int) -> Point:
        if number in (0, last):
            return path.target if number else path.source
        if line is None:
            return path.steps[number - 1].weights
        return d.domain.lift_floats(line[number : number + 2].mean(axis=0))

    return list(map(weights, numbers))


def path_line(path: Path, numbers: Sequence[int]) -> list[Point]:
    """Return the corners of the line to draw, from the path's source to its target.

    Where regions are curved it is a sketch, through only the steps with these rising numbers.
    """
    d = internal_of(path).d
    if len(d.domain.axes) == 2:
        return [path.source, path.target]
    if _is_on_triangle(path):
        return list(map(d.domain.lift_floats, _taut_line(path)))
    steps = [path.steps[number - 1] for number in numbers if number]
    turns = [at for step in steps for at in (step.crossing, step.weights) if at]
    return [path.source, *turns[:-1], path.target]


def _is_on_triangle(path: Path) -> bool:
    d = internal_of(path).d
    return len(d.domain.axes) == 3 and d.offering(ConvexCells) is not None


def _taut_line(path: Path) -> Array:
    """Return the corners of the line to draw on a triangle, as local weights in floats."""
    course = internal_of(path)
    d = course.d.require(ConvexCells)
    corners = [normalized(end) for edge in course.edges for end in d.cells.wall_corners(edge)]
    borders = np.array(corners, float).reshape(-1, 2, 3)
    stops = [path.source, path.target]
    if is_of_leaders(path):  # the line visits each leader's central weights
        stops[1:1] = [step.weights for step in path.steps[:-1]]
    stretches = pairwise(np.array([d.domain.local(stop) for stop in stops], float))
    parts = zip(stretches, np.split(borders, len(stops) - 1))
    clearance = SAFEST_CLEARANCE if course.is_safest else CLEARANCE
    return np.vstack([_pulled_tight(a, crossed, b, clearance) for (a, b), crossed in parts])


def _pulled_tight(start: Array, borders: Array, end: Array, clearance: float) -> Array:
    """Return the start, a point on each border and the end, in as straight a line as they allow.

    Where a straight stretch misses some borders, it is pinned to the nearer end of the farthest
    one, and each half is treated likewise. Regions are convex, so the line stays inside them.

    Args:
        start, end: Three local weights, as floats.
        borders: Shape (borders, 2, 3): the two ends of each border to cross, in turn.
        clearance: The part of each end of a border to avoid.
    """
    gates = (1 - clearance) * borders + clearance * borders[:, ::-1]
    points = np.vstack([start, gates[:, 0], end])
    stretches = [(0, len(points) - 1)]
    while stretches:
        first, last = stretches.pop()
        between = gates[first : last - 1]
        sides = between @ np.cross(points[first], points[last])
        gaps, is_crossed = np.abs(sides), np.sign(sides).prod(axis=1) < 0
        if is_crossed.all():
            parts = gaps[:, ::-1] / gaps.sum(axis=1, keepdims=True)
            points[first + 1 : last] = (parts[:, :, None] * between).sum(axis=1)
        else:
            farthest = int(np.where(is_crossed, -1, gaps.min(axis=1)).argmax())
            pin = first + 1 + farthest
            points[pin] = between[farthest, gaps[farthest].argmin()]
            stretches += [(first, pin), (pin, last)]
    return points


def leader_changes(path: Path) -> list[int]:
    """Return the numbers, from 1, of the steps at which another item becomes the leader."""
    if not isinstance(path, Walk):
        return (1 + np.flatnonzero(np.diff(internal_of(path).leaders))).tolist()
    # A walk may have millions of steps, but no leader comes back, so bisection finds each change.
    turn = {leader: k for k, leader in enumerate(path.leaders)}
    return [
        1 + bisect_left(path.steps, k, key=lambda step: turn[step.order[0]])
        for k in range(1, len(turn))
    ]


class Walk(Path):
    """The rankings along a straight line. Items that tie all the way share their position."""

    def __init__(self, domain: Domain, source: Point, target: Point):
        # The line is the weight set of a profile whose two criteria are the scores at its ends.
        self._domain, profile = domain, domain.profile
        scores = {"target": profile.scores(target), "source": profile.scores(source)}
        line = Profile.from_ratings(scores, "min", normalize="none", items=profile.items)
        self._line = FullArrangement(Domain(line))
        ids = range(len(self._line))
        super().__init__(FullDecomposition(self._line), ids, ids[:-1], source, target)
        self.profile = profile

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the walk should know, one sentence each."""
        return self._domain.notes

    @property
    def breakpoints(self) -> Sequence[Fraction]:
        """For each step, the exact fraction of the way from source to target where it happens."""
        return Lazy(len(self.steps), lambda edge: self._line.crossing(edge)[0])

    @cached_property
    def distance(self) -> int:
        """The total number of swaps."""
        return int(self._line.plane_swap_counts.sum())

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. A tie goes to the first row."""
        leading = TopPartition(self._line.domain, 1)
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
        A path whose `breakpoints` are the fractions of the way at which the ranking changes.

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
