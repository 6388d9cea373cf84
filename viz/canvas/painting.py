"""Painting coloured areas, lines and dots on a view, for any number of regions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

import arrangement as ar
from arrangement.regions import samples_of, traits_of
from arrangement.support.exact import Array
from viz.canvas.colors import INK
from viz.canvas.shapes import Pixels, Polygons
from viz.canvas.views import MapView

MOST_POLYGONS = 200_000
"""Past this many regions, the smaller ones are finer than a pixel and are painted as an image."""

_MOST_VECTOR_POINTS = 30_000  # past this, an SVG or PDF file holds the shapes as an image
_MOST_BORDERED = 4_000
_MOST_OUTLINED, _LARGE_SHARE = 20_000, 5e-4
_MOST_DOTS = 3_000
_IMAGE_PIXELS = 900

Mask = Callable[[int, Pixels], Array]
"""Says which pixels are in an area. Painting returns one, so that labels can find their areas."""


@dataclass(frozen=True)
class Areas:
    """The coloured areas of a map, each made of some regions.

    An area is one region, a group, the regions of one leader or of one position of an item.

    Attributes:
        regions: An ungrouped decomposition.
        of_region: The area of each of its regions.
        colors: Shape (areas, 3): RGB from 0 to 255.
    """

    regions: ar.Decomposition
    of_region: Array
    colors: Array

    @classmethod
    def one_per_region(cls, d: ar.Decomposition, colors: Array) -> Areas:
        """Make an area of each region of `d`, or of each group if it is grouped."""
        of_region = np.arange(len(d), dtype=np.int32)
        while traits_of(d).is_grouped:
            groups = cast(ar.GroupedDecomposition, d)
            d, of_region = groups.source, of_region[groups.group_of]
        return cls(d, of_region, colors)

    @cached_property
    def shares(self) -> Array:
        return np.bincount(self.of_region, self.regions.shares, len(self.colors))

    def color(self, area: int) -> tuple[float, ...]:
        """Return an area's colour as matplotlib takes it."""
        return tuple(self.colors[area] / 255)

    def faded(self, except_for: Sequence[int] = ()) -> Areas:
        """Return the same areas in pale colours, for a background."""
        colors = 255 - (255 - self.colors) // 2
        colors[list(except_for)] = self.colors[list(except_for)]
        return replace(self, colors=colors)

    def polygons(self, view: MapView, ids: Any = None) -> Polygons:
        """Project the outlines of the regions with these ids, or of all."""
        areas = self.of_region if ids is None else self.of_region[ids]
        return view.polygons(*self.regions.polygons(ids), areas)


def paint(view: MapView, areas: Areas, border: float = 1.0) -> Mask:
    """Paint the areas and return their `Mask`. `border` scales the width of the white borders."""
    regions = areas.regions
    if samples := samples_of(regions):
        return _paint_samples(view, areas, samples)
    if len(regions) <= MOST_POLYGONS:
        return paint_polygons(view, areas, areas.polygons(view), border=border)
    _paint_nearest(view, areas, view.xy(regions.centers), areas.of_region)
    largest = np.argpartition(regions.shares, -MOST_POLYGONS)[-MOST_POLYGONS:]
    return paint_polygons(view, areas, areas.polygons(view, largest), border=0)


def paint_polygons(
    view: MapView, areas: Areas, polygons: Polygons, part: str = "regions", border: float = 1.0
) -> Mask:
    """Fill polygons with their areas' colours, as one path for each colour."""
    colors = areas.colors[polygons.areas].astype(np.int32)
    packed = colors @ [1 << 16, 1 << 8, 1]
    distinct, firsts = np.unique(packed, return_index=True)
    paths = [polygons.path(packed == color) for color in distinct]
    is_crowded = len(polygons.points) > _MOST_VECTOR_POINTS
    fill = _add_paths(view, paths, facecolors=colors[firsts] / 255, linewidths=0, zorder=2)
    view.sheet.record(part, fill).set_rasterized(is_crowded)

    count = len(np.unique(polygons.areas))
    if border and 1 < count <= _MOST_BORDERED and len(polygons.areas) <= 20 * _MOST_BORDERED:
        sides = polygons.borders()
        length = np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1).sum()
        map_area = np.ptp(view.outline, axis=0).prod() / 2
        width = min(1.1, 0.06 * map_area * view.scale / length)  # to cover at most 6% of the map
        lines = draw_segments(view, sides, "white", border * width)
        view.sheet.record("borders", lines).set_rasterized(is_crowded)
    return polygons.mask


