"""Cells of the triangle, pulled back through a nonlinear utility on one weight.

A positive, nondecreasing utility only warps the triangle. The faces are the linear ones, clipped
to the warp's image and pulled back. A point is kept as its weight z on the warped criterion, the
`level` of that weight, and its `mix`: the part of the remaining 1 - z that goes to the next
criterion. The warp leaves the mix alone, and along a tie line the mix is linear in the level.
"""

from __future__ import annotations

import numpy as np

from arrangement.geometry import Cells
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import offsets, ranges, spans
from arrangement.support.progress import tracked
from arrangement.weights.warp import Warp


class CurvedCells:
    """The faces of `cells`, as they are when `warp` acts on the weight of `axis`.

    Attributes:
        shares: Each face's share of the weights.
        reached: Whether any weights reach the face. A jump of the utility can skip it.
    """

    def __init__(self, cells: Cells, axis: int, warp: Warp):
        self._cells, self._warp = cells, warp
        self._axes = [(axis + 1) % 3, (axis + 2) % 3, axis]
        first, second, warped = cells.vertices(np.arange(len(cells.points)))[:, self._axes].T
        self._at_apex = first + second == 0
        self._mix = exact.quotients(first, first + second + self._at_apex)
        parts = exact.unit_sums(np.column_stack([warped, first + second]))
        with np.errstate(divide="ignore", over="ignore"):
            self._level = np.minimum(parts[:, 0] / parts[:, 1], 1e300)
        self._height = np.where(self._at_apex, 1.0, warp.weight(self._level))

        blocks = spans(len(cells), 1 << 15)
        measured = [self._measure(b) for b in tracked(blocks, "Measuring faces", len(blocks))]
        self.shares, self.reached = map(np.concatenate, zip(*measured))

    def _sides(self, faces: Array) -> tuple[Array, Array, Array]:
        """The two ends of each side of these linear faces, and where each face's sides start."""
        tails, starts = self._cells.vertex_lists(faces)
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

    def curves(self, faces: Array, step: float) -> tuple[Array, Array]:
        """Outlines with a point at least every `step` of height."""
        tails, heads, starts = self._sides(faces)
        rise = self._height[heads] - self._height[tails]
        pieces = (np.abs(rise) / step).astype(np.intp) + 1
        side, piece = np.repeat(np.arange(len(tails)), pieces), ranges(pieces * 0, pieces)
        height = self._height[tails][side] + (rise / pieces)[side] * piece
        mix = self._mix_at(tails[side], heads[side], height)
        mix = np.where(piece == 0, self._mixes(tails, heads)[0][side], mix)
        return self._place(mix, height), offsets(pieces)[starts]

    def centers(self, faces: Array) -> Array:
        """The middle of each region's cross-section at half its height."""
        tails, heads, starts = self._sides(faces)
        firsts, heights = starts[:-1], self._height[tails]
        middle = (np.minimum.reduceat(heights, firsts) + np.maximum.reduceat(heights, firsts)) / 2
        height = np.repeat(middle, np.diff(starts))
        met = (heights - height) * (self._height[heads] - height) <= 0
        mix = self._mix_at(tails, heads, height)
        left = np.minimum.reduceat(np.where(met, mix, 1), firsts)
        return self._place((left + np.maximum.reduceat(np.where(met, mix, 0), firsts)) / 2, middle)

    def centroid(self, face: int) -> Point:
        heights = self._height[self._sides(np.array([face]))[0]]
        ring = self.curves(np.array([face]), max(np.ptp(heights), 1e-12) / 8192)[0]
        spokes = ring[1:] - ring[0]
        areas = spokes[:-1, 0] * spokes[1:, 1] - spokes[:-1, 1] * spokes[1:, 0]
        if not areas.sum() > 0:
            return tuple(self.centers(np.array([face]))[0].tolist())
        return tuple((ring[0] + areas @ (spokes[:-1] + spokes[1:]) / (3 * areas.sum())).tolist())

    def pull_back(self, weights: Point) -> Point:
        first, second, warped = (weights[j] for j in self._axes)
        rest = first + second
        level = float(warped / max(rest, warped / 10**300))
        height = self._warp.weight(np.array([level]))
        return tuple(self._place(np.array([float(first / (rest or 1))]), height)[0].tolist())

    def corners(self, vertices: Array) -> Array:
        """The weights at these vertices of the cells."""
        return self._place(self._mix[vertices], self._height[vertices])
