"""The regions under a nonlinear utility on one weight.

A positive, nondecreasing utility only warps the triangle. The regions are the linear ones, clipped
to the warp's image and pulled back. A point is kept as its weight z on the warped criterion, the
`level` of that weight, and its `mix`: the part of the remaining 1 - z that goes to the next
criterion. The warp leaves the mix alone, and along a tie line the mix is linear in the level.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement import exact
from arrangement.arrays import frozen, offsets, ranges, spans
from arrangement.errors import InputError, UnsupportedError
from arrangement.exact import Array, Point
from arrangement.profile import Name, ProfileLike
from arrangement.profile.per_criterion import criterion_index
from arrangement.progress import tracked
from arrangement.regions.convex import ConvexDecomposition
from arrangement.regions.decomposition import Decomposition, Pair
from arrangement.regions.estimated import Estimate
from arrangement.regions.full import FullDecomposition
from arrangement.regions.top import TopDecomposition
from arrangement.regions.utility import IrregularUtilityError, Utility, Warp
from arrangement.regions.weight_set import WeightSet, Within, weight_set


class NonlinearDecomposition(Decomposition):
    """Every region, with curved sides. Shares are floats, within `tolerance` of the truth."""

    kind = "nonlinear"
    exact = False
    tolerance = 1e-9
    _title = "Nonlinear decomposition"
    _knows_rankings = True

    def __init__(self, weight_set: WeightSet, axis: int, warp: Warp, linear: ConvexDecomposition):
        super().__init__(weight_set)
        self.criterion = warp.utility.criterion
        self._axes, self._warp = [(axis + 1) % 3, (axis + 2) % 3, axis], warp
        self._least = warp.utility.at(Fraction(0))
        self._linear, self._has_adjacency = linear, not len(warp.gaps)

        cells = self._linear._cells
        first, second, warped = cells.vertices(np.arange(len(cells.points)))[:, self._axes].T
        self._at_apex = first + second == 0
        self._mix = exact.quotients(first, first + second + self._at_apex)
        parts = exact.unit_sums(np.column_stack([warped, first + second]))
        with np.errstate(divide="ignore", over="ignore"):
            self._level = np.minimum(parts[:, 0] / parts[:, 1], 1e300)
        self._height = np.where(self._at_apex, 1.0, warp.weight(self._level))

        blocks = spans(len(cells), 1 << 15)
        measured = [self._measure(b) for b in tracked(blocks, "Measuring regions", len(blocks))]
        shares, reached = map(np.concatenate, zip(*measured))
        self._kept = np.flatnonzero(reached)
        self.shares = frozen(shares[self._kept].clip(0))
        self._notes = (f"The utility of {self.criterion} is nonlinear: shares are within 1e-9.",)

    @property
    def utility(self) -> Callable[[Any], Any]:
        """The function through which the weight of `criterion` counts."""
        return self._warp.utility.function

    def _has_noise(self) -> bool:
        return self._linear._has_noise()

    def _leading(self) -> NonlinearDecomposition:
        """The regions in which one item is first, each labelled as a top 1."""
        linear = TopDecomposition(self._linear.weight_set, 1)
        return NonlinearDecomposition(self.weight_set, self._axes[2], self._warp, linear)

    def _label(self, region: int) -> Any:
        return self._linear._label(self._kept.item(region))

    def _sides(self, faces: Array) -> tuple[Array, Array, Array]:
        """The two ends of each side of these linear faces, and where each face's sides start."""
        tails, starts = self._linear._cells.vertex_lists(faces)
        heads = np.roll(tails, -1)
        heads[starts[1:] - 1] = tails[starts[:-1]]
        return tails, heads, starts

    def _mixes(self, tails: Array, heads: Array) -> tuple[Array, Array]:
        """The mix at both ends of each side. It is constant on a side that ends in the apex."""
        start = self._mix[np.where(self._at_apex[tails], heads, tails)]
        return start, self._mix[np.where(self._at_apex[heads], tails, heads)]

    def _measure(self, block: slice) -> tuple[Array, Array]:
        """By Green's theorem each face's share, and whether any weights reach the face."""
        tails, heads, starts = self._sides(np.arange(block.start, block.stop))
        rising = self._level[tails] < self._level[heads]
        lower, upper = np.where(rising, tails, heads), np.where(rising, heads, tails)
        low, high, base = self._height[lower], self._height[upper], self._level[lower]
        high = np.maximum(low, high)
        strip = (high - low) * (1 - (low + high) / 2)
        climb = self._level[upper] - base
        lifted = self._warp.integral(low, high) - base * strip
        shift = np.divide(lifted, climb, out=np.zeros(len(low)), where=climb > 0).clip(0, strip)
        start, end = self._mixes(lower, upper)
        swept = (start * strip + (end - start) * shift) * np.where(rising, -2, 2)

        bottom = np.minimum.reduceat(self._level[tails], starts[:-1])
        top = np.maximum.reduceat(self._level[tails], starts[:-1])
        reached = np.ones(len(top), bool)
        for gap_bottom, gap_top in self._warp.gaps:
            reached &= (bottom < gap_bottom * (1 - 1e-12)) | (top > gap_top * (1 + 1e-12))
        return np.add.reduceat(swept, starts[:-1]), reached

    def _place(self, mix: Array, height: Array) -> Array:
        points = np.empty((len(mix), 3))
        points[:, self._axes] = np.column_stack(
            [mix * (1 - height), (1 - mix) * (1 - height), height]
        )
        return points

    def _mix_at(self, tails: Array, heads: Array, height: Array) -> Array:
        """The mix where each side has this height."""
        start, end = self._mixes(tails, heads)
        base, climb = self._level[tails], self._level[heads] - self._level[tails]
        risen = np.minimum(self._warp.level(height), 1e300) - base
        with np.errstate(over="ignore"):
            along = np.divide(risen, climb, out=np.zeros(len(base)), where=climb != 0).clip(0, 1)
        return start + (end - start) * along

    def _curves(self, regions: Array, step: float) -> tuple[Array, Array]:
        """Outlines with a point at least every `step` of height."""
        tails, heads, starts = self._sides(self._kept[regions])
        rise = self._height[heads] - self._height[tails]
        pieces = (np.abs(rise) / step).astype(np.intp) + 1
        side, piece = np.repeat(np.arange(len(tails)), pieces), ranges(pieces * 0, pieces)
        height = self._height[tails][side] + (rise / pieces)[side] * piece
        mix = self._mix_at(tails[side], heads[side], height)
        mix = np.where(piece == 0, self._mixes(tails, heads)[0][side], mix)
        return self._place(mix, height), offsets(pieces)[starts]

    def _polygons(self, regions: Array) -> tuple[Array, Array]:
        return self._curves(regions, 1 / 256)

    def _vertices(self, region: int) -> tuple[Point, ...]:
        return tuple(map(tuple, self._curves(np.array([region]), 2)[0].tolist()))

    def _centroid(self, region: int) -> Point:
        heights = self._height[self._sides(self._kept[[region]])[0]]
        ring = self._curves(np.array([region]), max(np.ptp(heights), 1e-12) / 8192)[0]
        spokes = ring[1:] - ring[0]
        areas = spokes[:-1, 0] * spokes[1:, 1] - spokes[:-1, 1] * spokes[1:, 0]
        if not areas.sum() > 0:
            return self._weights(region)
        return tuple((ring[0] + areas @ (spokes[:-1] + spokes[1:]) / (3 * areas.sum())).tolist())

    def _centers(self, regions: Array) -> Array:
        """The middle of each region's cross-section at half its height."""
        tails, heads, starts = self._sides(self._kept[regions])
        firsts, heights = starts[:-1], self._height[tails]
        middle = (np.minimum.reduceat(heights, firsts) + np.maximum.reduceat(heights, firsts)) / 2
        height = np.repeat(middle, np.diff(starts))
        met = (heights - height) * (self._height[heads] - height) <= 0
        mix = self._mix_at(tails, heads, height)
        left = np.minimum.reduceat(np.where(met, mix, 1), firsts)
        return self._place((left + np.maximum.reduceat(mix * met, firsts)) / 2, middle)

    def _weights(self, region: int) -> Point:
        return tuple(self._centers(np.array([region]))[0].tolist())

    def _own_ids(self, faces: list[int]) -> list[int]:
        return np.flatnonzero(np.isin(self._kept, faces)).tolist()

    def _locate(self, local: Point) -> list[int]:
        point, axis = list(local), self._axes[2]
        point[axis] = max(self._least, self._warp.utility.at(point[axis]))
        return self._own_ids(self._linear._locate(exact.normalized(point)))

    def _find(self, order: list[int]) -> int | None:
        face = self._linear._find(order)
        return None if face is None else next(iter(self._own_ids([face])), None)

    def _bulk_positions(self, regions: Array) -> Array:
        return self._linear._bulk_positions(self._kept[regions])

    def _item_positions(self, item: int) -> Array:
        return self._linear._item_positions(item)[self._kept]

    @property
    def _continuous(self) -> ConvexDecomposition:
        """The linear regions, whose adjacency is this decomposition's if the warp has no jump."""
        if not self._has_adjacency:
            raise UnsupportedError(
                "The utility jumps, so this nonlinear decomposition has no adjacency. "
                "Replace the jump by a steep ramp or sigmoid."
            )
        return self._linear

    def point_contacts(self) -> Array:
        return self._continuous.point_contacts()

    def _neighbors(self, region: int) -> dict[int, int]:
        return self._continuous._neighbors(region)

    def _edge_ends(self) -> tuple[Array, Array]:
        return self._continuous._edge_ends()

    def _swaps(self, edge: int) -> tuple[Pair, ...]:
        return self._continuous._swaps(edge)

    def _swap_counts(self) -> Array:
        return self._continuous._swap_counts()

    def _pull_back(self, weights: Point) -> Point:
        first, second, warped = (weights[j] for j in self._axes)
        rest = first + second
        level = float(warped / max(rest, warped / 10**300))
        height = self._warp.weight(np.array([level]))
        return tuple(self._place(np.array([float(first / (rest or 1))]), height)[0].tolist())

    def _segment(self, edge: int) -> tuple[Point, ...]:
        ends = self._linear.dcel._mesh.origin[2 * edge : 2 * edge + 2]
        return tuple(map(tuple, self._place(self._mix[ends], self._height[ends]).tolist()))

    def _crossing(self, edge: int) -> Point:
        return self._pull_back(self._continuous._crossing(edge))


