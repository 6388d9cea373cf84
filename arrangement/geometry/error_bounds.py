"""Every bound on a float's error that a decision rests on, each with its derivation.

A float test comes first, and integers settle whatever falls within its bound. Below, u is
`ROUNDOFF`. Inputs are correctly rounded from integers, so each is off by a relative u, and a sum of
n products of two inputs is off by at most (n + 2) u times the sum of the products' magnitudes
(Higham, Accuracy and Stability of Numerical Algorithms, section 3.1). Every bound leaves room for
the terms in u squared.
"""

from __future__ import annotations

import numpy as np

from arrangement.support.exact import Array

ROUNDOFF = 2.0**-53
"""The largest relative error of one float64 operation."""

UNDERFLOW = 2.0**-500
"""Added to bounds for results too small for a float. Such a result is off by at most 2**-1074,
and nothing here divides by less than `UNDERFLOW` itself."""


def score_error(criteria: int, weight_error: float = 0) -> float:
    """Bound the error of a score, for values in [0, 1] and weights that sum to 1.

    The products' magnitudes sum to at most 1, so rounding costs (criteria + 2) u, which is doubled
    for room. Weights that are further off, by `weight_error`, add that much for each criterion.
    """
    return 2 * (criteria + 2) * ROUNDOFF + criteria * weight_error + UNDERFLOW


KEY_ERROR = 64 * ROUNDOFF
"""Divided by the computed |t|, this bounds the error of the key of a crossing at the ratio s / t.

If s and t are off by ds and dt, their ratio is off by at most (ds + |s / t| dt) / |computed t|.

Along a chord from P to Q, s = l . P and t = l . (P - Q), where all coordinates lie in [-1, 1]. So
ds <= 3 * 5 u and dt <= 3 * 12 u. The ratio lies in (0, 1), and is itself the key. Dividing adds u,
which is at most 6 u / |t|. In all, 57 u.

From a cluster point, the crossing is A + (s / t) B, where |A| <= h and |B| = 1 in the maximum norm.
Let g be h + |s / t|. The other line passes within g of the point, so its constant term is at most
2 g. Then ds <= 3 g * 5 u and dt <= 2 * 4 u, and dividing and adding h cost 2 u g <= 4 u g / |t|. So
g is off by a relative 27 u / |t|. The key is g's bits over 2**53, which move by no more than g's
logarithm.
"""

VERTEX_ERROR = 2.0**-40
"""A float vertex (x, y) of a chart is off by at most this times max(|x|, |y|) / reach**2.

This holds by construction: a crossing for which `crossing_error` does not prove it is rounded from
integers instead. A chart's reach, 1 or 2, bounds its coordinates.
"""


def crossing_error(first: Array, second: Array, radius: Array) -> Array:
    """Bound the error of a crossing (x / w, y / w) at this `radius`, times the computed |w|.

    The lines are columns. Each of x, y and z is a difference of two products, and is off by 4 u
    times their magnitudes. Their sum w is off by 6 u times all six, and dividing adds one more.
    """
    a, b = np.abs(first), np.abs(second)
    x, y, z = a[1] * b[2] + a[2] * b[1], a[2] * b[0] + a[0] * b[2], a[0] * b[1] + a[1] * b[0]
    return ROUNDOFF * (5 * np.maximum(x, y) + 8 * radius * (x + y + z))


WORST_CROSSING_ERROR = 96 * ROUNDOFF
"""Times the radius r, this exceeds `crossing_error` for any lines with coefficients in [-1, 1].

The six products sum to at most 6. Those of x, or of y, sum to at most 8 r: for r >= 1/4 they are at
most 2, and nearer the origin each line's third coefficient is at most 4 r. 5 * 8 + 8 * 6 is 88.
"""


def difference_crossing_error(first: Array, second: Array) -> Array:
    """Bound the error of each weight (x, y, z) / w of a crossing, times the computed sum w.

    The lines are columns, and each coefficient is a difference of two rounded numbers in [0, 1], so
    it is off by 2 u. With A and B the lines' largest coefficients, each of x, y and z is off by
    4 u (A + B) from that and 4 u A B from rounding: at most 6 u (A + B). Their sum is off by three
    times as much and 6 u (A + B) more, and dividing adds u <= 3 u (A + B) / w. That is 33 u.
    """
    return 36 * ROUNDOFF * (np.abs(first).max(axis=0) + np.abs(second).max(axis=0) + 4 * ROUNDOFF)


POINT_ERROR = 2.0**-38
"""No weight of a float vertex, or of the mean of a cell's vertices, is further from exact.

In the plane a weight is c + x (a - c) + y (b - c), with a, b and c in [0, 1]. The errors of x and y
give 2 * `VERTEX_ERROR`, which is half of this. The other half, 16,384 u, covers that formula's
rounding and the sum of up to `MOST_CORNERS` vertices. In other dimensions each weight is rounded
from integers.
"""

MOST_CORNERS = 512
"""Rounding grows with the corners of a cell, so one with more is measured from integers."""


