"""A path on the map, beside a bump chart of its rankings and any chances of its leaders."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.analysis import (
    chances_at_steps,
    is_safest,
    linear_domain_of,
    path_line,
    stop_at,
    stop_weights,
)
from arrangement.io import path_headline
from arrangement.profile import Weights
from arrangement.regions import require_decomposition, traits_of
from arrangement.support.exact import Array
from arrangement.support.words import listed, point
from arrangement.weights import local_floats
from viz.aliases import Coloring, Panels
from viz.canvas.colors import INK, item_colors, region_colors
from viz.canvas.labels import draw_badge
from viz.canvas.layout import compose
from viz.canvas.painting import Areas, halo
from viz.canvas.sheet import Sheet, axes_inches, set_ticks, show_spines, write
from viz.canvas.text import TINY, font_points, short_names, text_inches
from viz.canvas.views import Frame, map_size
from viz.drawing import Drawing
from viz.inputs import DEFAULT_COUNT, check_map_options, require_chances
from viz.panels.bumps import FEW_STOPS, draw_bump_chart, number_steps
from viz.panels.captions import chance_caption, chance_text, standard_caption
from viz.panels.leaders import Leaders, is_colored_by_leader
from viz.panels.maps import AreaMap, leader_map

_MOST_STEPS = 300


def path_map(
    d: ar.Decomposition,
    path: ar.Path,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    chances: ar.Smaa | None = None,
    color_by: Coloring = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Panels = None,
) -> Drawing:
    """Draw a path or a straight walk on the map, beside a bump chart of its rankings.

    Args:
        d: The decomposition that the path goes through.
        path: From `shortest_path`, `safest_path` or `walk`.
        weights: One vector of weights to mark, or a list of them.
        chances: From `smaa`. It adds a panel: the chance that each step's leader really is best.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels, whose artists include the "path", its "stops" and the "bumps". With
        four or more criteria there is no map. With `chances`, the last panel has the "chances".

    Raises:
        InputError: If the path is not through `d`, or an option cannot be used.
        UnsupportedError: For a path through groups, a walk on a nonlinear map, or `weights` where
            there is no map.

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> path = ar.shortest_path(d, (1, 0, 0), (0, 1, 0))
        >>> viz.path_map(d, path).axes[0].get_title()
        '1 swap in 1 step'
    """
    allowed = require_decomposition(d).weight_set
    _require_path_through(d, path)
    check_map_options(allowed, weights)
    last = len(path.steps)
    steps = np.linspace(0, last, min(last, _MOST_STEPS) + 1).round().astype(int)
    positions = np.array(_stop_positions(path, steps.tolist()))

    heading = path_headline(path)
    sentences = [_path_caption(path), *standard_caption(allowed, d)]
    traits = traits_of(d)
    if (traits.top or traits.item is not None) and not isinstance(path, ar.Walk):
        sentences.insert(0, "These are the full rankings at one point in each region.")
    # Beside the items' lines, a region's own colour would be taken for an item's.
    by_leader = is_colored_by_leader(d, color_by) or (color_by is None and traits.has_leaders)
    area_map = _background(d, path, heading, by_leader) if len(allowed.axes) <= 3 else None
    sizes = [map_size(allowed)] if area_map else []
    sizes.append((3.8, min(4.3, 0.6 * len(d.items) + 0.6)))
    if chances is not None:
        sizes.append((3.4, 2.6))

    def draw(sheet: Sheet) -> None:
        if area_map:
            frame = Frame(sheet, sheet.axes[0], allowed)
            _draw_route(frame, path, steps.tolist())
            frame.mark(weights)
            area_map.fill(frame, fade_leaders=True)
        chart = sheet.axes[1 if area_map else 0]
        draw_bump_chart(sheet, chart, d.profile, steps, positions)
        sheet.set_title(chart, "Rankings along the way" if area_map else heading)
        sheet.add_caption(*sentences)
        if chances is not None:
            _draw_leader_chances(sheet, sheet.axes[-1], chances, path, steps)

    return compose(draw, sizes, [d.profile], ax, width, title, caption)


def _require_path_through(d: ar.Decomposition, path: ar.Path) -> None:
    if not isinstance(path, ar.Path):
        raise ar.InputError("Give a path, from shortest_path(), safest_path() or walk().")
    if isinstance(path, ar.Walk):
        profile = linear_domain_of(d, "straight walk", None, None).profile
        ends = path.start, path.steps[-1] if path.steps else path.start
        if path.start.region.decomposition.items != d.items or any(
            profile.positions(end.weights) != end.region.positions for end in ends
        ):
            raise ar.InputError("The walk is of another profile. Walk with this decomposition.")
    elif path.start.region not in d:
        raise ar.InputError("The path is through another decomposition. Pass that one.")
    elif traits_of(d).is_grouped:
        raise ar.UnsupportedError(
            "A group may be in pieces, so a path through groups cannot be drawn as a line. "
            "Draw a path through the regions themselves."
        )


def _path_caption(path: ar.Path) -> str:
    kind = "This is the path that depends least on exact weights. " if is_safest(path) else ""
    source, target = point(path.source, 3), point(path.target, 3)
    return f"{kind}The weights of {listed(path.profile.criteria)} go from {source} to {target}."


def _stop_positions(path: ar.Path, steps: list[int]) -> list[Sequence[int]]:
    if traits_of(path.start.region.decomposition).has_rankings:
        return [stop_at(path, step).region.positions for step in steps]
    return [path.profile.positions(weights) for weights in stop_weights(path, steps)]


def _background(d: ar.Decomposition, path: ar.Path, title: str, by_leader: bool) -> AreaMap:
    """Return the map under the path. In a map of regions, only those on the path are not faded."""
    if by_leader:
        leaders = Leaders(d)
        return replace(leader_map(leaders, leaders.rows[:DEFAULT_COUNT]), title=title, caption=())
    passed = [] if isinstance(path, ar.Walk) else [region.id for region in path.regions]
    caption = ["The map's colours stand for regions, and those of the lines for items."]
    return AreaMap(Areas.one_per_region(d, region_colors(d)).faded(passed), (), title, caption)


def _draw_route(frame: Frame, path: ar.Path, steps: list[int]) -> None:
    """Draw the path's line and its stops."""
    line = frame.xy(local_floats(frame.weights, path_line(path, steps)))
    style: dict[str, Any] = {"color": INK, "zorder": 5.5, "clip_on": False}
    (drawn,) = frame.ax.plot(*line.T, linewidth=1.6, path_effects=halo(3.5), **style)
    frame.add_obstacle("path", drawn)

    xy = frame.xy(local_floats(frame.weights, stop_weights(path, steps)))
    dots = xy if len(steps) <= FEW_STOPS else xy[[0, -1]]
    frame.ax.plot(*dots.T, "o", markersize=4, markeredgecolor="white", **style)
    _number_stops(frame, xy, [f"{step:,}" for step in steps])


