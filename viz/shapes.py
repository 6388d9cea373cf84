"""Regions as flat polygons and pixels, ready for matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from arrangement.support.exact import Array
from arrangement.support.indexing import offsets, ranges


@dataclass(frozen=True)
class Areas:
    """Cells gathered into areas that each have one colour.

    An area is a region, a group of regions, one position of an item, or one side of a pair.
    """

    cells: Any
    of_cell: Array
    colors: Array

    @classmethod
    def of_regions(cls, d: Any, colors: Array) -> Areas:
        """`colors` has a row for each region, from 0 to 255."""
        of_cell = np.arange(len(d), dtype=np.int32)
        while d.kind == "grouped":
            d, of_cell = d.source, of_cell[d.group_of]
        return cls(d, of_cell, colors)

    @cached_property
    def shares(self) -> Array:
        return np.bincount(self.of_cell, self.cells.shares, len(self.colors))

    def color(self, area: int) -> tuple[float, ...]:
        return tuple(self.colors[area] / 255)

    def faded(self, spared: Sequence[int] = ()) -> Areas:
        """The same areas in pale colours, as a background."""
        colors = 255 - (255 - self.colors) // 3
        colors[list(spared)] = self.colors[list(spared)]
        return replace(self, colors=colors)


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


def section(outlines: tuple[Array, Array], level: float) -> tuple[Array, Array, Array]:
    """Cut convex solids of four weights where the last weight is `level`.

    Returns the polygons' weights end to end, where each starts, and the solids that they are of.
    """
    from scipy.spatial import ConvexHull

    corners, starts = outlines
    heights = corners[:, 3] - (level + 1e-9)  # just off the corners that ranks put on the level
    lowest, highest = (f.reduceat(heights, starts[:-1]) for f in (np.minimum, np.maximum))
    solids, rings = np.flatnonzero((lowest < 0) & (highest > 0)), [np.empty((0, 4))]
    for solid in solids:
        span = slice(starts[solid], starts[solid + 1])
        points, height = corners[span], heights[span, None]
        low = height[:, 0] < 0
        along = height[low, None] / (height[low, None] - height[~low])
        cuts = (points[low, None] + along * (points[~low] - points[low, None])).reshape(-1, 4)
        rings.append(cuts[ConvexHull(cuts[:, :2], qhull_options="QJ Pp").vertices])
    return np.concatenate(rings), offsets(np.array([len(r) for r in rings[1:]], int)), solids


class Pixels:
    """Square pixels over the box round some points. Row 0 is the lowest."""

    def __init__(self, around: Array, across: int):
        self.low, size = around.min(axis=0), np.ptp(around, axis=0)
        self.step = float(size.max()) / across
        columns, rows = np.maximum(np.ceil(size / self.step - 1e-9), 1).astype(int).tolist()
        self.shape = rows, columns
        left, bottom = self.low
        self.extent = left, left + columns * self.step, bottom, bottom + rows * self.step

    def centers(self) -> Array:
        """Shape (rows, columns, 2)."""
        return self.low + (np.indices(self.shape)[::-1].transpose(1, 2, 0) + 0.5) * self.step

    def nearest(self, points: Array, values: Array) -> Array:
        """For each pixel, the value of the nearest point."""
        from scipy.ndimage import distance_transform_edt

        places = ((points - self.low) / self.step).astype(np.int32)
        columns, rows = places.clip(0, np.array(self.shape[::-1]) - 1).T
        image = np.full(self.shape, -1)
        image[rows, columns] = values
        found = distance_transform_edt(image < 0, return_distances=False, return_indices=True)
        return image[tuple(found)]

    def covered(self, path: Path) -> Array:
        """Whether the filled path covers each pixel."""
        renderer: Any = RendererAgg(self.shape[1], self.shape[0], 72)  # type: ignore[no-untyped-call]
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        to_pixels = Affine2D().translate(*-self.low).scale(1 / self.step)
        renderer.draw_path(pen, path, to_pixels, (0, 0, 0))
        return np.asarray(renderer.buffer_rgba())[::-1, :, 3] > 200
