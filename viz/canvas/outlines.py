"""Polygons and segments as matplotlib paths."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path

from arrangement.support.exact import Array
from arrangement.support.indexing import offsets, ranges
from viz.canvas.pixels import Pixels


@dataclass(frozen=True)
class Polygons:
    """Outlines end to end: polygon i is `points[starts[i]:starts[i + 1]]`, in `areas[i]`."""

    points: Array
    starts: Array
    areas: Array

    def path(self, chosen: Array) -> Path:
        """The chosen polygons as one path, which fills without seams between them."""
        firsts, sizes = self.starts[:-1][chosen], np.diff(self.starts)[chosen]
        corners, bounds = ranges(firsts, sizes + 1), offsets(sizes + 1)
        corners[bounds[1:] - 1] = firsts
        codes = np.full(len(corners), Path.LINETO)
        codes[bounds[:-1]], codes[bounds[1:] - 1] = Path.MOVETO, Path.CLOSEPOLY
        return Path(self.points[corners], codes)

    def cover(self, area: int, pixels: Pixels) -> Array:
        return pixels.covered(self.path(self.areas == area))

    def borders(self) -> Array:
        """Shape (sides, 2, 2): the polygons' sides, except those within an area."""
        following = np.arange(1, len(self.points) + 1)
        following[self.starts[1:] - 1] = self.starts[:-1]
        sides = np.stack([self.points, self.points[following]], axis=1)
        middles = sides.mean(axis=1).round(7) + 0.0
        keys = np.column_stack([middles, np.repeat(self.areas, np.diff(self.starts))])
        _, first, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
        once = first[counts == 1]
        return sides[once[np.unique(middles[once], axis=0, return_index=True)[1]]]


def strokes(segments: Array) -> Path:
    """Many segments as one path, which is far smaller in a file than one path for each."""
    return Path(segments.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(segments)))
