"""A path on the map, beside a bump chart of its rankings and any chances of its leaders."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, groupby, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.analysis import chances_at_steps, linear_domain_of
from arrangement.profile import Weights
from arrangement.regions import require_decomposition, traits_of
from arrangement.support.exact import Array
from arrangement.support.words import counted
from arrangement.weights import local_floats
from viz.aliases import Coloring, Panels
from viz.canvas.colors import INK, item_hues, region_colors
from viz.canvas.labels import draw_badge
from viz.canvas.layout import compose
from viz.canvas.painting import Areas, halo
from viz.canvas.sheet import WHITE_BOX, Sheet, axes_inches, set_label, set_ticks, show_spines, write
from viz.canvas.text import TINY, row_inches, short_names, text_color, wrap_to_inches
from viz.canvas.views import Frame, map_size
from viz.drawing import Drawing
from viz.inputs import DEFAULT_COUNT, check_map_options, require_chances
from viz.panels.captions import chance_caption, chance_text, standard_caption
from viz.panels.leaders import is_colored_by_leader
from viz.panels.maps import AreaMap, default_map

_FEW_STOPS, _MOST_STEPS = 15, 300
_MOST_ITEMS_IN_FULL = 12

# From Paul Tol's "vibrant" scheme, so that no item's line has the colour of a region.
_LINE_COLORS = "#0077BB", "#EE7733", "#009988", "#CC3311", "#33BBEE", "#EE3377", "#000000"
_LINE_DASHES = "-", (0, (3, 1)), (0, (1, 1))
_BAR_GREYS = "#b8c4d0", "#dde3e9"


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
            finer regions as shades, and is the default past 36 regions.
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
    stops = [path.steps[step - 1] if step else path.start for step in steps.tolist()]
    positions = np.array([_positions_at(d, stop) for stop in stops])

    heading = f"{counted(path.distance, 'swap')} in {counted(last, 'step')}"
    sentences = standard_caption(allowed, d)
    traits = traits_of(d)
    if (traits.top or traits.item is not None) and not isinstance(path, ar.Walk):
        sentences.insert(0, "These are the full rankings at one point in each region.")
    by_leader = is_colored_by_leader(d, color_by)
    area_map = _background(d, path, heading, by_leader) if len(allowed.axes) <= 3 else None
    sizes = [map_size(allowed)] if area_map else []
    sizes.append((3.8, min(4.3, 0.6 * len(d.items) + 0.6)))
    if chances is not None:
        sizes.append((3.4, 2.6))

    def draw(sheet: Sheet) -> None:
        if area_map:
            frame = Frame(sheet, sheet.axes[0], allowed)
            _draw_route(frame, path, stops)
            frame.mark(weights)
            area_map.fill(frame, fade_leaders=True)
        chart = sheet.axes[1 if area_map else 0]
        _draw_bump_chart(sheet, chart, d.items, steps, positions, by_leader)
        sheet.set_title(chart, "Rankings along the way" if area_map else heading)
        sheet.add_caption(*sentences)
        if chances is not None:
            _draw_leader_chances(sheet, sheet.axes[-1], chances, path, steps, by_leader)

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


def _positions_at(d: ar.Decomposition, stop: ar.Step) -> Sequence[int]:
    if traits_of(stop.region.decomposition).has_rankings:
        return stop.region.positions
    return d.profile.positions(stop.weights)


def _background(d: ar.Decomposition, path: ar.Path, title: str, by_leader: bool) -> AreaMap:
    """Return the map under the path. In a map of regions, only those on the path are not faded."""
    if by_leader:
        return replace(default_map(d, DEFAULT_COUNT, "leader"), title=title, caption=())
    passed = [] if isinstance(path, ar.Walk) else [region.id for region in path.regions]
    return AreaMap(Areas.one_per_region(d, region_colors(d)).faded(passed), (), title, ())


def _draw_route(frame: Frame, path: ar.Path, stops: Sequence[ar.Step]) -> None:
    """Draw the path's line. Number all its stops if there is room, and otherwise its ends."""
    if isinstance(path, ar.Walk):
        line = frame.xy([frame.weights.local(end) for end in (path.source, path.target)])
    else:
        turns = [at for stop in stops for at in (stop.crossing, stop.weights) if at is not None]
        line = frame.xy(local_floats(frame.weights, turns))
    style: dict[str, Any] = {"color": INK, "zorder": 5.5, "clip_on": False}
    (drawn,) = frame.ax.plot(*line.T, linewidth=1.6, path_effects=halo(3.5), **style)
    frame.add_obstacle("path", drawn)

    xy = frame.xy(local_floats(frame.weights, [stop.weights for stop in stops]))
    gap_points = np.linalg.norm(np.diff(xy, axis=0), axis=1) * frame.scale
    if len(stops) <= _FEW_STOPS and (gap_points > 11).all():
        for step, at in enumerate(xy):
            frame.add_obstacle("stops", draw_badge(frame.ax, str(step), at))
    else:
        frame.ax.plot(*line[[0, -1]].T, "o", markersize=6, markeredgecolor="white", **style)
        for step, at in (0, line[0]), (len(path.steps), line[-1]):
            frame.sheet.record("stops", frame.write_beside(f"step {step:,}", at))


