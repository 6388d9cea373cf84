"""Diagrams of the method: the weight triangle, the graph of the regions, and the DCEL."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

import arrangement as ar
from arrangement.analysis import Source
from arrangement.io import outcome_count
from arrangement.profile import Weights
from arrangement.regions import require_decomposition
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array
from arrangement.support.words import counted
from arrangement.weights import Within
from viz.canvas.colors import INK, MUTED
from viz.canvas.labels import draw_badge
from viz.canvas.layout import compose
from viz.canvas.painting import draw_dots, draw_segments, paint
from viz.canvas.sheet import WHITE_BOX, Sheet, write
from viz.canvas.text import TINY, percent
from viz.canvas.views import Frame, MapView, fit_panel, map_size
from viz.drawing import Drawing
from viz.inputs import DEFAULT_COUNT, require_axes, weight_set_of
from viz.panels.captions import standard_caption
from viz.panels.maps import region_map

_BLUE, _RED, _TEAL = "#0077BB", "#CC3311", "#009988"
_MOST_WITH_ARROWS, _MOST_WITH_LETTERS, _MOST_WITH_EDGES = 30, 60, 20_000  # regions


def triangle(
    source: Source,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    right_angle: bool = False,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the weight triangle, with an arrow along which each criterion's weight grows.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        weights: One vector of weights to mark, or a list of them.
        right_angle: Plot the first weight against the second, as the paper's projection does.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "corners", the "guides" and any "marks".

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: Unless three criteria vary.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> drawing = viz.triangle([[1, 1, 2], [5, 5, 1]], weights=(1, 1, 0))
        >>> drawing.artists["mark labels"][0].get_text()
        '(0.5, 0.5, 0)'
    """
    allowed = weight_set_of(source, within, slice)
    require_axes(allowed, "The weight triangle", 3)

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], allowed, right_angle, zoom=False)
        for axis, color in enumerate([_BLUE, _RED, _TEAL]):
            _draw_guide(frame, axis, color)
        frame.mark(weights)
        frame.finish("", *standard_caption(allowed))

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title, caption)


def _draw_guide(frame: Frame, axis: int, color: str) -> None:
    """Draw an arrow to one corner from the opposite side, and lines of equal weight across it."""
    corner = frame.corner_xy[axis]
    side = np.delete(frame.corner_xy, axis, axis=0)
    style = {"arrowstyle": "-|>", "color": color, "linewidth": 1.4, "shrinkA": 0, "shrinkB": 2}
    arrow = frame.ax.annotate("", corner, side.mean(axis=0), arrowprops=style, zorder=3)
    frame.sheet.record("guides", arrow)
    frame.sheet.artists["corners"][axis].set(color=color)
    fractions = np.array([0.2, 0.4, 0.6, 0.8])
    lines = side + fractions[:, None, None] * (corner - side)
    draw_segments(frame, lines, [0.65 + 0.35 * np.array(to_rgb(color))], 0.5, zorder=2)
    for fraction, line in zip(fractions, lines):
        text = percent(fraction * float(frame.weights.p1))
        write(frame.ax, text, line.mean(axis=0), size=TINY, color=color, bbox=WHITE_BOX, zorder=5)


