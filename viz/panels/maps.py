"""Maps of coloured areas: of a result's regions, of its leaders, or of one item's positions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator

import arrangement as ar
from arrangement.io import headline
from arrangement.profile import Name
from arrangement.regions import largest_ids, traits_of
from arrangement.support.words import letters, listed
from viz.aliases import Coloring
from viz.canvas.colors import region_colors
from viz.canvas.labels import Label, draw_labels
from viz.canvas.painting import (
    MOST_POLYGONS,
    Areas,
    draw_leader_lines,
    draw_segments,
    halo,
    paint,
    paint_leaders,
    paint_polygons,
)
from viz.canvas.sheet import Sheet, color_bar_box, draw_color_bar, draw_legend
from viz.canvas.text import percent, truncated
from viz.canvas.views import Frame
from viz.inputs import check_map_options, require_axes, require_region_count
from viz.panels.captions import region_names, standard_caption
from viz.panels.leaders import Leaders, is_colored_by_leader
from viz.panels.tetrahedron import draw_tetrahedron

_CROWDED = 2_000
"""Past this many areas the eye cannot tell them apart, so the map also shows who is first."""

_OUTLINED_POSITIONS = 5
_MOST_LABELS = 40

_FEW_ITEMS = 12
"""Up to this many items, the maps of all items' positions have the same colour scale."""


@dataclass(frozen=True)
class AreaMap:
    """The contents of a map of two, three or four criteria, ready to be drawn at any size.

    Attributes:
        leaders: Given if the areas are those of leaders, which are then painted in shades.
        which_map: Words that name this map in a shared caption, such as " in the first map".
    """

    areas: Areas
    labels: Sequence[Label]
    title: str
    caption: Sequence[str]
    leaders: Leaders | None = None
    which_map: str = ""

    def draw(
        self,
        sheet: Sheet,
        ax: Axes,
        marked: Any = None,
        ticks: bool = False,
        right_angle: bool = False,
    ) -> list[Label]:
        """Draw the map with the weights `marked`, and return the labels that need a legend."""
        weights = self.areas.regions.weight_set
        require_axes(weights, "A map", 2, 3, 4)
        check_map_options(weights, marked, ticks, right_angle)
        if len(weights.axes) == 4:
            brief = [replace(k, text="" if k.letter else k.text, share="") for k in self.labels]
            shades = self.leaders.shading[0] if self.leaders else None
            orientation = draw_tetrahedron(sheet, ax, self.areas, brief, shades)
            sheet.set_title(ax, self.title)
            sheet.add_caption(*self._color_sentences(), orientation, *self.caption)
            return list(self.labels)
        frame = Frame(sheet, ax, weights, right_angle, ticks=ticks)
        frame.mark(marked)
        return self.fill(frame)

    def fill(self, frame: Frame, fade_leaders: bool = False) -> list[Label]:
        """Paint and label an existing frame, and return the labels that need a legend."""
        areas = self.areas
        remarks = self._color_sentences()
        if self.leaders:
            shades = self.leaders.shading[0]
            if fade_leaders:
                areas, shades = areas.faded(), shades.faded()
            mask = paint_leaders(frame, areas, shades)
            unwritten = draw_labels(frame, areas, mask, self.labels)
            draw_labels(frame, areas, mask, [replace(label, share="") for label in unwritten])
            unwritten = list(self.labels)
        elif len(areas.colors) > _CROWDED and not traits_of(areas.regions).has_utilities:
            unwritten, remarks = _fill_crowded(frame, areas, self.labels)
        else:
            unwritten = draw_labels(frame, areas, paint(frame, areas), self.labels)
        frame.finish(self.title, *remarks, *self.caption)
        return unwritten

    def draw_legend(self, sheet: Sheet, ax: Axes, labels: Sequence[Label]) -> None:
        entries = []
        for label in labels:
            text = f"{label.letter}: {label.text}" if label.letter else label.text
            entries.append((self.areas.color(label.area), f"{text} ({label.share})"))
        draw_legend(sheet, ax, entries, "", len(self.areas.regions.weight_set.axes))

    def _color_sentences(self) -> list[str]:
        if not self.leaders:
            return []
        shades, meaning = self.leaders.shading
        key = [f"Colours show which item is {self.leaders.ordinal}."]
        if len(shades.regions) > len(self.leaders.rows):
            key.append(f"Shades{self.which_map} {meaning}.")
        return key