def decompose_nonlinear(
    profile: ProfileLike,
    utilities: Mapping[Name, Callable[[Any], Any]],
    *,
    within: Within = None,
    max_regions: int | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> NonlinearDecomposition | Estimate:
    """The regions when some weights count through a utility function.

    One positive, nondecreasing function on one of three criteria gives every region. Anything
    else gives an `Estimate` from `samples` and `seed`, whose `notes` say why.

    >>> from arrangement import sigmoid
    >>> anne = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
    >>> d = decompose_nonlinear(anne, {2: sigmoid()})
    >>> len(d), round(d.largest(1)[0].share, 5)
    (7, 0.29841)
    """
    weights = weight_set(profile, within)
    if not isinstance(utilities, Mapping) or not utilities:
        raise InputError('Give the utilities by criterion, such as {"cost": sigmoid()}.')
    by_axis = {}
    for name, function in utilities.items():
        axis = criterion_index(name, weights.axes)
        by_axis[axis] = Utility(function, weights.axes[axis])
    if len(by_axis) > 1:
        reason = "several criteria have a utility"
    elif len(weights.axes) != 3:
        reason = "there are not three criteria"
    elif weights._forms:
        reason = "the weights are constrained"
    else:
        try:
            warp, least = Warp(by_axis[axis]), by_axis[axis].at(Fraction(0))
            floor = exact.direction([1 if j == axis else -least for j in range(3)])
            linear = FullDecomposition(WeightSet(weights.profile, forms=[floor]), max_regions)
            return NonlinearDecomposition(weights, axis, warp, linear)
        except IrregularUtilityError as error:
            reason = f"the utility is irregular: {error}"
    sampled = Estimate(weights, samples, seed=seed, utilities=by_axis)
    sampled._notes += (f"The regions were sampled because {reason}.",)
    return sampled
