"""Nonlinear utilities on a weight, and the curved regions that they make.

`Utility` checks a user's function. `Warp` inverts and integrates it. `CurvedCells` uses those to
bend the straight regions of the linear problem.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre

from arrangement.errors import InputError
from arrangement.geometry import UNDERFLOW, Cells
from arrangement.profile import Name
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import offsets, ranges, spans
from arrangement.support.progress import tracked

TINY_WEIGHT = 2.0**-60
"""Below this, a formula that overflows, such as 1 / (1 + w**-2), takes its value at 0."""

PANEL_TOLERANCE = 1e-11
"""A panel is smooth if a polynomial matches the function to this relative error."""

NARROWEST_PANEL = 2.0**-52
WIDEST_JUMP_PANEL = 2.0**-36
MAX_PANELS = 50_000
JUMP = 1e-6
"""A relative rise above this, between neighbouring floats, may be a jump."""

JUMP_WINDOW = 1 << 16
"""A rise is a jump if the function hardly rises further over this many floats on either side."""

CANCELLATION = 2.0**-48
"""The error, as a part of f(1), of a formula such as 1 - exp(-w), whose small values are noisy."""

_BITS_OF_ONE = np.float64(1).view(np.int64)


@dataclass(frozen=True)
class _Sigmoid:
    midpoint: float
    steepness: float

    def __call__(self, weight: Any) -> Any:
        exponent = self.steepness * (self.midpoint - np.asarray(weight, float))
        return np.exp(-np.logaddexp(0, exponent))

    def __repr__(self) -> str:
        return f"sigmoid(midpoint={self.midpoint:g}, steepness={self.steepness:g})"


def sigmoid(midpoint: float = 0.5, steepness: float = 10) -> Callable[[Any], Any]:
    """Make the utility 1 / (1 + exp(steepness * (midpoint - weight))), by default the paper's.

    Args:
        midpoint: The weight at which it is one half.
        steepness: Four times its slope there.

    Returns:
        A function of a weight, or of an array of them, for `decompose_nonlinear`.

    Raises:
        InputError: If an argument is not a number that a float can hold.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> float(ar.sigmoid()(0.5))
        0.5
    """
    try:
        return _Sigmoid(
            float(exact.fraction(midpoint, "midpoint")),
            float(exact.fraction(steepness, "steepness")),
        )
    except OverflowError:
        raise InputError("A sigmoid works in floats. Give numbers within ±1e308.") from None


class Utility:
    """A user's function of one weight. Calling it takes an array, and checks the values."""

    def __init__(self, function: Callable[[Any], Any], criterion: Name):
        if not callable(function):
            raise InputError(f"The utility of {criterion!r} is not a function. Try sigmoid().")
        self.function, self.criterion = function, criterion
        trial = np.array([0.25, 0.5, 0.75])
        try:
            self._takes_arrays = np.shape(function(trial)) == trial.shape
        except Exception:  # written for one number at a time; a real fault shows when it is called
            self._takes_arrays = False
        self(np.array([0.0, 1.0]))  # a fault shows most plainly at an end

    def __call__(self, weights: Array) -> Array:
        flat = weights.flatten()
        try:
            with np.errstate(all="ignore"):
                if self._takes_arrays:
                    values = np.array(self.function(flat), float)
                else:
                    values = np.array([self._of_one(weight) for weight in flat.tolist()], float)
        except (ArithmeticError, ValueError, TypeError) as error:
            raise InputError(
                f"The utility of {self.criterion!r} failed ({error}). "
                "It must give a number for every weight from 0 to 1."
            ) from error
        overflows = ~np.isfinite(values) & (flat > 0) & (flat < TINY_WEIGHT)
        if overflows.any():
            values[overflows] = self(np.zeros(1))
        usable = np.isfinite(values) & (values >= 0)
        if not usable.all():
            bad = usable.argmin()
            raise InputError(
                f"The utility of {self.criterion!r} is {values[bad]} at the weight "
                f"{weights.flat[bad]:g}. It must be finite, and not negative, from 0 to 1."
            )
        return values.reshape(weights.shape)

    def _of_one(self, weight: float) -> Any:
        try:
            return self.function(weight)
        except ArithmeticError:
            if not 0 < weight < TINY_WEIGHT:
                raise
            return np.nan

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle  # unlike pickle, it takes lambdas and a notebook's functions

        return _unpickled_utility, (cloudpickle.dumps(self.function), self.criterion)

    def at(self, weight: Fraction) -> Fraction:
        """Return the utility of one exact weight, as a fraction."""
        value = self(np.array([float(weight)]))[0]
        return weight if value == float(weight) else exact.fraction(value, "The utility")


def _unpickled_utility(function: bytes, criterion: Name) -> Utility:
    return Utility(pickle.loads(function), criterion)


class IrregularUtilityError(Exception):
    """The utility is not positive, nondecreasing and piecewise smooth. The message says which."""


