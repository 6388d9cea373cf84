"""A map of coloured areas with its words, for two, three or four criteria."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.axes import Axes

import arrangement as ar
from viz.canvas.areas import Areas
from viz.canvas.labels import Label
from viz.canvas.legends import legend
from viz.canvas.panels.leader_overlay import paint_map
from viz.canvas.panels.tetrahedron import draw_tetrahedron, orientation
from viz.canvas.region_colors import region_colors
from viz.canvas.requirements import require_axes, require_count
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame
from viz.canvas.text import captions, short_forms
from viz.canvas.text.annotating import set_label, set_title
from viz.canvas.text.region_names import region_names
from viz.canvas.text.wrapping import wrapped

LISTED = 10
"""How many of the largest regions are named, unless the caller says otherwise."""


@dataclass(frozen=True)
class AreaMap:
    """Everything that a map of coloured areas says."""

    areas: Areas
    labels: Sequence[Label]
    title: str
    remark: str = ""

    def draw(
        self, sheet: Sheet, ax: Axes, marked: Any = None, right_angle: bool = False
    ) -> list[Label]:
        """Returns the labels whose text found no room in the map."""
        cells, weights = self.areas.cells, self.areas.cells.weight_set
        require_axes(weights, "A map", 2, 3, 4)
        if marked is not None:
            require_axes(weights, "Marking weights", 2, 3)
        if right_angle:
            require_axes(weights, "The right triangle", 3)
        if len(weights.axes) == 4:
            brief = [replace(k, text="" if k.number else k.text, below="") for k in self.labels]
            draw_tetrahedron(sheet, ax, self.areas, brief)
            set_title(ax, self.title)
            remarks = [self.remark, orientation(weights.axes), *captions.scope(cells, weights)]
            set_label(ax.xaxis, remarks, 110)
            return list(self.labels)
        frame = Frame(sheet, ax, weights, right_angle)
        frame.mark(marked)
        left_over, remarks = paint_map(frame, self.areas, self.labels)
        frame.explain(self.title, cells, self.remark, *remarks)
        return left_over


def _largest_labels(d: ar.Decomposition, count: int) -> tuple[list[Label], str]:
    """A numbered label for each of the largest regions, and a remark on their texts."""
    regions = d.largest(require_count(count))
    texts, remark = region_names(regions)
    return [
        Label(region.id, text, short_forms.percent(d.shares[region.id]), str(number))
        for number, (region, text) in enumerate(zip(regions, texts), 1)
    ], remark


def map_of_regions(d: ar.Decomposition, count: int) -> AreaMap:
    labels, remark = _largest_labels(d, count)
    return AreaMap(Areas.of_regions(d, region_colors(d)), labels, captions.headline(d), remark)


def draw_legend(sheet: Sheet, ax: Axes, areas: Areas, labels: Sequence[Label]) -> None:
    entries = []
    for label in labels:
        text = f"{label.number}: {label.text}" if label.number else label.text
        words = f"{wrapped(text, short_forms.NAME_COLUMNS)}  ({label.below})"
        entries.append((areas.color(label.area), words))
    legend(sheet, ax, entries, "", len(areas.cells.weight_set.axes))
