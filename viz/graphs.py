"""The adjacency graph on the map, and the DCEL itself."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.regions import require_decomposition
from arrangement.support.exact import Array
from arrangement.support.words import counted
from viz import wording
from viz.atlas import LISTED, draw_legend, region_atlas
from viz.drawing import Drawing, Sheet
from viz.frames import PLATE, Frame, View, fit_view, map_size, require_axes
from viz.labels import badge
from viz.painting import draw_segments, paint
from viz.text import INK, MUTED, set_label, set_title, write

_SEVERAL_SWAPS = "#CC3311"
_HALF_EDGE = "#0077BB"
_MOST_REGIONS = 20_000
_MOST_NUMBERED = 60
_MOST_WITH_ARROWS = 30


def adjacency(d: ar.Decomposition, *, count: int = LISTED, ax: Axes | None = None) -> Drawing:
    """The graph of the regions that share an edge. Edges of more than one swap are marked.

    Args:
        count: How many of the largest regions to number and name.
    """
    require_axes(require_decomposition(d).weight_set, "A picture of the graph", 2, 3)
    _require_small(len(d))
    swaps, atlas = d.swap_counts, region_atlas(d, count)
    sheet = Sheet(ax, map_size(d.weight_set))
    frame = Frame(sheet, sheet.axes[0], d.weight_set)
    paint(frame, atlas.areas.faded())
    nodes, width = frame.xy(d.centers), min(1.2, 5 / len(d) ** 0.4)
    links, several = nodes[d.edges], swaps > 1
    sheet.keep("edges", draw_segments(frame, links[~several], INK, width))
    marked = draw_segments(frame, links[several], _SEVERAL_SWAPS, max(1, 2.2 * width), zorder=3.5)
    sheet.keep("marked edges", marked)
    sheet.keep("nodes", _dots(frame, nodes, 3.5 * width))
    remark = "Each edge is one swap."
    if several.any():
        remark = f"Thick red edges are more than one swap: {several.sum():,} of {len(swaps):,}."
    if len(d) <= _MOST_NUMBERED:
        for link, number in zip(links[several], swaps[several]):
            style: dict[str, Any] = {"size": 7, "color": _SEVERAL_SWAPS, "bbox": PLATE}
            sheet.keep("swaps", write(frame.ax, f"×{number}", link.mean(axis=0), **style))
        for label in atlas.labels:
            color = atlas.areas.color(label.area)
            sheet.keep("numbers", badge(frame.ax, label.number, nodes[label.area], color))
        draw_legend(sheet, frame.ax, atlas.areas, atlas.labels)
    title = f"{wording.tally(d)} and {counted(len(swaps), 'shared edge')}"
    frame.explain(title, d, remark, atlas.remark if len(d) <= _MOST_NUMBERED else "")
    return sheet.finish()


def dcel(
    source: ar.Decomposition | ar.DCEL, *, right_angle: bool = False, ax: Axes | None = None
) -> Drawing:
    """A decomposition's DCEL, or a bare one. A small one shows its half-edges and its ids.

    Args:
        right_angle: Draw a decomposition's DCEL in its own (x, y), as a bare one always is. The
            equilateral triangle is their mirror image, in which faces lie right of half-edges.
    """
    mesh = source if isinstance(source, ar.DCEL) else require_decomposition(source).dcel
    _require_small(len(mesh.faces))
    sheet = Sheet(ax, (5.4, 5.0))
    if isinstance(source, ar.DCEL):
        points = mesh.points
        (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
        margin = 0.05 * np.ptp(points, axis=0).max()
        box = left - margin, right + margin, bottom - margin, top + margin
        view = View(sheet, sheet.axes[0], np.eye(2), fit_view(sheet.axes[0], box, 0, 0))
    else:
        view = Frame(sheet, sheet.axes[0], source.weight_set, right_angle)
        points = view.xy(np.column_stack([mesh.points, 1 - mesh.points.sum(axis=1)]))

    ends = points[[half.origin.id for half in mesh.half_edges]].reshape(-1, 2, 2)
    width, remark = min(1.0, 4 / len(mesh.faces) ** 0.35), ""
    sheet.keep("edges", draw_segments(view, ends, INK, width))
    sheet.keep("vertices", _dots(view, points, 4 * width))
    if len(mesh.faces) <= _MOST_WITH_ARROWS:
        mirrored = isinstance(view, Frame) and not right_angle
        _draw_handles(view, mesh, points, mirrored)
        remark = "Each arrow is a half-edge, drawn inside its face."
    counts = len(points), len(ends), counted(len(mesh.faces), "face")
    title = "DCEL: {:,} vertices, {:,} edges, {}".format(*counts)
    if isinstance(view, Frame):
        view.explain(title, source, remark)
    else:
        set_title(view.ax, title)
        set_label(view.ax.xaxis, [remark])
    return sheet.finish()


def _draw_handles(view: View, mesh: ar.DCEL, points: Array, mirrored: bool) -> None:
    arrows = []
    for face in mesh.faces:
        ring = points[[vertex.id for vertex in face.vertices]]
        middle, sides = ring.mean(axis=0), np.roll(ring, -1, axis=0) - ring
        inward = sides[:, ::-1] * ([1, -1] if mirrored else [-1, 1])
        inward /= np.maximum(np.hypot(*sides.T), 1e-300)[:, None]
        room = ((middle - ring) * inward).sum(axis=1).min() * view.scale
        starts = ring + 0.3 * sides + inward * min(4, room / 2.5) / view.scale
        arrows.append(np.column_stack([starts, 0.4 * sides]))
        if room > 9:
            view.sheet.keep("faces", write(view.ax, f"f{face.id}", middle, size=8))
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1}
    style |= {"units": "inches", "width": 0.011}
    style |= {"headwidth": 4.5, "headlength": 6, "headaxislength": 5, "color": _HALF_EDGE}
    view.sheet.keep("half-edges", view.ax.quiver(*np.concatenate(arrows).T, **style))
    for vertex in mesh.vertices:
        at = points[vertex.id]
        toward = points[[half.target.id for half in vertex.half_edges]] - at
        angles = np.sort(np.arctan2(toward[:, 1], toward[:, 0]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        angle = (angles + gaps / 2)[gaps.argmax()]
        if gaps.max() > 1.3 * np.pi:  # a corner, whose name is above or below it
            angle = 0 if np.cos(angle) > -0.01 else np.pi
        shift = 11 * np.cos(angle), 9 * np.sin(angle)
        view.sheet.keep("vertex ids", write(view.ax, f"v{vertex.id}", at, shift, 7, MUTED))


def _dots(view: View, points: Array, size: float) -> Any:
    style: dict[str, Any] = {"markeredgewidth": 0, "zorder": 4, "clip_on": False, "color": INK}
    return view.ax.plot(*points.T, "o", markersize=size, rasterized=len(points) > 3000, **style)[0]


def _require_small(regions: int) -> None:
    if regions > _MOST_REGIONS:
        raise ar.TooLargeError(
            f"The edges of {regions:,} regions would merge into one blot; the limit is "
            f"{_MOST_REGIONS:,}. Draw the colormap, or narrow the weights with within= (--within).",
            regions,
            _MOST_REGIONS,
        )
