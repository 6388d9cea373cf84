"""A path on the map, beside a bump chart of its rankings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.text import Annotation, Text

import arrangement as ar
from arrangement.analysis import Step, Walk
from arrangement.regions import require_decomposition
from arrangement.support.words import counted
from viz import wording
from viz.bumps import draw_bumps
from viz.colors import region_colors
from viz.crowds import paint_map
from viz.drawing import Drawing, Panels, Sheet
from viz.frames import PLATE, Frame, map_size, require_axes, varying
from viz.labels import badge
from viz.shapes import Areas
from viz.sources import linear_weights_of
from viz.text import INK, SMALL, halo, set_title, write

_MOST_NUMBERED = 15
_MOST_STOPS = 300


def path_map(
    d: ar.Decomposition, path: ar.Path, *, weights: Any = None, ax: Panels = None
) -> Drawing:
    """A path or a straight walk on the map of `d`, beside a bump chart of its rankings.

    With four or more criteria there is only the bump chart.

    Args:
        weights: As for `triangle`.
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
    if d.kind in ("top", "item") and not isinstance(path, Walk):
        remarks.append("These are the full rankings at one point in each region.")
    chart = 3.8, min(4.3, 0.6 * len(d.items) + 0.6)
    sheet = Sheet(ax, *[map_size(allowed)] * mapped, chart)
    if mapped:
        frame = Frame(sheet, sheet.axes[0], allowed)
        frame.mark(weights)
        _draw_route(frame, d, path, stops, title)
    else:
        remarks += wording.scope(d, allowed)
    draw_bumps(sheet, sheet.axes[-1], d.items, numbers, positions, remarks)
    set_title(sheet.axes[-1], "Rankings along the way" if mapped else title)
    return sheet.finish()


def _require_path_in(d: ar.Decomposition, path: ar.Path) -> None:
    if not isinstance(path, ar.Path):
        raise ar.InputError("Give a path, from shortest_path(), safest_path() or walk().")
    if isinstance(path, Walk):
        linear_weights_of(d, "straight walk", None, None)
        ends = path.start, path.steps[-1] if path.steps else path.start
        if path.start.region.decomposition.items != d.items or any(
            d.profile.positions(end.weights) != end.region.positions for end in ends
        ):
            raise ar.InputError("The walk is of another profile. Walk with this decomposition.")
    elif path.start.region not in d:
        raise ar.InputError("The path is through another decomposition. Pass that one.")
    elif d.kind == "grouped":
        raise ar.UnsupportedError(
            "A group may be in pieces, so a path through groups is no line on the map. "
            "Draw a path through the regions themselves."
        )


def _positions(d: ar.Decomposition, stop: Step) -> Sequence[int]:
    try:
        return stop.region.positions
    except ar.UnsupportedError:
        return d.profile.positions(stop.weights)


def _draw_route(
    frame: Frame, d: ar.Decomposition, path: ar.Path, stops: Sequence[Step], title: str
) -> None:
    areas = Areas.of_regions(d, region_colors(d))
    if isinstance(path, Walk):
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
    frame.explain(title, d, *paint_map(frame, areas)[1])


def _end_label(frame: Frame, step: int, at: Any) -> Annotation:
    """The step's number, on the first side of its point that is clear of other text."""
    label = write(frame.ax, f"step {step:,}", at, (0, 0), SMALL, bbox=PLATE)
    others = [t.get_window_extent().padded(4) for t in frame.taken if isinstance(t, Text)]
    for shift in (0, 12), (0, -12), (30, 0), (-30, 0), (0, 28), (0, -28):
        label.set_position(shift)
        if not any(map(label.get_window_extent().overlaps, others)):
            break
    return label
