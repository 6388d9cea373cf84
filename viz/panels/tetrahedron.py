"""The map of four criteria: a tetrahedron with four slices through it, and those laid flat."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.geometry import section_of_solids
from arrangement.regions import cross_section
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array
from viz.canvas.colors import EXCLUDED, INK, MUTED
from viz.canvas.labels import Label, draw_labels
from viz.canvas.painting import Areas, draw_leader_lines, paint_polygons
from viz.canvas.sheet import Sheet, write
from viz.canvas.text import SMALL, percent, truncated, wrap_to_columns, wrap_to_inches
from viz.canvas.views import EQUILATERAL, MapView, fit_panel

# The corners, seen from so low that no slice hides another.
_TETRAHEDRON = np.array([[1.0, 0.03], [0.0, 0.03], [0.68, 0.27], [0.5, 1.13]])
_FLAT_SIDE = 0.55
_FLAT_ORIGINS = np.array([[1.2, 0], [1.87, 0], [1.2, 0.68], [1.87, 0.68]])


def draw_tetrahedron(
    sheet: Sheet, ax: Axes, areas: Areas, labels: Sequence[Label], shades: Areas | None
) -> str:
    """Draw the slices, and return a sentence that names the corners of the flat ones.

    With `shades`, those are painted, and `areas` are the leaders' and get dark borders. A narrow
    panel has only the flat slices.
    """
    weights = areas.regions.weight_set
    if areas.regions.is_estimate:
        cause = "An estimate of four criteria has no slices to draw. "
        remedy = "Draw its bar chart, or vary three criteria with ", Option("slice"), "."
        raise ar.UnsupportedError(Message(cause, *remedy))
    names = [truncated(axis) for axis in weights.axes]
    is_narrow = sheet.is_narrow(ax)
    if is_narrow:
        scale = fit_panel(sheet, ax, (1.18, 2.44, 0, 1.16), 26, 4)
    else:
        scale = fit_panel(sheet, ax, (-0.08, 2.46, 0, 1.16), 26, 26)
    solid = MapView(sheet, ax, _TETRAHEDRON, scale)
    if not is_narrow:
        _draw_edges(solid, names)

    allowed = np.array(weights.vertices, float)
    lowest_visible = 0.0  # in the tetrahedron, a slice would hide one that is just below it
    for level, origin in zip(_cut_levels(allowed[:, 3], bool(weights.constraints)), _FLAT_ORIGINS):
        triangle = origin + _FLAT_SIDE * EQUILATERAL
        middle = triangle.mean(axis=0)
        basis = np.vstack([middle + (triangle - middle) / (1 - level), middle])
        flat = MapView(sheet, ax, basis, scale)
        views = [flat]
        weight = percent(level * float(weights.p1))
        if level >= lowest_visible and not is_narrow:
            views = [solid, flat]
            lowest_visible = level + 0.2
            write(ax, weight, solid.xy([0, 1 - level, 0, level]), (-6, 2), SMALL, MUTED, ha="right")

        whole = np.column_stack([(1 - level) * np.eye(3), np.full(3, level)])
        rim = section_of_solids((allowed, np.array([0, len(allowed)])), level)[0]
        section = _section(areas, level)
        painted = _section(shades, level) if shades else section
        for view in views:
            view.outline = view.xy(rim)
            view.draw_polygon(view.xy(whole), facecolor=EXCLUDED, linewidth=0, zorder=1)
            paint_polygons(view, shades or areas, view.polygons(*painted), border=0.6)
            if shades:
                draw_leader_lines(view, view.polygons(*section))
            view.draw_outline(0.7)
        polygons = flat.polygons(*section)
        present = [label for label in labels if label.area in polygons.areas]
        draw_labels(flat, areas, polygons.mask, present, callouts=False)
        heading = f"{truncated(weights.axes[3], 40)} {weight}"
        heading = wrap_to_inches(heading, 0.64 * scale / 72, SMALL)
        sheet.record("slices", write(ax, heading, triangle[2], (0, 3), SMALL, va="bottom"))
    corners = f"{names[0]} is the right corner, {names[1]} the left and {names[2]} the top"
    return f"In the flat slices, {corners}."


def _section(areas: Areas, level: float) -> tuple[Array, Array, Array]:
    """Cut where the fourth weight is `level`, and return the arguments of `MapView.polygons`."""
    corners, starts, regions = cross_section(areas.regions, level)
    return corners, starts, areas.of_region[regions]


def _cut_levels(fourth_weights: Array, is_constrained: bool) -> Array:
    """Return round values of the fourth weight at which to cut, within the range of those given."""
    # Under constraints the lowest slice may be a mere point, so the cuts start above it.
    skipped = int(is_constrained)
    step = np.ptp(fourth_weights) / (len(_FLAT_ORIGINS) + skipped)
    levels = fourth_weights.min() + step * (np.arange(len(_FLAT_ORIGINS)) + skipped)
    return levels.round(1 - math.floor(math.log10(step)))


def _draw_edges(view: MapView, names: Sequence[str]) -> None:
    for pair in combinations(range(4), 2):
        line, zorder = (":", 0) if 2 in pair else ("-", 4)  # corner 2 is at the back
        view.ax.plot(*view.basis[list(pair)].T, line, color=INK, linewidth=0.8, zorder=zorder)
    right, left, back, apex = view.basis
    pointer = {"arrowstyle": "-", "linewidth": 0.6, "color": MUTED, "relpos": (0, 0.5)}
    names = [wrap_to_columns(name, 16) for name in names]
    for text in (
        write(view.ax, names[0], right, (0, -6), 9, va="top"),
        write(view.ax, names[1], left, (0, -6), 9, va="top"),
        write(view.ax, names[2], back, (0.27 * view.scale, 0), 9, ha="left", arrowprops=pointer),
        write(view.ax, names[3], apex, (0, 5), 9, va="bottom"),
    ):
        view.sheet.record("corners", text)
