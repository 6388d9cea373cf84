"""Shapes in a map's plane: polygons in bulk, and a grid of pixels over them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from arrangement.support.exact import Array
from arrangement.support.indexing import offsets, ranges


@dataclass(frozen=True)
class Polygons:
    """Many polygons. Number i has the corners `points[starts[i]:starts[i + 1]]`.

    `areas[i]` is the number of the coloured area to which it belongs.
    """

    points: Array
    starts: Array
    areas: Array

    def path(self, is_chosen: Array) -> Path:
        """Return the chosen polygons as one path, which fills without seams between them."""
        firsts = self.starts[:-1][is_chosen]
        sizes = np.diff(self.starts)[is_chosen] + 1  # each ends with its first corner again
        corners, bounds = ranges(firsts, sizes), offsets(sizes)
        corners[bounds[1:] - 1] = firsts
        codes = np.full(len(corners), Path.LINETO)
        codes[bounds[:-1]] = Path.MOVETO
        codes[bounds[1:] - 1] = Path.CLOSEPOLY
        return Path(self.points[corners], codes)

    def mask(self, area: int, pixels: Pixels) -> Array:
        """Return whether each pixel is in the area."""
        return pixels.inside(self.path(self.areas == area))

    def borders(self) -> Array:
        """Return each side once, in shape (sides, 2, 2), except those inside an area."""
        following = np.arange(1, len(self.points) + 1)
        following[self.starts[1:] - 1] = self.starts[:-1]
        sides = np.stack([self.points, self.points[following]], axis=1)
        # A side is known by its midpoint. Adding zero turns -0.0 into 0.0.
        middles = sides.mean(axis=1).round(7) + 0.0
        keys = np.column_stack([middles, np.repeat(self.areas, np.diff(self.starts))])
        _, first, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
        outer = first[counts == 1]
        return sides[outer[np.unique(middles[outer], axis=0, return_index=True)[1]]]


class Pixels:
    """Square pixels over the bounding box of some points, with `count` along its longer side.

    An image is an array of their `shape`, whose row 0 is at the bottom. `step` is a pixel's side.
    """

    def __init__(self, points: Array, count: int):
        size = np.ptp(points, axis=0)
        self.origin = points.min(axis=0)
        self.step = float(size.max()) / count
        columns, rows = np.maximum(np.ceil(size / self.step - 1e-9), 1).astype(int).tolist()
        self.shape = rows, columns
        left, bottom = self.origin
        self.extent = left, left + columns * self.step, bottom, bottom + rows * self.step

    def centers(self) -> Array:
        """Return each pixel's x and y, in shape (rows, columns, 2)."""
        return self.origin + (np.indices(self.shape)[::-1].transpose(1, 2, 0) + 0.5) * self.step

    def index_of(self, points: Array) -> tuple[Array, Array]:
        """Return the row and the column of the pixel nearest to each point."""
        index = ((points - self.origin) / self.step).astype(np.int32)
        index = index.clip(0, np.array(self.shape[::-1]) - 1)
        return index[..., 1], index[..., 0]

    def nearest(self, points: Array, values: Array) -> Array:
        """Return an image in which each pixel has the value of the nearest point."""
        from scipy.ndimage import distance_transform_edt

        image = np.full(self.shape, -1)
        image[self.index_of(points)] = values
        source = distance_transform_edt(image < 0, return_distances=False, return_indices=True)
        return image[tuple(source)]

    def inside(self, path: Path) -> Array:
        """Return whether each pixel is inside the path, by letting matplotlib fill it."""
        renderer: Any = RendererAgg(self.shape[1], self.shape[0], 72)  # type: ignore[no-untyped-call]
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        to_pixels = Affine2D().translate(*-self.origin).scale(1 / self.step)
        renderer.draw_path(pen, path, to_pixels, (0, 0, 0))
        return np.asarray(renderer.buffer_rgba())[::-1, :, 3] > 200

    def distances_to(self, segments: Array, outline: Array) -> Array:
        """Return each pixel's distance to the nearest segment, or NaN well outside the outline."""
        centers = self.centers()
        ring = Path(np.vstack([outline, outline[:1]]))
        is_near = ring.contains_points(centers.reshape(-1, 2), radius=3 * self.step)
        is_near = is_near.reshape(self.shape)
        starts, ends = (segments @ [1, 1j]).T
        distances = np.full(self.shape, np.nan)
        distances[is_near] = _least_distances(centers[is_near] @ [1, 1j], starts, ends - starts)
        return distances


def _least_distances(points: Array, starts: Array, steps: Array) -> Array:
    """Return each point's distance to the nearest segment, from `starts` to `starts + steps`.

    Coordinates are complex numbers, x + iy. The points are halved recursively, and each half keeps
    only the segments that can be nearest.
    """
    if len(points) * len(starts) <= 1 << 15 or len(points) == 1:
        return _segment_distances(points[:, None], starts, steps).min(axis=1)
    middle = points.mean()
    from_middle = _segment_distances(middle, starts, steps)
    is_near = from_middle <= from_middle.min() + 2 * np.abs(points - middle).max()
    coordinate = max(points.real, points.imag, key=np.ptp)
    is_lower = coordinate < (coordinate.min() + coordinate.max()) / 2
    distances = np.empty(len(points))
    for half in (is_lower, ~is_lower):
        distances[half] = _least_distances(points[half], starts[is_near], steps[is_near])
    return distances


def _segment_distances(points: Any, starts: Array, steps: Array) -> Array:
    relative = points - starts
    along = (relative * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-300)
    return np.abs(relative - steps * along.clip(0, 1))
