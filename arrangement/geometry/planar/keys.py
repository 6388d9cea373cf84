"""Integer keys that rise along a chord, by which its crossings are sorted.

Each chord has two *probes*. Another line has the values s and t at them, and the key follows from
the ratio s / t. `KEY_ERROR` bounds the error of the keys that are not exact.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from arrangement.geometry.planar.chart import Chart
from arrangement.geometry.planar.chords import Chords
from arrangement.support import exact
from arrangement.support.exact import Array


class KeysAlongChord:
    """The ratio is the part of the way from the chord's start P to its end Q: P and P - Q probe.

    Attributes:
        are_exact: Whether the integers are so small that different crossings get different keys.
        forms: Shape (3, chords): the lines in floats.
        probes: Shape (2, chords, 3).
        unit: The difference between two keys that stands for 1.
    """

    def __init__(self, chords: Chords, bits: int):
        self._chords, self.unit = chords, 2.0**bits
        lines, ports = chords.lines, chords.ports
        # Different fractions with denominators up to d differ by at least 1 / d**2.
        denominator = 6 * int(np.abs(lines).max(initial=1)) * int(np.abs(ports).max())
        self.are_exact = 2 * denominator**2 <= 2**bits
        if self.are_exact:
            lines, ports = lines.astype(float), ports.astype(float)
        else:
            self._lines, self._ports = _balanced(lines, ports)
            lines, ports = exact.unit_rows(self._lines), exact.unit_rows(self._ports)
        self.forms = lines.T.copy()
        self.probes = np.stack([ports[chords.low], ports[chords.low] - ports[chords.high]])

    def rounded_ratios(self, chord: Array, other: Array) -> Array:
        """The ratios at which each of `other` crosses each of `chord`, correctly rounded."""
        start, step = self._integer_probes
        lines = self._lines[other]
        return exact.quotients(*(exact.row_dots(lines, probe[chord]) for probe in (start, step)))

    @cached_property
    def _integer_probes(self) -> tuple[Array, Array]:
        ports = self._ports.astype(object)
        sizes = np.abs(ports).max(axis=1, keepdims=True)
        low, high = self._chords.low, self._chords.high
        start = ports[low] * sizes[high]
        return start, start - ports[high] * sizes[low]

    def __call__(self, ratios: Array, rows: Array, counts: Array) -> Array:
        """The keys of the ratios, which are used up. Each of `rows` has its count of them."""
        ratios *= self.unit
        if not self.are_exact:
            np.clip(ratios, 0, self.unit, out=ratios)
        return ratios.astype(np.int64)


class KeysFromHub:
    """The ratio is the signed distance from where the chord passes the hub, and keys follow its
    logarithm, so that they are as fine near the hub as the crossings there are dense.

    The probes are a point A of the chord's line on one of the chart's axes, and a step back along
    the chord. The attributes are those of `KeysAlongChord`.
    """

    are_exact = False
    _NEAREST = 2.0**-100
    _RANGE_BITS = 60  # distances from _NEAREST to 16 span 104 * 2**52 floats, on either side

    def __init__(self, chords: Chords, chart: Chart, bits: int):
        self._shift = self._RANGE_BITS - bits
        self.unit = 2.0 ** (53 - self._shift)
        first, second, c = chart.forms(chords.lines).astype(object).T
        a, b = first - c, second - c  # the line is a x + b y + c = 0
        steep, size = np.abs(a) >= np.abs(b), np.maximum(np.abs(a), np.abs(b))
        intercept = -c * exact.signs(np.where(steep, a, b))
        point = np.column_stack([intercept * steep, intercept * ~steep, size])
        self._lines = np.column_stack([a, b, c])
        self._integer_probes = np.stack([point, np.column_stack([-b, a, 0 * a])])
        self.forms = exact.quotients(self._lines, size[:, None]).T.copy()
        self.probes = exact.quotients(self._integer_probes, size[:, None])
        self._offsets = np.maximum(np.abs(self.forms[2]), self._NEAREST)

    def rounded_ratios(self, chord: Array, other: Array) -> Array:
        s, t = (self._integer_probes[:, chord] * self._lines[other]).sum(axis=2)
        return exact.quotients(s, t)

    def __call__(self, ratios: Array, rows: Array, counts: Array) -> Array:
        offsets = np.repeat(self._offsets[rows], counts)
        keys = (np.abs(ratios) + offsets).view(np.int64)
        keys -= offsets.view(np.int64)
        keys >>= self._shift
        behind = ratios.view(np.int64) >> 63  # -1 where negative, which mirrors the key
        keys ^= behind
        keys += 1 << self._RANGE_BITS - 1 - self._shift
        return keys


def _balanced(lines: Array, ports: Array) -> tuple[Array, Array]:
    """The lines and ports in axes where the typical line has coefficients of like size.

    Scaling an axis keeps the order along every chord, and spreads the keys over their range.
    """
    sizes = []
    for column in lines.T:
        sample = np.abs(column[:: len(column) // 64 + 1])
        nonzero = np.sort(sample[sample > 0])
        sizes.append(int(nonzero[len(nonzero) // 2]).bit_length() if len(nonzero) else 0)
    factors = [1 << size for size in sizes]
    return exact.divided(lines, factors), exact.scaled(ports, factors)
