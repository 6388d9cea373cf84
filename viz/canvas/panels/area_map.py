"""A map of coloured areas with its words, for two, three or four criteria."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.support.words import letters
from viz.aliases import Coloring
from viz.canvas.areas import Areas
from viz.canvas.labels import Label, place
from viz.canvas.leading import Leading, goes_by_leader
from viz.canvas.legends import legend
from viz.canvas.painting import paint_leaders
from viz.canvas.panels.leader_overlay import paint_map
from viz.canvas.panels.tetrahedron import draw_tetrahedron, orientation
from viz.canvas.region_colors import region_colors
from viz.canvas.requirements import require_axes, require_count
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame
from viz.canvas.text import captions, short_forms
from viz.canvas.text.annotating import set_title
from viz.canvas.text.region_names import region_names

LISTED = 10
"""How many of the largest regions are named, unless the caller says otherwise."""


@dataclass(frozen=True)
class AreaMap:
    """Everything that a map of coloured areas says.

    Attributes:
        sentences: For the caption.
        leading: If the areas are the leaders', what they come from.
        where: Words that tell it from another map in the caption, such as " in the first map".
    """

    areas: Areas
    labels: Sequence[Label]
    title: str
    sentences: Sequence[str]
    leading: Leading | None = None
    where: str = ""

    def draw(
        self,
        sheet: Sheet,
        ax: Axes,
        marked: Any = None,
        right_angle: bool = False,
        ticks: bool = False,
    ) -> list[Label]:
        """Returns the labels whose text found no room in the map."""
        weights = self.areas.cells.weight_set
        require_axes(weights, "A map", 2, 3, 4)
        if marked is not None:
            require_axes(weights, "Marking weights", 2, 3)
        if right_angle:
            require_axes(weights, "The right triangle", 3)
        if ticks:
            require_axes(weights, "A map with ticks", 2, 3)
        if len(weights.axes) == 4:
            brief = [replace(k, text="" if k.letter else k.text, below="") for k in self.labels]
            draw_tetrahedron(sheet, ax, self.areas, brief, self.leading)
            set_title(sheet, ax, self.title)
            sheet.caption(*self._key(), orientation(weights.axes), *self.sentences)
            return list(self.labels)
        frame = Frame(sheet, ax, weights, right_angle)
        if ticks:
            frame.draw_ticks()
        frame.mark(marked)
        return self.fill(frame)

    def fill(self, frame: Frame, is_faded: bool = False) -> list[Label]:
        """Paint, label and explain the areas. Returns the labels whose text found no room."""
        if self.leading:
            areas, detail = self.areas, self.leading.detail[0]
            if is_faded:
                areas, detail = areas.faded(), detail.faded()
            cover = paint_leaders(frame, areas, detail)
            left_over, remarks = place(frame, areas, cover, self.labels), self._key()
            place(frame, areas, cover, [replace(label, below="") for label in left_over])
        else:
            left_over, remarks = paint_map(frame, self.areas, self.labels)
        frame.explain(self.title, *remarks, *self.sentences)
        return left_over

    def _key(self) -> list[str]:
        if not self.leading:
            return []
        (detail, meaning), key = self.leading.detail, ["Colours show which item is first."]
        if len(detail.cells) > len(self.leading.rows):
            key.append(f"Shades{self.where} show {meaning}.")
        return key


def default_map(d: ar.Decomposition, count: int, color_by: Coloring) -> AreaMap:
    if not goes_by_leader(d, color_by):
        return map_of_regions(d, count)
    leading = Leading(d)
    return map_of_leaders(leading, leading.rows[: require_count(count)])


def map_of_regions(d: ar.Decomposition, count: int) -> AreaMap:
    regions = d.largest(require_count(count))
    tags = [letters(place + 1) for place in range(len(regions))]
    texts, remark = region_names(regions)
    labels = [
        Label(region.id, text, short_forms.percent(d.shares[region.id]), letter)
        for region, text, letter in zip(regions, texts, tags)
    ]
    sentences = [remark, *captions.scope(d, d.weight_set)]
    return AreaMap(Areas.of_regions(d, region_colors(d)), labels, captions.headline(d), sentences)


def map_of_leaders(leading: Leading, rows: list[int]) -> AreaMap:
    d = leading.d
    labels = [
        Label(row, name, leading.share_text(row)) for row, name in zip(rows, leading.names(rows))
    ]
    scope = captions.scope(d, d.weight_set)
    return AreaMap(leading.areas, labels, captions.headline(d), scope, leading)


def draw_legend(sheet: Sheet, ax: Axes, area_map: AreaMap, labels: Sequence[Label]) -> None:
    entries = []
    for label in labels:
        text = f"{label.letter}: {label.text}" if label.letter else label.text
        entries.append((area_map.areas.color(label.area), f"{text} ({label.below})"))
    legend(sheet, ax, entries, "", len(area_map.areas.cells.weight_set.axes))
