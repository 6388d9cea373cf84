"""A grid of pixels over a map."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from arrangement.support.exact import Array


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

        image = np.full(self.shape, -1)
        image[self._holding(points)] = values
        found = distance_transform_edt(image < 0, return_distances=False, return_indices=True)
        return image[tuple(found)]

    def sampled(self, image: Array, others: Pixels) -> Array:
        """An image on these pixels, at the centres of other pixels."""
        return image[self._holding(others.centers())]

    def _holding(self, points: Array) -> tuple[Array, Array]:
        """The row and the column of the pixel at each point."""
        places = ((points - self.low) / self.step).astype(np.int32)
        places = places.clip(0, np.array(self.shape[::-1]) - 1)
        return places[..., 1], places[..., 0]

    def covered(self, path: Path) -> Array:
        """Whether the filled path covers each pixel."""
        renderer: Any = RendererAgg(self.shape[1], self.shape[0], 72)  # type: ignore[no-untyped-call]
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        to_pixels = Affine2D().translate(*-self.low).scale(1 / self.step)
        renderer.draw_path(pen, path, to_pixels, (0, 0, 0))
        return np.asarray(renderer.buffer_rgba())[::-1, :, 3] > 200
