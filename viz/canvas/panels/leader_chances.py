"""Bars along a path: the chance that each step's leader really is best."""

from __future__ import annotations

from itertools import cycle, groupby

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.support.exact import Array
from arrangement.support.facade import behind
from viz.canvas.sheet import Sheet, open_spines
from viz.canvas.text.annotating import set_label, set_ticks, set_title, write
from viz.canvas.text.fonts import SMALL
from viz.canvas.text.short_forms import name
from viz.canvas.text.wrapping import short_names

_GREYS = "#b8c4d0", "#dde3e9"  # colours would be taken for those of the regions or the bumps
_FEW_STEPS, _MOST_NAMED = 12, 24
_MOST_TERMS = 6


def require_chances(chances: ar.Smaa) -> ar.Smaa:
    if not isinstance(chances, ar.Smaa):
        raise ar.InputError("The chances come from smaa(). Pass its result.")
    return chances


def assumption_lines(chances: ar.Smaa) -> list[str]:
    """The scales and the distributions, on which any chance depends."""
    lines = [f"{name(criterion)}: {term}" for criterion, term in chances.scales.items()]
    if len(lines) > _MOST_TERMS:
        lines[_MOST_TERMS:] = [f"And {len(lines) - _MOST_TERMS} more criteria"]
    kinds = dict.fromkeys(chances.assumptions.values())
    return [*(f"{line}." for line in lines), f"Values: {'; '.join(kinds)}."]


def whole_percent(chance: float) -> str:
    """No estimate reads as a certainty."""
    return ">99%" if chance >= 0.995 else f"{chance:.0%}"


def draw_leader_chances(
    sheet: Sheet, ax: Axes, chances: ar.Smaa, path: ar.Path, steps: Array
) -> None:
    stops = behind(require_chances(chances)).along(path, steps.tolist())
    leaders = list(dict.fromkeys(stop.leader for stop in stops))
    names, few = dict(zip(leaders, short_names(leaders, 28))), len(stops) <= _FEW_STEPS
    heights = np.array([stop.chance for stop in stops])
    runs = groupby(range(len(stops)), lambda place: stops[place].leader)
    for (leader, run), color in zip(runs, cycle(_GREYS)):
        places = list(run)
        for bar in ax.bar(places, heights[places], 0.8 if few else 1, color=color, linewidth=0):
            sheet.keep("chances", bar)
        if _MOST_NAMED * len(places) >= len(stops):
            for middle in places if few else [(places[0] + places[-1]) / 2]:
                label = write(ax, names[leader], (middle, 0), (0, 4), SMALL, va="bottom")
                sheet.keep("leader names", label).set_rotation(90)
    if few:
        for place, height in enumerate(heights):
            write(ax, whole_percent(height), (place, height), (0, 2), 7, va="bottom")
    ticks = np.linspace(0, len(steps) - 1, len(steps) if few else 6).round().astype(int)
    set_ticks(ax.xaxis, ticks, [f"{step:,}" for step in steps[ticks]])
    set_ticks(ax.yaxis, [0, 0.25, 0.5, 0.75, 1], ["0%", "25%", "50%", "75%", "100%"])
    ax.set(ylim=(0, 1))
    open_spines(ax, "bottom", "left")
    error = 100 * max(stop.error for stop in stops)
    method = f"Estimated from {chances.samples:,} draws; standard errors up to {error:.2g} points."
    set_label(ax.xaxis, ["Step", method, *assumption_lines(chances)])
    set_title(ax, "Chance that the leader is best")
