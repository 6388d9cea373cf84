"""The point, if there is one, that many of the chords pass through or very near.

Rows that sum to a constant all tie at equal weights, and one outlier squeezes every other line into
a corner. Most crossings then lie in a speck, which floats resolve only if they count from there.
"""

from __future__ import annotations

import numpy as np

from arrangement.geometry.error_bounds import ROUNDOFF
from arrangement.geometry.linear_algebra import cross
from arrangement.geometry.planar.chords import Chords
from arrangement.support import exact
from arrangement.support.exact import Vector

FEWEST_CROSSINGS = 5_000
"""With fewer, integers are quick enough wherever the crossings lie."""

SAMPLE = 48
NEAR = 2.0**-14


def find_hub(chords: Chords, masses: Vector) -> Vector | None:
    """A crossing that a sixth of the chords pass near. The choice decides speed, never a result."""
    if chords.crossing_counts.sum() < 2 * FEWEST_CROSSINGS:
        return None
    crossing = np.flatnonzero(chords.crossing_counts)
    sample = crossing[np.linspace(0, len(crossing) - 1, min(SAMPLE, len(crossing)), dtype=np.intp)]
    forms = exact.unit_rows(exact.divided(chords.lines[sample], masses))
    first, second = np.nonzero(np.triu(chords.crosses(sample, sample)))
    if not len(first):
        return None
    points = np.column_stack(cross(forms[first].T, forms[second].T))
    sizes = np.abs(points).max(axis=1, keepdims=True)
    # Lines at a shallow angle fix their crossing poorly, which the roundoff holds against them.
    gaps = (np.abs(np.einsum("pk,lk->pl", points, forms)) + ROUNDOFF) / (sizes + ROUNDOFF)
    best = np.log(gaps).sum(axis=1).argmin()
    if (gaps[best] < NEAR).sum() < max(3, len(sample) // 6):
        return None
    hub = exact.reduced(cross(*chords.lines[sample[[first[best], second[best]]]].tolist()))
    return hub if exact.dot(hub, masses) > 0 else exact.negated(hub)