def paint_leaders(view: MapView, leaders: Areas, shades: Areas) -> Mask:
    """Paint the `shades`, which subdivide the leaders' areas, and dark lines between leaders."""
    from scipy.ndimage import maximum_filter

    regions = leaders.regions
    samples = samples_of(regions)
    if not samples and len(regions) <= _MOST_OUTLINED:
        paint(view, shades, border=0.5)
        polygons = leaders.polygons(view)
        draw_leader_lines(view, polygons)
        return polygons.mask
    # Otherwise each pixel belongs to the region of the nearest sample, or of the nearest centre.
    pixels = Pixels(view.outline, _IMAGE_PIXELS)
    if samples:
        region_at = pixels.nearest(view.xy(samples.points), samples.point_regions)
    else:
        region_at = pixels.nearest(view.xy(regions.centers), np.arange(len(regions)))
        for region in np.flatnonzero(regions.shares > _LARGE_SHARE):  # these need true outlines
            outline = leaders.polygons(view, [region])
            region_at[outline.mask(outline.areas[0], pixels)] = region
    leader_at = leaders.of_region[region_at]
    colors = shades.colors[shades.of_region[region_at]]
    colors[maximum_filter(leader_at, 5) != leader_at] = 255 * np.array(to_rgb(INK))
    show_image(view, "regions", pixels, colors, interpolation="antialiased")

    def mask(area: int, other: Pixels) -> Array:
        is_in_area = leader_at[pixels.index_of(other.centers())] == area
        return is_in_area & other.inside(Path(view.outline))

    return mask


def _paint_samples(view: MapView, areas: Areas, samples: ar.Estimate) -> Mask:
    """Give each pixel the colour of the nearest sample. If the samples are few, show them too."""
    points = view.xy(samples.points)
    of_point = areas.of_region[samples.point_regions]
    _paint_nearest(view, areas, points, of_point)
    if len(points) <= _MOST_DOTS:
        size = min(5, 1200 / len(points))
        dots = view.ax.scatter(
            points[:, 0], points[:, 1], s=size, c="white", linewidths=0, zorder=3
        )
        view.sheet.record("samples", dots)
    ring = Path(view.outline)
    return lambda area, pixels: (pixels.nearest(points, of_point) == area) & pixels.inside(ring)


def _paint_nearest(view: MapView, areas: Areas, points: Array, of_point: Array) -> None:
    pixels = Pixels(view.outline, _IMAGE_PIXELS)
    show_image(view, "regions", pixels, areas.colors[pixels.nearest(points, of_point)])


def show_image(view: MapView, part: str, pixels: Pixels, values: Array, **style: Any) -> Any:
    """Show `values`, one for each of the pixels, as an image clipped to the allowed weights."""
    style = {"interpolation": "nearest", "aspect": "equal", "zorder": 1, **style}
    image = view.ax.imshow(values, origin="lower", extent=pixels.extent, **style)
    image.set_clip_path(Path(view.outline), view.ax.transData)
    return view.sheet.record(part, image)


def draw_leader_lines(view: MapView, leaders: Polygons, width: float = 0.7) -> PathCollection:
    return view.sheet.record("leaders", draw_segments(view, leaders.borders(), INK, width, 3.5))


def draw_segments(
    view: MapView, segments: Array, color: Any, width: float, zorder: float = 3
) -> PathCollection:
    """Draw segments of shape (count, 2, 2) as one path, which keeps a vector file small."""
    path = Path(segments.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(segments)))
    style = {"facecolors": "none", "edgecolors": color, "linewidths": width, "capstyle": "round"}
    lines = _add_paths(view, [path], zorder=zorder, **style)
    lines.set_rasterized(2 * len(segments) > _MOST_VECTOR_POINTS)
    return lines


def _add_paths(view: MapView, paths: list[Path], **style: Any) -> PathCollection:
    collection = PathCollection(paths, transform=view.ax.transData, snap=False, **style)
    view.ax.add_collection(collection, autolim=False)
    return collection


def draw_dots(view: MapView, points: Array, size: float) -> Line2D:
    (dots,) = view.ax.plot(*points.T, "o", color=INK, ms=size, mew=0, zorder=4, clip_on=False)
    dots.set_rasterized(len(points) > _MOST_DOTS)
    return dots


def halo(width: float) -> list[Any]:
    """Return the path effects of a white rim, which lets a dark line show on any colour."""
    return [withStroke(linewidth=width, foreground="white")]
