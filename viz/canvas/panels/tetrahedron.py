"""Four criteria: the tetrahedron with four slices through it, and those slices laid flat."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.geometry import CellList, section_of_solids
from arrangement.regions import ConvexCells
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from viz.canvas.areas import Areas
from viz.canvas.labels import Label, place
from viz.canvas.leading import Leading
from viz.canvas.painting import draw_leader_lines, paint_polygons
from viz.canvas.palette import EXCLUDED, INK, MUTED
from viz.canvas.projection import EQUILATERAL, View, fit_panel
from viz.canvas.sheet import Sheet
from viz.canvas.text import short_forms
from viz.canvas.text.annotating import write
from viz.canvas.text.fonts import SMALL
from viz.canvas.text.wrapping import shortened, wrapped, wrapped_to

# Seen from so low that no slice hides another.
_TETRAHEDRON = np.array([[1.0, 0.03], [0.0, 0.03], [0.68, 0.27], [0.5, 1.13]])
_SLICES = 4
_FLAT_SIDE = 0.55
_FLAT_PLACES = np.array([[1.2, 0], [1.87, 0], [1.2, 0.68], [1.87, 0.68]])


def draw_tetrahedron(
    sheet: Sheet, ax: Axes, areas: Areas, labels: Sequence[Label], leading: Leading | None
) -> None:
    """A narrow panel has room for the flat slices only."""
    cells, weights = areas.cells, areas.cells.weight_set
    if cells.is_estimate:
        raise ar.UnsupportedError(
            Message(
                "An estimate of four criteria has no slices to draw. Draw its bar chart, or vary "
                "three criteria with ",
                Option("slice"),
                ".",
            )
        )
    is_narrow = sheet.is_narrow(ax)
    if is_narrow:
        scale = fit_panel(sheet, ax, (1.18, 2.44, 0, 1.16), 26, 4)
    else:
        scale = fit_panel(sheet, ax, (-0.08, 2.46, 0, 1.16), 26, 26)
    solid = View(sheet, ax, _TETRAHEDRON, scale)
    if not is_narrow:
        _draw_edges(solid, [short_forms.name(axis) for axis in weights.axes])

    allowed, detail = np.array(weights.vertices, float), leading.detail[0] if leading else areas
    hidden_below = 0.0
    for level, origin in zip(_levels(allowed[:, 3], bool(weights.constraints)), _FLAT_PLACES):
        triangle = origin + _FLAT_SIDE * EQUILATERAL
        middle = triangle.mean(axis=0)
        flat = View(
            sheet, ax, np.vstack([middle + (triangle - middle) / (1 - level), middle]), scale
        )
        rim = section_of_solids((allowed, np.array([0, len(allowed)])), level)[0]
        coarse = _section(areas, level)
        fine = _section(detail, level) if leading else coarse
        weight = short_forms.percent(level * float(weights.p1))
        views = [flat]
        # Close slices would hide one another in the tetrahedron.
        if level >= hidden_below and not is_narrow:
            views, hidden_below = [solid, flat], level + 0.2
            beside = solid.xy([0, 1 - level, 0, level])
            write(ax, weight, beside, (-6, 2), SMALL, MUTED, ha="right")
        for view in views:
            view.outline = view.xy(rim)
            _shade_slice(view, level)
            paint_polygons(view, detail, view.polygons(*fine), border=0.6)
            if leading:
                draw_leader_lines(view, view.polygons(*coarse))
            view.draw_outline(0.7)
        present = [label for label in labels if label.area in coarse[1]]
        place(flat, areas, flat.polygons(*coarse).cover, present, False)
        fourth = f"{shortened(weights.axes[3], 40)} {weight}"
        heading = wrapped_to(fourth, 0.64 * scale / 72, SMALL, " ")
        sheet.keep("slices", write(ax, heading, triangle[2], (0, 3), SMALL, va="bottom"))


def _section(areas: Areas, level: float) -> tuple[tuple[Array, Array], Array]:
    """The outlines where the fourth weight has this value, and the area of each."""
    solids = internal_of(areas.cells).require(ConvexCells).cells
    assert isinstance(solids, CellList), "four weights make solids"
    points, starts, cut = solids.section(level)
    return (points, starts), areas.of_cell[cut]


def _levels(fourth: Array, constrained: bool) -> Array:
    """Round values of the fourth weight at which to cut, given those of the allowed corners."""
    # Under constraints the lowest weights may be a mere point, so the cuts start above them.
    skipped = 1 if constrained else 0
    step = np.ptp(fourth) / (_SLICES + skipped)
    levels = fourth.min() + step * (np.arange(_SLICES) + skipped)
    return levels.round(1 - math.floor(math.log10(step)))


def orientation(weights_axes: Sequence[object]) -> str:
    right, left, top = map(short_forms.name, weights_axes[:3])
    return f"The flat slices have {right} right, {left} left and {top} on top."


def _shade_slice(view: View, level: float) -> None:
    whole: Array = np.column_stack([(1 - level) * np.eye(3), np.full(3, level)])
    view.polygon(view.xy(whole), facecolor=EXCLUDED, linewidth=0, zorder=1)


def _draw_edges(view: View, names: Sequence[str]) -> None:
    for first, second in combinations(range(4), 2):
        behind = 2 in (first, second)
        ends = view.corners[[first, second]].T
        view.ax.plot(
            *ends, ":" if behind else "-", color=INK, linewidth=0.8, zorder=0 if behind else 4
        )
    right, left, back, apex = view.corners
    pointer = {"arrowstyle": "-", "linewidth": 0.6, "color": MUTED, "relpos": (0, 0.5)}
    names = [wrapped(name, 16) for name in names]
    beside = (0.27 * view.scale, 0)
    for text in (
        write(view.ax, names[0], right, (0, -6), 9, va="top"),
        write(view.ax, names[1], left, (0, -6), 9, va="top"),
        write(view.ax, names[2], back, beside, 9, ha="left", arrowprops=pointer),
        write(view.ax, names[3], apex, (0, 5), 9, va="bottom"),
    ):
        view.sheet.keep("corners", text)
