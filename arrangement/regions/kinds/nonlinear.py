"""`decompose_nonlinear`: the regions when a weight counts through a nonlinear utility."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement.errors import InputError
from arrangement.profile import Name, ProfileLike, criterion_index
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.kinds.estimated import Estimate, SampledPartition
from arrangement.regions.kinds.full import FullArrangement
from arrangement.regions.kinds.top import TopPartition
from arrangement.regions.partition import Adjacency, Pair, Rankings
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.records import frozen
from arrangement.weights import (
    CurvedCells,
    Domain,
    IrregularUtilityError,
    Utility,
    Warp,
    Within,
)

TOLERANCE = 1e-9


class WarpedPartition(Rankings, Adjacency):
    """The faces of the linear arrangement that some weights reach, with their sides bent."""

    kind = "nonlinear"
    title = "Nonlinear decomposition"
    has_utilities = has_outlines = True
    faces: Array

    def __init__(self, domain: Domain, axis: int, warp: Warp, max_regions: int | None):
        super().__init__(domain)
        self._axis, self.warp = axis, warp
        self._corners = np.array(domain.corners, float)
        self._least = warp.utility.at(Fraction(0))
        # The utility is never below its value at 0, which cuts off a part of the linear triangle.
        floor = exact.direction([1 if j == axis else -self._least for j in range(3)])
        reachable = Domain(domain.profile, domain.statements, forms=[floor])
        self._linear = FullArrangement(reachable, max_regions)
        self._curved = CurvedCells(self._linear.cells, axis, warp)
        self.faces = np.flatnonzero(self._curved.reached)
        self.shares = frozen(self._curved.shares[self.faces].clip(0))
        criterion = warp.utility.criterion
        self.own_notes = (f"The utility of {criterion} is nonlinear: shares are within 1e-9.",)
        if len(warp.gaps):
            way_out = "Its utility jumps: replace the jump by a steep ramp or sigmoid."
            self.lacking[Adjacency] = way_out

    @property
    def arrangement(self) -> FullArrangement:
        return self._linear

    def details(self) -> dict[str, Any]:
        return {"tolerance": TOLERANCE}

    def has_noise(self) -> bool:
        return self._linear.has_noise()

    def leader_centroids(self, as_fractions: bool) -> dict[int, Point]:
        leading = TopPartition(self._linear.domain, 1)
        curved = CurvedCells(leading.cells, self._axis, self.warp)
        reached = np.flatnonzero(curved.reached)
        centroids = [self._lift(curved.centroid(face)) for face in reached.tolist()]
        return dict(zip(leading.leaders(reached).tolist(), centroids))

    def _lift(self, local: Array) -> Point:
        """Convert local floats to weights of all criteria. Only fixed ratios make them differ."""
        return tuple((local @ self._corners).tolist())

    def polygons(self, regions: Array) -> tuple[Array, Array]:
        return self._curved.curves(self.faces[regions], 1 / 256)

    def vertices(self, region: int) -> tuple[Point, ...]:
        return tuple(map(self._lift, self._curved.curves(self.faces[[region]], 2)[0]))

    def centroid(self, region: int) -> Point:
        return self._lift(self._curved.centroid(self.faces.item(region)))

    def centers(self, regions: Array) -> Array:
        return self._curved.centers(self.faces[regions])

    def weights(self, region: int) -> Point:
        return self._lift(self.centers(np.array([region]))[0])

    def _regions_of(self, faces: list[int]) -> list[int]:
        return np.flatnonzero(np.isin(self.faces, faces)).tolist()

    def _warped(self, local: Point) -> Point:
        """Return the weights that give the same ranking in the linear arrangement."""
        point = list(local)
        point[self._axis] = max(self._least, self.warp.utility.at(point[self._axis]))
        return exact.normalized(point)

    def locate(self, local: Point) -> list[int]:
        return self._regions_of(self._linear.locate(self._warped(local)))

    def find(self, order: list[int]) -> int | None:
        face = self._linear.find(order)
        return None if face is None else next(iter(self._regions_of([face])), None)

    def ranked_rows(self, region: int) -> list[int]:
        return self._linear.ranked_rows(self.faces.item(region))

    def bulk_positions(self, regions: Array) -> Array:
        return self._linear.bulk_positions(self.faces[regions])

    def item_positions(self, item: int) -> Array:
        return self._linear.item_positions(item)[self.faces]

    # Without a jump every face is a region, so the two have the same numbers and the same edges.

    def point_contacts(self) -> Array:
        self.require(Adjacency, "point contacts")
        return self._linear.point_contacts()

    def neighbors(self, region: int) -> dict[int, int]:
        return self._linear.neighbors(region)

    def along(self, start: Point, end: Point) -> list[int]:
        """Return the regions along the curve that is straight in the linear arrangement."""
        return self._linear.along(self._warped(start), self._warped(end))

    def edge_ends(self) -> tuple[Array, Array]:
        return self._linear.edge_ends()

    def swaps(self, edge: int) -> tuple[Pair, ...]:
        return self._linear.swaps(edge)

    def swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        return self._linear.swaps_into(edge, region)

    def count_swaps(self) -> Array:
        return self._linear.count_swaps()

    def segment(self, edge: int) -> tuple[Point, ...]:
        ends = self._linear.mesh.edge_vertices(np.array([edge]))[0]
        return tuple(map(self._lift, self._curved.corners(ends)))

    def crossing(self, edge: int) -> Point:
        straight = self.domain.totals(self._linear.crossing(edge))
        return self._lift(self._curved.pull_back(straight))


class NonlinearDecomposition(Decomposition):
    """The regions under one nonlinear utility. Their sides are curved.

    Attributes:
        criterion: The criterion whose weight counts through the `utility`.
        tolerance: The shares are floats, and within this of the truth.
    """

    _internal: WarpedPartition
    tolerance = TOLERANCE

    def __init__(self, partition: WarpedPartition):
        super().__init__(partition)
        self.criterion = partition.warp.utility.criterion

    @property
    def utility(self) -> Callable[[Any], Any]:
        """The function through which the weight of `criterion` counts."""
        return self._internal.warp.utility.function


def decompose_nonlinear(
    profile: ProfileLike,
    utilities: Mapping[Name, Callable[[Any], Any]],
    *,
    within: Within = None,
    max_regions: int | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> NonlinearDecomposition | Estimate:
    """Find the regions when some weights count through a utility function.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        utilities: For some criteria, a function of the weight that is not negative from 0 to 1.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        max_regions: The estimated size past which the work is refused.
        samples, seed: As for `estimate`, where the regions must be sampled.

    Returns:
        Every region, for one positive, nondecreasing function on one of three criteria. Anything
        else gives an `Estimate`, whose `notes` say why.

    Raises:
        InputError: If the table, a utility or an option cannot be used.
        TooLargeError: If the work would pass the limit.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> anne = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
        >>> d = ar.decompose_nonlinear(anne, {2: ar.sigmoid()})
        >>> len(d), round(d.largest(1)[0].share, 5)
        (7, 0.29841)
    """
    domain = Domain(profile, within).varying()
    if not isinstance(utilities, Mapping) or not utilities:
        raise InputError('Give the utilities by criterion, such as {"cost": sigmoid()}.')
    if about_items := [text for text in domain.statements if text.is_about_items]:
        raise InputError(
            f"Under a nonlinear utility, {about_items[0]!r} is not a linear constraint on the "
            "weights. Leave out one of the two, or constrain the weights themselves."
        )
    by_axis = {}
    for name, function in utilities.items():
        axis = _axis_of(name, domain)
        if axis in by_axis:
            raise InputError(f"{domain.axes[axis]!r} has two utilities. Give it one.")
        by_axis[axis] = Utility(function, domain.axes[axis])
    if len(by_axis) > 1:
        reason = "several criteria have a utility"
    elif len(domain.axes) != 3:
        reason = "there are not three criteria"
    elif domain.forms:
        reason = "the weights are constrained"
    else:
        try:
            warp = Warp(by_axis[axis])
            return NonlinearDecomposition(WarpedPartition(domain, axis, warp, max_regions))
        except IrregularUtilityError as error:
            reason = f"the utility is irregular: {error}"
    sampled = SampledPartition(domain, samples, seed=seed, utilities=by_axis)
    sampled.own_notes += (f"The regions were sampled because {reason}.",)
    return Estimate(sampled)


def _axis_of(name: Name, domain: Domain) -> int:
    """Return the axis that a utility names. A criterion inside a fixed ratio is not one."""
    criteria = domain.profile.criteria
    known = [*domain.axes, *(criterion for criterion in criteria if criterion not in domain.axes)]
    if (axis := criterion_index(name, known)) >= len(domain.axes):
        raise InputError(
            f"A fixed ratio ties {known[axis]!r} to another criterion, so it cannot have a utility "
            "of its own. Leave out one of the two, or loosen the ratio to a range."
        )
    return axis