def adjacency(
    d: ar.Decomposition,
    *,
    count: int = DEFAULT_COUNT,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the graph of the regions that share an edge. Edges of more than one swap are red.

    Args:
        d: A decomposition that has adjacency.
        count: How many of the largest regions to name, from 1 to 40.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "nodes", the "edges" and the "marked edges".

    Raises:
        InputError: If `d` is not a decomposition, or an option cannot be used.
        UnsupportedError: If `d` has no adjacency, or more than three criteria vary.
        TooLargeError: Past 20,000 regions.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> viz.adjacency(d).axes[0].get_title()
        '2 rankings and 1 shared edge'
    """
    require_axes(require_decomposition(d).weight_set, "A picture of the graph", 2, 3)
    _require_visible_edges(len(d))
    swaps = d.swap_counts
    area_map = region_map(d, count)
    is_multiple = swaps > 1
    heading = f"{outcome_count(d)} and {counted(len(swaps), 'shared edge')}"
    remark = "Each edge is one swap."
    if is_multiple.any():
        remark = f"Thick red edges are more than one swap: {is_multiple.sum():,} of {len(swaps):,}."
    stroke = min(1.2, 5 / len(d) ** 0.4)

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], d.weight_set)
        paint(frame, area_map.areas.faded())
        nodes = frame.xy(d.centers)
        edges = nodes[d.edges]
        sheet.record("edges", draw_segments(frame, edges[~is_multiple], INK, stroke))
        red = draw_segments(frame, edges[is_multiple], _RED, max(1, 2.2 * stroke), zorder=3.5)
        sheet.record("marked edges", red)
        sheet.record("nodes", draw_dots(frame, nodes, 3.5 * stroke))
        if len(d) <= _MOST_WITH_LETTERS:
            for middle, number in zip(edges[is_multiple].mean(axis=1), swaps[is_multiple]):
                text = write(frame.ax, f"×{number}", middle, size=TINY, color=_RED, bbox=WHITE_BOX)
                sheet.record("swaps", text)
            for label in area_map.labels:
                color = area_map.areas.color(label.area)
                badge = draw_badge(frame.ax, label.letter, nodes[label.area], color)
                sheet.record("numbers", badge)
            area_map.draw_legend(sheet, frame.ax, area_map.labels)
        frame.finish(heading, remark, *area_map.caption)

    return compose(draw, [map_size(d.weight_set)], [d.profile], ax, width, title, caption)


def _require_visible_edges(regions: int) -> None:
    if regions > _MOST_WITH_EDGES:
        advice = (
            f"The edges of {regions:,} regions would merge into one blot; the limit is "
            f"{_MOST_WITH_EDGES:,}. Draw the colormap, or narrow the weights with "
        )
        raise ar.TooLargeError(Message(advice, Option("within"), "."), regions, _MOST_WITH_EDGES)


def dcel(
    source: ar.Decomposition | ar.DCEL,
    *,
    right_angle: bool = False,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw a decomposition's DCEL, or a bare one. A small one shows its half-edges and its ids.

    Args:
        source: A full or one-item decomposition of three criteria, or a `DCEL`.
        right_angle: Use the DCEL's own x and y, as is always done for a bare one. The equilateral
            triangle is a mirror image, so there each face lies on the right of its half-edges.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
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
    _require_visible_edges(len(mesh.faces))

    def draw(sheet: Sheet) -> None:
        panel, points = sheet.axes[0], mesh.points
        if isinstance(source, ar.DCEL):
            margin = 0.05 * np.ptp(points, axis=0).max()
            left, bottom = points.min(axis=0) - margin
            right, top = points.max(axis=0) + margin
            scale = fit_panel(sheet, panel, (left, right, bottom, top), 0, 0)
            _draw_mesh(MapView(sheet, panel, np.eye(2), scale), mesh, points, is_mirrored=False)
        else:
            frame = Frame(sheet, panel, source.weight_set, right_angle)
            points = frame.xy(np.column_stack([points, 1 - points.sum(axis=1)]))
            _draw_mesh(frame, mesh, points, is_mirrored=not right_angle)
            sheet.add_caption(*standard_caption(source.weight_set, source))

    profiles = [] if isinstance(source, ar.DCEL) else [source.profile]
    return compose(draw, [(5.4, 5.0)], profiles, ax, width, title, caption)


def _draw_mesh(view: MapView, mesh: ar.DCEL, points: Array, is_mirrored: bool) -> None:
    """Draw the DCEL with its vertices at `points`."""
    edges = points[[half.origin.id for half in mesh.half_edges]].reshape(-1, 2, 2)
    stroke = min(1.0, 4 / len(mesh.faces) ** 0.35)
    view.sheet.record("edges", draw_segments(view, edges, INK, stroke))
    view.sheet.record("vertices", draw_dots(view, points, 4 * stroke))
    if len(mesh.faces) <= _MOST_WITH_ARROWS:
        _draw_faces(view, mesh, points, is_mirrored)
        _name_vertices(view, mesh, points)
        view.sheet.add_caption("Each arrow is a half-edge, drawn inside its face.")
    faces = counted(len(mesh.faces), "face")
    view.sheet.set_title(view.ax, f"DCEL: {len(points):,} vertices, {len(edges):,} edges, {faces}")


def _draw_faces(view: MapView, mesh: ar.DCEL, points: Array, is_mirrored: bool) -> None:
    """Draw each face's half-edges as arrows just inside it, and its id if there is room."""
    arrows = []
    for face in mesh.faces:
        ring = points[[vertex.id for vertex in face.vertices]]
        middle = ring.mean(axis=0)
        sides = np.roll(ring, -1, axis=0) - ring
        inward = sides[:, ::-1] * ([1, -1] if is_mirrored else [-1, 1])
        inward /= np.maximum(np.hypot(*sides.T), 1e-300)[:, None]
        clear_points = ((middle - ring) * inward).sum(axis=1).min() * view.scale
        starts = ring + 0.3 * sides + inward * min(4, clear_points / 2.5) / view.scale
        arrows.append(np.column_stack([starts, 0.4 * sides]))
        if clear_points > 9:
            view.sheet.record("faces", write(view.ax, f"f{face.id}", middle, size=8))
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "units": "inches"}
    style |= {"width": 0.011, "headwidth": 4.5, "headlength": 6, "headaxislength": 5}
    view.sheet.record("half-edges", view.ax.quiver(*np.concatenate(arrows).T, color=_BLUE, **style))


def _name_vertices(view: MapView, mesh: ar.DCEL, points: Array) -> None:
    """Write each vertex's id in the widest gap between its edges."""
    for vertex in mesh.vertices:
        at = points[vertex.id]
        toward = points[[half.target.id for half in vertex.half_edges]] - at
        angles = np.sort(np.arctan2(toward[:, 1], toward[:, 0]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        angle = (angles + gaps / 2)[gaps.argmax()]
        if gaps.max() > 1.3 * np.pi:  # a corner has its criterion above or below, so go sideways
            angle = 0 if np.cos(angle) > -0.01 else np.pi
        shift = 11 * np.cos(angle), 9 * np.sin(angle)
        view.sheet.record("vertex ids", write(view.ax, f"v{vertex.id}", at, shift, 7, MUTED))