def _draw_bump_chart(
    sheet: Sheet, ax: Axes, items: Sequence[object], steps: Array, positions: Array, by_leader: bool
) -> None:
    """Draw a line through each item's `positions`, which have the shape (steps, items)."""
    shown = len(items)
    if shown > _MOST_ITEMS_IN_FULL:
        shown = 6 if sheet.is_narrow(ax) else 10
        sheet.add_caption(f"The first {shown} of {len(items):,} positions are shown.")
        positions = positions.clip(max=shown + 1)
    if len(steps) > _FEW_STOPS:
        is_kept = np.any(np.diff(positions, axis=0, prepend=0), axis=1) | (steps == steps[-1])
        steps, positions = steps[is_kept], positions[is_kept]
    if len(steps) <= steps[-1]:
        sheet.add_caption(f"Of {steps[-1] + 1:,} rankings, {len(steps):,} are shown.")

    rows = np.argsort(positions[0], kind="stable")
    rows = rows[positions[:, rows].min(axis=0) <= shown]
    names = short_names([items[row] for row in rows], 36)
    tracks = positions[:, rows].T
    _draw_tracks(sheet, ax, tracks, item_hues(rows) / 255 if by_leader else None)
    _name_ends(sheet, ax, names, tracks, shown)
    _number_steps(ax, steps)
    span = max(len(steps) - 1, 1)
    ax.set(xlim=(-0.02 * span, 1.02 * span), ylim=(shown + 0.5, 0.5), yticks=[])
    show_spines(ax, "bottom")
    _name_passing_items(sheet, ax, names, tracks, shown)


def _draw_tracks(sheet: Sheet, ax: Axes, tracks: Array, hues: Array | None) -> None:
    """Colour the lines of the items that move, or with `hues` only those of the leaders."""
    marker, width = ("o", 2) if tracks.shape[1] <= _FEW_STOPS else ("", 1.6)
    styles = cycle(product(_LINE_DASHES, _LINE_COLORS))
    for number, track in enumerate(tracks):
        style: dict[str, Any] = {"ls": "-", "color": "#999999", "lw": width, "zorder": 2}
        if hues is not None:
            style |= {"color": hues[number], "zorder": 3} if track.min() == 1 else {"lw": 0.7}
        elif np.ptp(track):
            dashes, color = next(styles)
            style |= {"ls": dashes, "color": color, "zorder": 3}
        sheet.record("bumps", ax.plot(track, marker=marker, markersize=4.5, **style)[0])


