"""The numerical work on a utility that never decreases: its panels, jumps, inverse and integral."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev, legendre

from arrangement.geometry import UNDERFLOW
from arrangement.support.exact import Array
from arrangement.weights.utilities import Utility

PANEL_TOLERANCE = 1e-11
"""A panel is smooth if a polynomial matches the function to this relative error."""

NARROWEST_PANEL = 2.0**-52
WIDEST_JUMP_PANEL = 2.0**-36
MAX_PANELS = 50_000
JUMP = 1e-6
"""A relative rise above this, between neighbouring floats, may be a jump."""

JUMP_WINDOW = 1 << 16
"""It is one if the function hardly rises further over this many floats on either side."""


CANCELLATION = 2.0**-48
"""The error, as a part of f(1), of a formula such as 1 - exp(-w), whose small values are noisy."""


class IrregularUtilityError(Exception):
    """The function is not one whose regions can be found. The argument says why."""


class Warp:
    """A positive, nondecreasing utility f, cut into panels on which it is smooth.

    The weight z counts for `level(z) = f(z) / (1 - z)` times the other two together. The level
    rises strictly, so each has one weight. The function's shape is known from samples only.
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
        """Shape (jumps, 2): the ranges of levels that no weight gives."""

    def _panels(self) -> Array:
        """The ends of panels that are smooth, or else as narrow as can be."""
        nodes = chebyshev.chebpts2(17)
        highest_terms = np.linalg.inv(chebyshev.chebvander(nodes, 16))[-4:]
        starts, width, accepted = np.arange(64) / 64, 1 / 64, [np.ones(1)]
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
        """Past the smallest weights, a zero is allowed only where the values underflow."""
        last_zero = _last_where(lambda weights: self.utility(weights) == 0, 1)
        just_after = self.utility(np.minimum(last_zero * (1 + 1e-6), 1))
        if last_zero > 1e-7 and not 0 < just_after < UNDERFLOW:
            raise IrregularUtilityError("it is zero for some positive weights")

    def _jumps(self) -> Array:
        """Shape (jumps, 2): the neighbouring floats between which the function jumps.

        A root such as w ** 0.1 is infinitely steep at 0, but unlike a jump it goes on rising.
        Floats that are not negative are in the order of their bits, so those count them.
        """

        def at(bits: Array) -> Array:
            return self.utility(bits.clip(0, _ONE).view(float))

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
        """The inverse of `level`, by bisection."""
        distinct, inverse = np.unique(levels, return_inverse=True)
        below = _last_where(lambda z: self.utility(z) < distinct * (1 - z), len(distinct))
        return below[inverse]

    def integral(self, low: Array, high: Array) -> Array:
        """The integral of f from each `low` to its `high`, with a small relative error."""
        first = np.searchsorted(self._cuts, low, "left")
        last = np.searchsorted(self._cuts, high, "right") - 1
        one_panel = first > last
        total = self._gauss(low, np.where(one_panel, high, self._cuts[first]))
        rows = np.flatnonzero(~one_panel)
        first, last = first[rows], last[rows]
        between = np.add.reduceat(self._panel_integrals, np.column_stack([first, last]).ravel())
        total[rows] += np.where(first < last, between[::2], 0) + self._gauss(
            self._cuts[last], high[rows]
        )
        return total

    def _gauss(self, low: Array, high: Array) -> Array:
        half = (high - low) / 2
        nodes, factors = legendre.leggauss(10)
        return half * sum(c * self.utility(low + half * (x + 1)) for x, c in zip(nodes, factors))


_ONE = np.float64(1).view(np.int64)


def _last_where(holds: Callable[[Array], Array], count: int) -> Array:
    """For each of `count` tests that hold from 0 up to some weight, the last such float below 1."""
    bits = np.zeros(count, np.int64)
    for power in reversed(range(int(_ONE).bit_length())):
        trial = np.minimum(bits + (1 << power), _ONE - 1)
        bits = np.where(holds(trial.view(float)), trial, bits)
    return bits.view(float)