class Warp:
    """A positive, nondecreasing utility f, cut into intervals (*panels*) on which it is smooth.

    The weight z counts `level(z) = f(z) / (1 - z)` times as much as the other two weights together.
    The level rises strictly, so it has an inverse. The shape of f is known only from samples.

    Attributes:
        gaps: Shape (jumps, 2): the ranges of levels that f jumps over.
    """

    def __init__(self, utility: Utility):
        self.utility = utility
        try:
            self._noise = 0.0
            self._cuts = self._panels()
        except IrregularUtilityError:
            self._noise = CANCELLATION * utility(np.ones(1)).item()
            self._cuts = self._panels()
        self._panel_integrals = np.append(self._gauss(self._cuts[:-1], self._cuts[1:]), 0)
        self.gaps = self.level(self._jumps())

    def _panels(self) -> Array:
        """Halve panels until each is smooth or cannot be narrower, and return their ends."""
        nodes = chebyshev.chebpts2(17)
        highest_terms = np.linalg.inv(chebyshev.chebvander(nodes, 16))[-4:]
        starts, width = np.arange(64) / 64, 1 / 64
        accepted = [np.ones(1)]
        self._require_positive()
        while len(starts) and width > NARROWEST_PANEL:
            values = self.utility(starts[:, None] + width * (nodes + 1) / 2)
            allowed = PANEL_TOLERANCE * values[:, 1:] + self._noise + UNDERFLOW
            if (np.diff(values) < -allowed).any():
                raise IrregularUtilityError("it decreases somewhere")
            # Where the function is very steep, the rounding of the weights shows in its values.
            blur = 4 * np.spacing(starts) * (values[:, -1] - values[:, 0]) / width
            smooth = np.abs(values @ highest_terms.T).max(axis=1) <= allowed[:, -1] + blur
            accepted.append(starts[smooth])
            width /= 2
            starts = np.append(starts[~smooth], starts[~smooth] + width)
            if len(starts) + sum(map(len, accepted)) > MAX_PANELS:
                raise IrregularUtilityError("it is too rough to integrate to the tolerance")
        return np.sort(np.concatenate([*accepted, starts]))

    def _require_positive(self) -> None:
        """Raise an error if f is zero at a positive weight, other than by underflow."""
        last_zero = _last_where(lambda weights: self.utility(weights) == 0, 1)
        just_after = self.utility(np.minimum(last_zero * (1 + 1e-6), 1))
        if last_zero > 1e-7 and not 0 < just_after < UNDERFLOW:
            raise IrregularUtilityError("it is zero for some positive weights")

    def _jumps(self) -> Array:
        """Return the pairs of neighbouring floats between which f jumps, in shape (jumps, 2).

        A root such as w ** 0.1 is infinitely steep at 0, but unlike a jump it goes on rising. The
        bisection runs on the floats' bits, which for nonnegative floats are in the same order.
        """

        def at(bits: Array) -> Array:
            return self.utility(bits.clip(0, _BITS_OF_ONE).view(float))

        narrow = np.flatnonzero(np.diff(self._cuts) < WIDEST_JUMP_PANEL)
        low, high = self._cuts[narrow].view(np.int64), self._cuts[narrow + 1].view(np.int64)
        while (high - low > 1).any():
            middle = low + (high - low) // 2
            lower_half = (middle > low) & (at(middle) - at(low) >= at(high) - at(middle))
            low, high = np.where(lower_half, low, middle), np.where(lower_half, middle, high)
        rise, around = at(high) - at(low), at(high + JUMP_WINDOW) - at(low - JUMP_WINDOW)
        jumps = (rise > JUMP * at(high) + self._noise + UNDERFLOW) & (rise > 0.999 * around)
        return np.column_stack([low[jumps], high[jumps]]).view(float)

    def level(self, weights: Array) -> Array:
        with np.errstate(divide="ignore", over="ignore"):
            return self.utility(weights) / (1 - weights)

    def weight(self, levels: Array) -> Array:
        """Invert `level`, by bisection."""
        distinct, inverse = np.unique(levels, return_inverse=True)
        below = _last_where(lambda z: self.utility(z) < distinct * (1 - z), len(distinct))
        return below[inverse]

    def integral(self, low: Array, high: Array) -> Array:
        """Integrate f from each `low` to its `high`, with a small relative error."""
        first = np.searchsorted(self._cuts, low, "left")
        last = np.searchsorted(self._cuts, high, "right") - 1
        one_panel = first > last
        total = self._gauss(low, np.where(one_panel, high, self._cuts[first]))
        rows = np.flatnonzero(~one_panel)
        first, last = first[rows], last[rows]
        between = np.add.reduceat(self._panel_integrals, np.column_stack([first, last]).ravel())
        tail = self._gauss(self._cuts[last], high[rows])
        total[rows] += np.where(first < last, between[::2], 0) + tail
        return total

    def _gauss(self, low: Array, high: Array) -> Array:
        """Integrate f within single panels, by Gauss-Legendre quadrature."""
        half = (high - low) / 2
        nodes, factors = legendre.leggauss(10)
        return half * sum(c * self.utility(low + half * (x + 1)) for x, c in zip(nodes, factors))