def _number_stops(frame: Frame, xy: Array, numbers: list[str]) -> None:
    """Put a badge on each end, and if the stops are few, on each other one that has room."""
    # Lengths are in points, and positions are x + iy.
    at = xy @ [1, 1j] * frame.scale
    shifts = np.zeros(len(xy), complex)
    radii = np.array([max(36 * text_inches(n, TINY), font_points(TINY) / 2) + 2.5 for n in numbers])
    numbered = sorted({0, len(xy) - 1})
    if len(xy) > 1 and abs(at[-1] - at[0]) < radii[0] + radii[-1]:  # push the ends apart
        shifts[numbered] = np.exp(1j * np.angle(at[-1] - at[0])) * (radii[numbered] + 2) * [-1, 1]
    for k in range(1, len(xy) - 1) if len(xy) <= FEW_STOPS else ():
        if (abs(at + shifts - at[k]) > radii + radii[k])[numbered].all():
            numbered.append(k)
    for k in sorted(numbered):
        shift = shifts[k].real, shifts[k].imag
        frame.add_obstacle("stops", draw_badge(frame.ax, numbers[k], xy[k], shift=shift))


def _draw_leader_chances(
    sheet: Sheet, ax: Axes, chances: ar.Smaa, path: ar.Path, steps: Array
) -> None:
    """Draw a bar for each step: the chance that its leader really is best."""
    stops = chances_at_steps(require_chances(chances), path, steps.tolist())
    leaders = list(dict.fromkeys(stop.leader for stop in stops))
    names = dict(zip(leaders, short_names(leaders, 28)))
    bar_inches = axes_inches(ax)[0] / len(stops)
    has_wide_bars = bar_inches >= 0.3
    if sheet.widths:
        sheet.set_height(ax, 1.7)
    heights = np.array([stop.chance for stop in stops])
    colors = item_colors(chances.weight_set.profile) / 255
    for leader, run in groupby(range(len(stops)), lambda x: stops[x].leader):
        xs = list(run)
        color = tuple(0.45 + 0.55 * colors[chances.items.index(leader)])
        for bar in ax.bar(xs, heights[xs], 0.8 if has_wide_bars else 1, color=color, linewidth=0):
            sheet.record("chances", bar)
        if bar_inches * len(xs) >= 0.14:
            for x in xs if has_wide_bars else [(xs[0] + xs[-1]) / 2]:
                label = write(ax, names[leader], (x, 0), (0, 4), TINY, va="bottom", rotation=90)
                sheet.record("leader names", label)
    if has_wide_bars:
        for x, height in enumerate(heights):
            write(ax, chance_text(height), (x, height), (0, 2), TINY, va="bottom")
    number_steps(ax, steps)
    set_ticks(ax.yaxis, [0, 0.25, 0.5, 0.75, 1], ["0%", "25%", "50%", "75%", "100%"])
    ax.set(ylim=(0, 1))
    show_spines(ax, "bottom", "left")
    sheet.set_title(ax, "Chance that the leader is best")
    sheet.add_caption(*chance_caption(chances, chances.samples, max(s.error for s in stops)))
