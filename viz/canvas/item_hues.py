"""The hue that stands for an item wherever it leads."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import numpy as np

from arrangement.support.exact import Array
from viz.canvas.palette import PALETTE

_HUES = 256


def item_hues(rows: Iterable[int]) -> Array:
    """Shape (rows, 3), from 0 to 255. An item's hue depends on its row in the table alone.

    So it is the same in every figure, whatever the weights, the scaling or the other leaders. The
    first nine rows have the palette's colours, and each later row has the colour that is farthest
    from those of all the rows above it. After 256 rows they repeat.
    """
    return _sequence()[np.fromiter(rows, np.intp) % _HUES]


@cache
def _sequence() -> Array:
    colors = 17 * np.indices((16, 16, 16)).reshape(3, -1).T
    places = _lab(colors)
    chroma = np.hypot(*places[:, 1:].T)
    is_calm = (places[:, 0] > 54) & (places[:, 0] < 83) & (chroma > 18) & (chroma < 52)
    colors, places = colors[is_calm], places[is_calm]
    gaps = np.linalg.norm(places[:, None] - _lab(PALETTE), axis=2).min(axis=1)
    chosen = list(PALETTE)
    while len(chosen) < _HUES:
        farthest = gaps.round(6).argmax()
        chosen.append(colors[farthest])
        gaps = np.minimum(gaps, np.linalg.norm(places - places[farthest], axis=1))
    return np.array(chosen, np.uint8)


def _lab(colors: Array) -> Array:
    """Close to CIELAB, in which distance is about the difference that the eye sees."""
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    x, y, z = np.cbrt(to_xyz @ ((colors.T / 255) ** 2.2))
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def shaded(hues: Array, numbers: Array) -> Array:
    """Each hue made a little lighter, by one of nine steps that its number chooses."""
    paleness = np.array([0, 4, 8, 2, 6, 1, 5, 3, 7])[numbers % 9, None] / 32
    return (hues + paleness * (255 - hues)).astype(np.uint8)
