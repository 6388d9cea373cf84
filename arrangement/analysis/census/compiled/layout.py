"""The arrays in which a batch of arrangements is kept."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from arrangement.support.exact import Array

SIDES = 3
"""Lines 0 to 2 are the triangle's sides: line j is where weight j is zero."""


class Batch(NamedTuple):
    """The first axis of every array is the profile.

    A set of pairs is a bit mask, in which the pairs (a, b) with a < b count in lexical order.

    Attributes:
        lines: Each line's three coefficients.
        labels: The pairs that tie on each line.
        vertices, vertex_count: Each vertex's three weights, as integers of any sum.
        corners, sizes, region_count: Each region's vertices, counterclockwise, and their number.
        borders: The line from each of those corners to the next.
    """

    lines: Array
    labels: Array
    vertices: Array
    vertex_count: Array
    corners: Array
    borders: Array
    sizes: Array
    region_count: Array


def empty_batch(profiles: int, items: int) -> Batch:
    """Room for a line for each pair, all crossing each other."""
    pairs = math.comb(items, 2)
    lines, regions = SIDES + pairs, 1 + pairs + math.comb(pairs, 2)
    return Batch(
        lines=np.zeros((profiles, lines, 3), np.int64),
        labels=np.zeros((profiles, lines), np.int64),
        vertices=np.empty((profiles, math.comb(lines, 2), 3), np.int64),
        vertex_count=np.zeros(profiles, np.int64),
        corners=np.empty((profiles, regions, lines), np.int16),
        borders=np.empty((profiles, regions, lines), np.int16),
        sizes=np.empty((profiles, regions), np.int64),
        region_count=np.zeros(profiles, np.int64),
    )
