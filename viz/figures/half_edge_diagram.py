"""The DCEL: its vertices, half-edges and faces."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.regions import require_decomposition
from arrangement.support.exact import Array
from arrangement.support.words import counted
from viz.canvas.layout.composing import compose
from viz.canvas.painting import draw_dots, draw_segments
from viz.canvas.palette import INK, MUTED
from viz.canvas.projection import View, fit_panel
from viz.canvas.requirements import require_visible_edges
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame
from viz.canvas.text import captions
from viz.canvas.text.annotating import set_title, write
from viz.drawing import Drawing

_HALF_EDGE = "#0077BB"
_MOST_WITH_ARROWS = 30


def dcel(
    source: ar.Decomposition | ar.DCEL,
    *,
    right_angle: bool = False,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """A decomposition's DCEL, or a bare one. A small one shows its half-edges and its ids.

    Args:
        source: A full or one-item decomposition of three criteria, or a `DCEL`.
        right_angle: Draw a decomposition's DCEL in its own (x, y), as a bare one always is. The
            equilateral triangle is their mirror image, in which faces lie right of half-edges.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "vertices" and "edges", and up to 30 faces the
        "half-edges".

    Raises:
        InputError: If `source` is neither, or `ax` cannot be used.
        UnsupportedError: If the decomposition has no DCEL.
        TooLargeError: Past 20,000 faces.

    Examples:
        >>> import arrangement as ar, viz
        >>> square = ar.arrange([(1, -1, 0)], [(0, 0), (2, 0), (2, 2), (0, 2)])
        >>> viz.dcel(square).axes[0].get_title()
        'DCEL: 4 vertices, 5 edges, 2 faces'
    """
    mesh = source if isinstance(source, ar.DCEL) else require_decomposition(source).dcel
    require_visible_edges(len(mesh.faces))
    profiles = [] if isinstance(source, ar.DCEL) else [source.profile]
    return compose(
        lambda sheet: _draw(sheet, source, mesh, right_angle),
        [(5.4, 5.0)],
        profiles,
        ax,
        width,
        title,
    )


def _draw(
    sheet: Sheet, source: ar.Decomposition | ar.DCEL, mesh: ar.DCEL, right_angle: bool
) -> None:
    if isinstance(source, ar.DCEL):
        points = mesh.points
        (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
        margin = 0.05 * np.ptp(points, axis=0).max()
        box = left - margin, right + margin, bottom - margin, top + margin
        view = View(sheet, sheet.axes[0], np.eye(2), fit_panel(sheet, sheet.axes[0], box, 0, 0))
    else:
        view = Frame(sheet, sheet.axes[0], source.weight_set, right_angle)
        points = view.xy(np.column_stack([mesh.points, 1 - mesh.points.sum(axis=1)]))

    ends = points[[half.origin.id for half in mesh.half_edges]].reshape(-1, 2, 2)
    width, remark = min(1.0, 4 / len(mesh.faces) ** 0.35), ""
    sheet.keep("edges", draw_segments(view, ends, INK, width))
    sheet.keep("vertices", draw_dots(view, points, 4 * width))
    if len(mesh.faces) <= _MOST_WITH_ARROWS:
        mirrored = isinstance(view, Frame) and not right_angle
        _draw_faces(view, mesh, points, mirrored)
        _name_vertices(view, mesh, points)
        remark = "Each arrow is a half-edge, drawn inside its face."
    faces = counted(len(mesh.faces), "face")
    title = f"DCEL: {len(points):,} vertices, {len(ends):,} edges, {faces}"
    if isinstance(view, Frame):
        view.explain(title, remark, *captions.scope(require_decomposition(source), view.weights))
    else:
        set_title(sheet, view.ax, title)
        sheet.caption(remark)


def _draw_faces(view: View, mesh: ar.DCEL, points: Array, mirrored: bool) -> None:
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


def _name_vertices(view: View, mesh: ar.DCEL, points: Array) -> None:
    """Each name goes into the widest gap between its vertex's edges."""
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
