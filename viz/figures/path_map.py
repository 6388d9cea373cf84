"""A path on the map, beside a bump chart of its rankings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.text import Annotation, Text

import arrangement as ar
from arrangement.analysis import linear_domain_of
from arrangement.profile import Weights
from arrangement.regions import Rankings, SomePositions, require_decomposition
from arrangement.support.facade import behind
from arrangement.support.words import counted
from viz.aliases import Panels
from viz.canvas.areas import Areas
from viz.canvas.labels import badge
from viz.canvas.painting import halo
from viz.canvas.palette import INK
from viz.canvas.panels.bump_chart import draw_bumps
from viz.canvas.panels.leader_chances import draw_leader_chances
from viz.canvas.panels.leader_overlay import paint_map
from viz.canvas.projection import varying
from viz.canvas.region_colors import region_colors
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.canvas.text import captions
from viz.canvas.text.annotating import PLATE, set_title, write
from viz.canvas.text.fonts import SMALL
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
    ax: Panels = None,
) -> Drawing:
    """A path or a straight walk on the map, beside a bump chart of its rankings.

    Args:
        d: The decomposition that the path goes through.
        path: From `shortest_path`, `safest_path` or `walk`.
        weights: One vector of weights to mark, or a list of them.
        chances: From `smaa`. It adds a panel: the chance that each step's leader really is best.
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

    title = f"{counted(path.distance, 'swap')} in {counted(last, 'step')}"
    remarks = []
    if behind(d).offering(SomePositions) and not isinstance(path, ar.Walk):
        remarks.append("These are the full rankings at one point in each region.")
    chart = 3.8, min(4.3, 0.6 * len(d.items) + 0.6)
    charts = [chart] if chances is None else [chart, (3.4, 2.6)]
    if mapped:
        sheet = Sheet(ax, map_size(allowed), *charts)
        frame = Frame(sheet, sheet.axes[0], allowed)
        frame.mark(weights)
        _draw_route(frame, d, path, stops, title)
    else:
        sheet = Sheet(ax, *charts)
        remarks += captions.scope(d, allowed)
    bumps = sheet.axes[-len(charts)]
    draw_bumps(sheet, bumps, d.items, numbers, positions, remarks)
    set_title(bumps, "Rankings along the way" if mapped else title)
    if chances is not None:
        draw_leader_chances(sheet, sheet.axes[-1], chances, path, numbers)
    return sheet.finish()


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
    if behind(stop.region.decomposition).offering(Rankings):
        return stop.region.positions
    return d.profile.positions(stop.weights)


def _draw_route(
    frame: Frame, d: ar.Decomposition, path: ar.Path, stops: Sequence[ar.Step], title: str
) -> None:
    areas = Areas.of_regions(d, region_colors(d))
    if isinstance(path, ar.Walk):
        line = frame.xy([frame.weights.local(end) for end in (path.source, path.target)])
        areas = areas.faded()
    else:
        turns = [at for stop in stops for at in (stop.crossing, stop.weights) if at is not None]
        line = frame.xy(varying(frame.weights, turns))
        areas = areas.faded([region.id for region in path.regions])
    style: dict[str, Any] = {"color": INK, "zorder": 5.5, "clip_on": False}
    (drawn,) = frame.ax.plot(*line.T, linewidth=1.6, path_effects=halo(3.5), **style)
    frame.taken.append(frame.sheet.keep("path", drawn))

    places = frame.xy(varying(frame.weights, [stop.weights for stop in stops]))
    gaps = np.linalg.norm(np.diff(places, axis=0), axis=1) * frame.scale
    if len(stops) <= _MOST_NUMBERED and (gaps > 9).all():
        texts = [badge(frame.ax, str(number), at) for number, at in enumerate(places)]
    else:
        frame.ax.plot(*line[[0, -1]].T, "o", markersize=6, markeredgecolor="white", **style)
        texts = [_end_label(frame, 0, line[0]), _end_label(frame, len(path.steps), line[-1])]
    frame.taken += [frame.sheet.keep("stops", text) for text in texts]
    _, remarks = paint_map(frame, areas)
    frame.explain(title, d, *remarks)


def _end_label(frame: Frame, step: int, at: Any) -> Annotation:
    """The step's number, on the first side of its point that is clear of other text."""
    label = write(frame.ax, f"step {step:,}", at, (0, 0), SMALL, bbox=PLATE)
    others = [t.get_window_extent().padded(4) for t in frame.taken if isinstance(t, Text)]
    for shift in (0, 12), (0, -12), (30, 0), (-30, 0), (0, 28), (0, -28):
        label.set_position(shift)
        if not any(map(label.get_window_extent().overlaps, others)):
            break
    return label
