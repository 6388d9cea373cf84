"""Bars along a path: the chance that each step's leader really is best."""

from __future__ import annotations

from itertools import cycle, groupby

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from viz.canvas.item_hues import item_hues
from viz.canvas.panels.bump_chart import number_steps
from viz.canvas.sheet import Sheet, open_spines, size_of
from viz.canvas.text.annotating import set_ticks, set_title, write
from viz.canvas.text.captions import criterion_terms
from viz.canvas.text.fonts import TINY
from viz.canvas.text.wrapping import short_names

_GREYS = "#b8c4d0", "#dde3e9"  # beside a map of regions, hues would be taken for theirs
_NUMBER_INCHES, _NAME_INCHES = 0.3, 0.14


def require_chances(chances: ar.Smaa) -> ar.Smaa:
    if not isinstance(chances, ar.Smaa):
        raise ar.InputError("The chances come from smaa(). Pass its result.")
    return chances


def assumption_lines(chances: ar.Smaa) -> list[str]:
    """The scales and the distributions, on which any chance depends."""
    terms = criterion_terms(list(chances.scales), list(chances.scales.values()))
    return [f"Values: {'; '.join(dict.fromkeys(chances.assumptions.values()))}.", *terms]


def whole_percent(chance: float) -> str:
    """No estimate reads as a certainty."""
    return ">99%" if chance >= 0.995 else f"{chance:.0%}"


def draw_leader_chances(
    sheet: Sheet, ax: Axes, chances: ar.Smaa, path: ar.Path, steps: Array, has_hues: bool
) -> None:
    stops = internal_of(require_chances(chances)).along(path, steps.tolist())
    leaders = list(dict.fromkeys(stop.leader for stop in stops))
    names, pitch = dict(zip(leaders, short_names(leaders, 28))), size_of(ax)[0] / len(stops)
    few = pitch >= _NUMBER_INCHES
    if sheet.rooms:
        sheet.set_height(ax, 1.7)
    heights = np.array([stop.chance for stop in stops])
    runs = groupby(range(len(stops)), lambda place: stops[place].leader)
    for (leader, run), grey in zip(runs, cycle(_GREYS)):
        places, hue = list(run), item_hues([chances.items.index(leader)])[0] / 255
        color = tuple(0.45 + 0.55 * hue) if has_hues else grey
        for bar in ax.bar(places, heights[places], 0.8 if few else 1, color=color, linewidth=0):
            sheet.keep("chances", bar)
        if pitch * len(places) >= _NAME_INCHES:
            for middle in places if few else [(places[0] + places[-1]) / 2]:
                label = write(ax, names[leader], (middle, 0), (0, 4), TINY, va="bottom")
                sheet.keep("leader names", label).set_rotation(90)
    if few:
        for place, height in enumerate(heights):
            write(ax, whole_percent(height), (place, height), (0, 2), TINY, va="bottom")
    number_steps(ax, steps)
    set_ticks(ax.yaxis, [0, 0.25, 0.5, 0.75, 1], ["0%", "25%", "50%", "75%", "100%"])
    ax.set(ylim=(0, 1))
    open_spines(ax, "bottom", "left")
    error = 100 * max(stop.error for stop in stops)
    method = f"Estimated from {chances.samples:,} draws; standard errors up to {error:.2g} points."
    sheet.caption(method, *assumption_lines(chances))
    set_title(sheet, ax, "Chance that the leader is best")