def area_error(corners: Array, width: Array, height: Array, vertex_error: Array | float) -> Array:
    """Bound the error of twice a convex polygon's area, taken as a fan of float triangles.

    Moving a corner by e moves the shoelace sum by at most e times the distance between its two
    neighbours, in the 1-norm. Those distances sum to at most twice the perimeter, so to at most
    4 (width + height). Products of two errors, and measuring the width and the height on the float
    corners, add at most 18 e**2 a corner. Each triangle is two products of differences, and is
    added to the sum: 8 u times width times height covers the three differences, and 2 u the sum.
    """
    moved = vertex_error * (4 * (width + height) + 18 * corners * vertex_error)
    return moved + 10 * ROUNDOFF * corners * width * height + UNDERFLOW


SHARE_ERROR = 2.0**-35
"""No float share is further than this from the exact one.

In the plane, `area_error` bounds it, as a chart's triangle is no larger than the whole. With reach
R, the width and height are at most 2 R and the vertices are off by `VERTEX_ERROR` / R, which gives
2**-36. Rounding adds at most 10 u * `MOST_CORNERS` * 16, which is less than as much again. In other
dimensions, see `INTERVAL_ERROR` and `rounded_sum_error`.
"""

INTERVAL_ERROR = 4 * ROUNDOFF
"""An interval's share is a rounded difference of two rounded numbers in [0, 1]."""


def rounded_sum_error(sums: Array, terms: Array | int) -> Array:
    """Bound the error of sums of positive terms that are each correctly rounded."""
    return sums * (terms + 2) * ROUNDOFF + UNDERFLOW


def form_error(weights: Array, forms: Array, terms: int) -> Array:
    """Bound the error of `weights @ forms.T`, for nonnegative weights and correctly rounded forms.

    `terms` is the number of weights before any were added together. Each product is off by under
    2 (terms + 1) u of its size, and the bound allows over twice that. It leaves out underflow.
    """
    return 4 * (terms + 4) * ROUNDOFF * (weights @ np.abs(forms).T)


DISTANCE_ERROR = 2 * POINT_ERROR
"""Bounds the error of the distance from three weights to a segment between float vertices.

Each point of the segment moves by at most sqrt(3) * `POINT_ERROR`, and so does the distance. The
rest, over 8,000 u, covers a dozen operations on numbers no larger than 2.
"""

CLOSE_VALUES = 1e-2
"""Two items whose values differ by less than this part of their sum are subtracted as integers."""


def mean_position_error(items: int, criteria: int, simplices: int) -> float:
    """Bound the error of 1 plus a column's sum of float pairwise shares.

    A pair's differences are off by e <= (1 / `CLOSE_VALUES` + 1) u times the largest of them, M.
    That moves the pair's score gap by at most e M anywhere. Where the gap comes that close to 0,
    it ranges over at least M (1 - e), so its density, a B-spline, is at most criteria / M: the
    share moves by at most criteria * e. Varsi's recurrence is `criteria` weighted means deep, at
    4 u each. The simplices of the weight set add u each, and the sum adds items * u for each term.
    """
    pair = criteria * (1 / CLOSE_VALUES + 6) + simplices + 4
    return items * (pair + items) * ROUNDOFF


DOUBLE_ERROR = 2.0**-100
"""Bounds the error of one operation on pairs of floats, over the size of its operands.

Each of those in `compiled/predicates` finds the error of its high part exactly. What is left is a
few roundings of low parts, and one neglected product of them. Low parts are at most 4 u of the
operands, so that is less than 64 u**2. The compiled loops add these up as they go, and keep a bound
with every vertex.

Elimination with pivoting gives the exact determinant of a matrix whose entries are off by order**2
times this times the largest pivot row (Higham, section 9.3). Each moves the determinant by at most
itself times a cofactor, which is at most the product of the other rows' lengths.
"""

WORST_ROW_ERROR = 2.0**-48
"""A vertex or a plane with a larger error is not used."""

ROUGH_ERROR = 2.0**-45
"""Bounds the error of a plane's value at a vertex, from their high floats alone.

The products' magnitudes sum to at most 1, so with under 63 coordinates rounding costs less than
2**-46.9. The vertex and the plane add `WORST_ROW_ERROR` each.
"""

FRESH_ERROR = 2.0**-76
"""A vertex's error bound grows with each cut that led to it. Past this, `error_from_planes`
computes it afresh. On a very short edge the threshold is lower, in proportion."""

ZERO_GAP = 2.0**-60
"""A workspace has enough primes that a value below this, whose residues all vanish, is zero."""

WORST_RELATIVE_ERROR = 2.0**-10
"""A share from floats that may be off by a larger part of itself is worked out from integers."""

WORST_CANCELLED_ERROR = 2.0**-30
"""A share from `measure_simple` with a larger relative error is measured by descent instead."""

EXACT_SHARE_ERROR = 4 * ROUNDOFF
"""The relative error of a share that is the rounded sum of terms each rounded from integers."""
