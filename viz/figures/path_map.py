"""A path on the map, beside a bump chart of its rankings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.analysis import linear_domain_of
from arrangement.profile import Weights
from arrangement.regions import Rankings, SomePositions, require_decomposition
from arrangement.support.facade import internal_of
from arrangement.support.words import counted
from viz.aliases import Coloring, Panels
from viz.canvas.areas import Areas
from viz.canvas.labels import badge
from viz.canvas.layout.composing import compose
from viz.canvas.leading import goes_by_leader
from viz.canvas.painting import halo
from viz.canvas.palette import INK
from viz.canvas.panels.area_map import LISTED, AreaMap, default_map
from viz.canvas.panels.bump_chart import draw_bumps
from viz.canvas.panels.leader_chances import draw_leader_chances
from viz.canvas.projection import varying
from viz.canvas.region_colors import region_colors
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.canvas.text import captions
from viz.canvas.text.annotating import set_title
from viz.drawing import Drawing
from viz.result_traits import grouping_of

_MOST_NUMBERED = 15
_MOST_STOPS = 300


def path_map(
    d: ar.Decomposition,
    path: ar.Path,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    chances: ar.Smaa | None = None,
    color_by: Coloring = None,
    width: float | None = None,
    title: str | None = None,
    ax: Panels = None,
) -> Drawing:
    """A path or a straight walk on the map, beside a bump chart of its rankings.

    Args:
        d: The decomposition that the path goes through.
        path: From `shortest_path`, `safest_path` or `walk`.
        weights: One vector of weights to mark, or a list of them.
        chances: From `smaa`. It adds a panel: the chance that each step's leader really is best.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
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
    _require_path_in(d, path)
    mapped = len(allowed.axes) <= 3
    if weights is not None:
        require_axes(allowed, "Marking weights", 2, 3)
    last = len(path.steps)
    numbers = np.linspace(0, last, min(last, _MOST_STOPS) + 1).round().astype(int)
    stops = [path.steps[number - 1] if number else path.start for number in numbers.tolist()]
    positions = np.array([_positions(d, stop) for stop in stops])

    heading = f"{counted(path.distance, 'swap')} in {counted(last, 'step')}"
    remarks = []
    if internal_of(d).offering(SomePositions) and not isinstance(path, ar.Walk):
        remarks.append("These are the full rankings at one point in each region.")
    chart = 3.8, min(4.3, 0.6 * len(d.items) + 0.6)
    charts = [chart] if chances is None else [chart, (3.4, 2.6)]
    has_hues = goes_by_leader(d, color_by)
    area_map = _background(d, path, heading, has_hues) if mapped else None

    def draw(sheet: Sheet) -> None:
        bumps = sheet.axes[-len(charts)]
        if area_map:
            frame = Frame(sheet, sheet.axes[0], allowed)
            _draw_route(frame, path, stops)
            frame.mark(weights)
            area_map.fill(frame, is_faded=True)
        draw_bumps(sheet, bumps, d.items, numbers, positions, has_hues)
        set_title(sheet, bumps, "Rankings along the way" if mapped else heading)
        sheet.caption(*remarks, *captions.scope(d, allowed))
        if chances is not None:
            draw_leader_chances(sheet, sheet.axes[-1], chances, path, numbers, has_hues)

    return compose(
        draw, [map_size(allowed), *charts] if mapped else charts, [d.profile], ax, width, title
    )


def _background(d: ar.Decomposition, path: ar.Path, title: str, has_hues: bool) -> AreaMap:
    if has_hues:
        return replace(default_map(d, LISTED, "leader"), title=title, sentences=())
    passed = [] if isinstance(path, ar.Walk) else [region.id for region in path.regions]
    return AreaMap(Areas.of_regions(d, region_colors(d)).faded(passed), (), title, ())


def _require_path_in(d: ar.Decomposition, path: ar.Path) -> None:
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
    elif grouping_of(d):
        raise ar.UnsupportedError(
            "A group may be in pieces, so a path through groups is no line on the map. "
            "Draw a path through the regions themselves."
        )


def _positions(d: ar.Decomposition, stop: ar.Step) -> Sequence[int]:
    if internal_of(stop.region.decomposition).offering(Rankings):
        return stop.region.positions
    return d.profile.positions(stop.weights)


def _draw_route(frame: Frame, path: ar.Path, stops: Sequence[ar.Step]) -> None:
    if isinstance(path, ar.Walk):
        line = frame.xy([frame.weights.local(end) for end in (path.source, path.target)])
    else:
        turns = [at for stop in stops for at in (stop.crossing, stop.weights) if at is not None]
        line = frame.xy(varying(frame.weights, turns))
    style: dict[str, Any] = {"color": INK, "zorder": 5.5, "clip_on": False}
    (drawn,) = frame.ax.plot(*line.T, linewidth=1.6, path_effects=halo(3.5), **style)
    frame.taken.append(frame.sheet.keep("path", drawn))

    places = frame.xy(varying(frame.weights, [stop.weights for stop in stops]))
    gaps = np.linalg.norm(np.diff(places, axis=0), axis=1) * frame.scale
    if len(stops) <= _MOST_NUMBERED and (gaps > 11).all():
        texts = [badge(frame.ax, str(number), at) for number, at in enumerate(places)]
        frame.taken += texts
    else:
        frame.ax.plot(*line[[0, -1]].T, "o", markersize=6, markeredgecolor="white", **style)
        ends = (0, line[0]), (len(path.steps), line[-1])
        texts = [frame.write_beside(f"step {step:,}", at) for step, at in ends]
    for text in texts:
        frame.sheet.keep("stops", text)