def _fill_crowded(
    frame: Frame, areas: Areas, labels: Sequence[Label]
) -> tuple[list[Label], list[str]]:
    """Paint very many areas, with the leaders' borders and names over them.

    Returns the labels that did not fit, and sentences for the caption.
    """
    d = areas.regions
    leaders = Leaders(d)
    tints = leaders.exact_areas.faded()
    outlines = tints.polygons(frame)
    lines = draw_leader_lines(frame, outlines, 1.1)
    remarks = ["Names and black lines show which item is first."] if len(tints.regions) > 1 else []
    if traits_of(d).line_count is not None and len(areas.colors) == len(d) > MOST_POLYGONS:
        # The colours of so many rankings would blend to an even grey.
        paint_polygons(frame, tints, outlines, "tints")
        top = leaders.ordered_top(_OUTLINED_POSITIONS)
        borders = frame.polygons(*top.polygons(), np.arange(len(top))).borders()
        frame.sheet.record("borders", draw_segments(frame, borders, "#777777", 0.3))
        largest = areas.polygons(frame, largest_ids(d, _MOST_LABELS))
        mask = paint_polygons(frame, areas, largest, border=0)
        remarks += [
            f"Grey lines show where the first {_OUTLINED_POSITIONS} positions change.",
            f"Most regions are too small to see: only the {_MOST_LABELS} largest are drawn.",
        ]
    else:
        mask = paint(frame, areas)
        lines.set_path_effects(halo(3))
    unwritten = draw_labels(frame, areas, mask, labels)

    names = leaders.labels(leaders.rows[:_MOST_LABELS])
    in_full = [replace(name, text=f"{name.text} first", is_boxed=True) for name in names]
    cramped = {label.area for label in draw_labels(frame, tints, outlines.mask, in_full)}
    bare = [replace(name, share="", is_boxed=True) for name in names if name.area in cramped]
    draw_labels(frame, tints, outlines.mask, bare)
    return unwritten, remarks


def default_map(d: ar.Decomposition, count: int, color_by: Coloring) -> AreaMap:
    """Return the map of the regions or of the leaders, with the largest `count` labelled."""
    if not is_colored_by_leader(d, color_by):
        return region_map(d, count)
    leaders = Leaders(d).past_sole_winners()
    return leader_map(leaders, leaders.rows[: require_region_count(count)])


def region_map(d: ar.Decomposition, count: int) -> AreaMap:
    regions = d.largest(require_region_count(count))
    texts, remark = region_names(regions)
    labels = [
        Label(region.id, text, percent(d.shares[region.id]), letters(number))
        for number, (region, text) in enumerate(zip(regions, texts), 1)
    ]
    caption = [remark, *standard_caption(d.weight_set, d)]
    return AreaMap(Areas.one_per_region(d, region_colors(d)), labels, headline(d), caption)


def leader_map(leaders: Leaders, labelled_rows: list[int]) -> AreaMap:
    d = leaders.d
    title, caption = headline(d), standard_caption(d.weight_set, d)
    if leaders.skipped:
        title += f"\n{_skipped_text(leaders)}: who is {leaders.ordinal}"
    return AreaMap(leaders.areas, leaders.labels(labelled_rows), title, caption, leaders)


def _skipped_text(leaders: Leaders) -> str:
    names = [truncated(name, 40) for name in leaders.skipped]
    where = "in every sample" if leaders.d.is_estimate else "everywhere"
    return f"{listed(names, 3)} {'leads' if len(names) == 1 else 'lead'} {where}"


class PositionMap:
    """The map of one item's position. Area 0 is the position `best`, and the last is `worst`."""

    def __init__(self, d: ar.Decomposition, item: Name):
        positions = d.item_positions(item)
        self.title = f"Position of {truncated(item)}"
        self.caption = standard_caption(d.weight_set, d)
        self.best, self.worst = 1, len(d.items)
        if len(d.items) > _FEW_ITEMS:
            self.best, self.worst = int(positions.min()), int(positions.max())
        count = self.worst - self.best + 1
        colors = colormaps["YlGnBu"](np.linspace(0.03, 0.95, count), bytes=True)[:, :3]
        self.areas = Areas(d, positions - self.best, colors)
        most_ticks = _FEW_ITEMS if count <= _FEW_ITEMS else 7
        locator = MaxNLocator(most_ticks, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
        ticks = locator.tick_values(self.best - 0.5, self.worst + 0.5)
        self.ticks = [tick for tick in ticks if self.best <= tick <= self.worst]

    def draw(
        self, sheet: Sheet, ax: Axes, marked: Any, ticks: bool = False, right_angle: bool = False
    ) -> None:
        """Draw the map and its colour bar, with the options of `AreaMap.draw`."""
        shares = self.areas.shares
        largest = [area for area in np.argsort(-shares)[:_MOST_LABELS].tolist() if shares[area]]
        labels = [Label(area, str(self.best + area)) for area in largest]
        area_map = AreaMap(self.areas, labels, self.title, self.caption)
        area_map.draw(sheet, ax, marked, ticks, right_angle)
        scale = Normalize(self.best - 0.5, self.worst + 0.5)
        colors = ScalarMappable(scale, ListedColormap(self.areas.colors / 255))
        box = color_bar_box(sheet, ax, len(self.areas.regions.weight_set.axes))
        bar = draw_color_bar(sheet, ax, colors, "Position (1 is best)", box)
        bar.set_ticks(self.ticks)
        bar.ax.invert_yaxis()