def _name_ends(sheet: Sheet, ax: Axes, names: Sequence[str], tracks: Array, shown: int) -> None:
    """Write the first `shown` positions and their items at both ends, and set the height."""
    size = sheet.name_size(ax)
    texts = []
    for column, dx, side in (0, -6, "right"), (tracks.shape[1] - 1, 6, "left"):
        for position in np.unique(tracks[tracks[:, column] <= shown, column]):
            tied = [name for name, own in zip(names, tracks[:, column]) if own == position]
            text = " = ".join(tied if len(tied) <= 3 else [*tied[:3], "…"])
            texts.append(wrap_to_inches(text, sheet.name_inches(ax, 0.27), size))
            at = column, position
            write(ax, str(position), at, (dx, 0), size, text_color(), ha=side)
            past_number = dx * (3.6 if shown > 9 else 2.8), 0
            sheet.record("names", write(ax, texts[-1], at, past_number, size, ha=side))
    roomy_row = min(0.35, 2.4 / shown) if sheet.widths else min(0.7, 4.3 / shown)
    sheet.set_height(ax, shown * max(row_inches(texts, size), roomy_row))


def _name_passing_items(
    sheet: Sheet, ax: Axes, names: Sequence[str], tracks: Array, shown: int
) -> None:
    """Name each item that shows at neither end where it does best, if there is room."""
    taken: list[Any] = []
    for name, track in sorted(zip(names, tracks), key=lambda pair: pair[1].min()):
        if min(track[0], track[-1]) <= shown:
            continue
        best = np.flatnonzero(track == track.min())
        label = write(ax, name, (best[len(best) // 2], track.min()), (0, 7), TINY, bbox=WHITE_BOX)
        box = label.get_window_extent().padded(3)
        if any(map(box.overlaps, taken)) or box.x0 < ax.bbox.x0 or box.x1 > ax.bbox.x1:
            label.remove()
        else:
            taken.append(box)
            sheet.record("names", label)


def _number_steps(ax: Axes, steps: Array) -> None:
    tick_inches = 0.12 + 0.08 * len(f"{steps[-1]:,}")
    most = max(2, int(axes_inches(ax)[0] / tick_inches))
    count = len(steps) if len(steps) <= most else min(most, 6)
    ticks = np.linspace(0, len(steps) - 1, count).round().astype(int)
    set_ticks(ax.xaxis, ticks, [f"{step:,}" for step in steps[ticks]])
    set_label(ax.xaxis, "Step")


def _draw_leader_chances(
    sheet: Sheet, ax: Axes, chances: ar.Smaa, path: ar.Path, steps: Array, by_leader: bool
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
    runs = groupby(range(len(stops)), lambda x: stops[x].leader)
    for (leader, run), grey in zip(runs, cycle(_BAR_GREYS)):
        xs = list(run)
        hue = item_hues([chances.items.index(leader)])[0] / 255
        # Beside a map of regions, a leader's hue would be taken for a region's colour.
        color = tuple(0.45 + 0.55 * hue) if by_leader else grey
        for bar in ax.bar(xs, heights[xs], 0.8 if has_wide_bars else 1, color=color, linewidth=0):
            sheet.record("chances", bar)
        if bar_inches * len(xs) >= 0.14:
            for x in xs if has_wide_bars else [(xs[0] + xs[-1]) / 2]:
                label = write(ax, names[leader], (x, 0), (0, 4), TINY, va="bottom", rotation=90)
                sheet.record("leader names", label)
    if has_wide_bars:
        for x, height in enumerate(heights):
            write(ax, chance_text(height), (x, height), (0, 2), TINY, va="bottom")
    _number_steps(ax, steps)
    set_ticks(ax.yaxis, [0, 0.25, 0.5, 0.75, 1], ["0%", "25%", "50%", "75%", "100%"])
    ax.set(ylim=(0, 1))
    show_spines(ax, "bottom", "left")
    sheet.set_title(ax, "Chance that the leader is best")
    sheet.add_caption(*chance_caption(chances, chances.samples, max(s.error for s in stops)))