def _last_where(holds: Callable[[Array], Array], count: int) -> Array:
    """Bisect `count` tests at once. Return for each the last float below 1 at which it holds."""
    bits = np.zeros(count, np.int64)
    for power in reversed(range(int(_BITS_OF_ONE).bit_length())):
        trial = np.minimum(bits + (1 << power), _BITS_OF_ONE - 1)
        bits = np.where(holds(trial.view(float)), trial, bits)
    return bits.view(float)


class CurvedCells:
    """The faces of the linear arrangement `cells`, bent by a utility on the weight of `axis`.

    A point is kept as its *height* z, the weight of `axis`; the `level` of that height; and its
    *mix*, the part of the remaining 1 - z that goes to the next criterion. The warp leaves the mix
    alone, and along a tie line the mix is linear in the level. The *apex* is the corner with z = 1.
    All weights here are local.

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
        """Return the two vertices of each side of these faces, and each face's first side."""
        tails, starts = self._cells.vertex_lists(faces)
        heads = np.roll(tails, -1)
        heads[starts[1:] - 1] = tails[starts[:-1]]
        return tails, heads, starts

    def _mixes(self, tails: Array, heads: Array) -> tuple[Array, Array]:
        """Return the mix at both ends of each side. It is constant on a side to the apex."""
        start = self._mix[np.where(self._at_apex[tails], heads, tails)]
        return start, self._mix[np.where(self._at_apex[heads], tails, heads)]

    def _measure(self, block: slice) -> tuple[Array, Array]:
        """Return each face's share, by Green's theorem, and whether any weights reach it."""
        tails, heads, starts = self._sides(np.arange(block.start, block.stop))
        rising = self._level[tails] < self._level[heads]
        lower, upper = np.where(rising, tails, heads), np.where(rising, heads, tails)
        low, base = self._height[lower], self._level[lower]
        high = np.maximum(low, self._height[upper])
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

    def _weights_at(self, mix: Array, height: Array) -> Array:
        points = np.empty((len(mix), 3))
        points[:, self._axes] = np.column_stack(
            [mix * (1 - height), (1 - mix) * (1 - height), height]
        )
        return points

    def _mix_at(self, tails: Array, heads: Array, height: Array) -> Array:
        """Return the mix at which each side has this height."""
        start, end = self._mixes(tails, heads)
        base, climb = self._level[tails], self._level[heads] - self._level[tails]
        risen = np.minimum(self._warp.level(height), 1e300) - base
        with np.errstate(over="ignore"):
            along = np.divide(risen, climb, out=np.zeros(len(base)), where=climb != 0).clip(0, 1)
        return start + (end - start) * along

    def curves(self, faces: Array, step: float) -> tuple[Array, Array]:
        """Return outlines as `polygons` does, with a point at least every `step` of height."""
        tails, heads, starts = self._sides(faces)
        rise = self._height[heads] - self._height[tails]
        pieces = (np.abs(rise) / step).astype(np.intp) + 1
        side, piece = np.repeat(np.arange(len(tails)), pieces), ranges(pieces * 0, pieces)
        height = self._height[tails][side] + (rise / pieces)[side] * piece
        mix = self._mix_at(tails[side], heads[side], height)
        mix = np.where(piece == 0, self._mixes(tails, heads)[0][side], mix)
        return self._weights_at(mix, height), offsets(pieces)[starts]

    def centers(self, faces: Array) -> Array:
        """Return the middle of each face's cross-section at half its height."""
        tails, heads, starts = self._sides(faces)
        firsts, heights = starts[:-1], self._height[tails]
        middle = (np.minimum.reduceat(heights, firsts) + np.maximum.reduceat(heights, firsts)) / 2
        height = np.repeat(middle, np.diff(starts))
        met = (heights - height) * (self._height[heads] - height) <= 0
        mix = self._mix_at(tails, heads, height)
        left = np.minimum.reduceat(np.where(met, mix, 1), firsts)
        right = np.maximum.reduceat(np.where(met, mix, 0), firsts)
        return self._weights_at((left + right) / 2, middle)

    def centroid(self, face: int) -> Array:
        """Return the centroid of a fine polygon that follows the curved outline."""
        heights = self._height[self._sides(np.array([face]))[0]]
        ring = self.curves(np.array([face]), max(np.ptp(heights), 1e-12) / 8192)[0]
        spokes = ring[1:] - ring[0]
        areas = spokes[:-1, 0] * spokes[1:, 1] - spokes[:-1, 1] * spokes[1:, 0]
        if not areas.sum() > 0:
            return self.centers(np.array([face]))[0]
        return ring[0] + areas @ (spokes[:-1] + spokes[1:]) / (3 * areas.sum())

    def pull_back(self, weights: Point) -> Array:
        """Return the weights that the utility turns into these weights of the linear problem."""
        first, second, warped = (weights[j] for j in self._axes)
        rest = first + second
        level = float(warped / max(rest, warped / 10**300))
        height = self._warp.weight(np.array([level]))
        return self._weights_at(np.array([float(first / (rest or 1))]), height)[0]

    def corners(self, vertices: Array) -> Array:
        """Return the weights at these vertices of the cells."""
        return self._weights_at(self._mix[vertices], self._height[vertices])
