"""Filling a view with coloured areas, lines and dots, at any size."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

import arrangement as ar
from arrangement.support.exact import Array
from viz.canvas.areas import Areas
from viz.canvas.outlines import Polygons, strokes
from viz.canvas.palette import INK
from viz.canvas.pixels import Pixels
from viz.canvas.projection import View
from viz.result_traits import samples_of

MOST_POLYGONS = 200_000
"""Past this, the smaller regions are finer than a pixel, and are drawn as pixels."""

MOST_VECTOR_POINTS = 30_000
"""Past this many corners, an SVG or PDF file holds the regions as an image."""

_MOST_BORDERED = 4_000
_MOST_OUTLINED, _LARGE_SHARE = 20_000, 5e-4
_MOST_DOTS = 3_000
_IMAGE_SIDE = 900

Cover = Callable[[int, Pixels], Array]
"""Which of some pixels an area covers."""


def paint(view: View, areas: Areas, border: float = 1.0) -> Cover:
    cells = areas.cells
    if samples := samples_of(cells):
        return _paint_samples(view, areas, samples)
    if len(cells) <= MOST_POLYGONS:
        return paint_polygons(
            view, areas, view.polygons(cells.polygons(), areas.of_cell), border=border
        )
    _paint_nearest(view, areas, view.xy(cells.centers), areas.of_cell)
    ids = np.argpartition(cells.shares, -MOST_POLYGONS)[-MOST_POLYGONS:]
    largest = view.polygons(cells.polygons(ids), areas.of_cell[ids])
    return paint_polygons(view, areas, largest, border=0)


def paint_polygons(
    view: View, areas: Areas, polygons: Polygons, part: str = "regions", border: float = 1.0
) -> Cover:
    shades = areas.colors[polygons.areas].astype(np.int32)
    _, examples, shade = np.unique(
        shades @ [1 << 16, 1 << 8, 1], return_index=True, return_inverse=True
    )
    paths = [polygons.path(shade == number) for number in range(len(examples))]
    crowded = len(polygons.points) > MOST_VECTOR_POINTS
    fill = _add_paths(view, paths, facecolors=shades[examples] / 255, linewidths=0, zorder=2)
    view.sheet.keep(part, fill).set_rasterized(crowded)

    count = len(np.unique(polygons.areas))
    if border and 1 < count <= _MOST_BORDERED and len(polygons.areas) <= 20 * _MOST_BORDERED:
        sides = polygons.borders()
        length = np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1).sum()
        lines = draw_segments(view, sides, "white", border * _border_width(view, length))
        view.sheet.keep("borders", lines).set_rasterized(crowded)
    return polygons.cover


def _border_width(view: View, length: float) -> float:
    """Points, such that borders of this total length cover only a small part of the map."""
    area = np.ptp(view.outline, axis=0).prod() / 2
    return min(1.1, 0.06 * area * view.scale / length)


def paint_leaders(view: View, leaders: Areas, detail: Areas) -> Cover:
    """Paint the finer areas, with dark lines where the leader changes."""
    from scipy.ndimage import maximum_filter

    cells, samples = leaders.cells, samples_of(leaders.cells)
    if not samples and len(cells) <= _MOST_OUTLINED:
        paint(view, detail, border=0.5)
        outlines = view.polygons(cells.polygons(), leaders.of_cell)
        draw_leader_lines(view, outlines)
        return outlines.cover
    # Each spot goes with the nearest point tried, or with the nearest of very many centres.
    points = view.xy(samples.points if samples else cells.centers)
    of_point = samples.point_regions if samples else np.arange(len(cells))
    pixels = Pixels(view.outline, _IMAGE_SIDE)
    nearest = pixels.nearest(points, of_point)
    if not samples:  # the centre of a large region says little of where it ends
        for cell in np.flatnonzero(cells.shares > _LARGE_SHARE):
            outline = view.polygons(cells.polygons([cell]), np.zeros(1))
            nearest[outline.cover(0, pixels)] = cell
    colors, first = detail.colors[detail.of_cell[nearest]], leaders.of_cell[nearest]
    colors[maximum_filter(first, 5) != first] = 255 * np.array(to_rgb(INK))
    show_image(view, "regions", pixels, colors, interpolation="antialiased")
    inside = Path(view.outline)
    return lambda area, coarse: (pixels.sampled(first, coarse) == area) & coarse.covered(inside)


def draw_leader_lines(view: View, outlines: Polygons) -> None:
    view.sheet.keep("leaders", draw_segments(view, outlines.borders(), INK, 0.7, 3.5))


def _add_paths(view: View, paths: list[Path], **style: Any) -> PathCollection:
    collection = PathCollection(paths, transform=view.ax.transData, snap=False, **style)
    view.ax.add_collection(collection, autolim=False)
    return collection


def draw_segments(
    view: View, segments: Array, color: Any, width: float, zorder: float = 3
) -> PathCollection:
    style = {"facecolors": "none", "edgecolors": color, "linewidths": width, "capstyle": "round"}
    lines = _add_paths(view, [strokes(segments)], zorder=zorder, **style)
    lines.set_rasterized(2 * len(segments) > MOST_VECTOR_POINTS)
    return lines


def draw_dots(view: View, points: Array, size: float) -> Line2D:
    style: dict[str, Any] = {"markeredgewidth": 0, "zorder": 4, "clip_on": False, "color": INK}
    crowded = len(points) > _MOST_DOTS
    return view.ax.plot(*points.T, "o", markersize=size, rasterized=crowded, **style)[0]


def _paint_samples(view: View, areas: Areas, samples: ar.Estimate) -> Cover:
    """Each spot takes the colour of the nearest point tried. A few points show as dots too."""
    points, found = view.xy(samples.points), areas.of_cell[samples.point_regions]
    _paint_nearest(view, areas, points, found)
    if len(points) <= _MOST_DOTS:
        (x, y), size = points.T, min(5, 1200 / len(points))
        dots = view.ax.scatter(x, y, s=size, c="white", linewidths=0, zorder=3)
        view.sheet.keep("samples", dots)
    inside = Path(view.outline)
    return lambda area, pixels: (pixels.nearest(points, found) == area) & pixels.covered(inside)


def _paint_nearest(view: View, areas: Areas, points: Array, found: Array) -> None:
    pixels = Pixels(view.outline, _IMAGE_SIDE)
    show_image(view, "regions", pixels, areas.colors[pixels.nearest(points, found)])


def show_image(view: View, part: str, pixels: Pixels, values: Array, **style: Any) -> Any:
    """Show an image within the allowed weights."""
    ax, limits = view.ax, {"xlim": view.ax.get_xlim(), "ylim": view.ax.get_ylim()}
    style = {"interpolation": "nearest", "aspect": "equal", "zorder": 1, **style}
    image = ax.imshow(values, origin="lower", extent=pixels.extent, **style)
    image.set_clip_path(Path(view.outline), ax.transData)
    ax.set(**limits)
    return view.sheet.keep(part, image)


def halo(width: float) -> list[Any]:
    """A white rim that lets a dark line show on any colour."""
    return [withStroke(linewidth=width, foreground="white")]
