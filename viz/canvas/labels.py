"""Labelling the areas of a map: with text where it fits, and otherwise with a letter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox

from arrangement.support.exact import Array
from arrangement.support.text import width_of
from arrangement.weights import local_floats
from viz.canvas.colors import INK, ink_on
from viz.canvas.painting import Areas, Mask, halo
from viz.canvas.shapes import Pixels
from viz.canvas.sheet import WHITE_BOX, write
from viz.canvas.text import SMALL, TEXT_SLACK, TINY, styled, wrap_to_columns
from viz.canvas.views import MapView

_BADGE_POINTS = 13
_MOST_LINES = 5


@dataclass(frozen=True)
class Label:
    """What to write in an area: the text and the share if they fit, or else the letter, if any."""

    area: int
    text: str = ""
    share: str = ""
    letter: str = ""
    is_boxed: bool = False


class _ShrinkingText(Text):
    """Text that stays in its area by shrinking if the caller's layout later shrinks the map."""

    def __init__(self, view: MapView, size: float, color: str, text: str):
        text, style = styled(text, size, color)
        super().__init__(0, 0, text, ha="center", va="center", zorder=5, **style)
        self._full_size = style["fontsize"]
        self._full_scale = view.scale
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        ax: Any = self.axes
        scale = ax.bbox.width * 72 / ax.figure.dpi / np.ptp(ax.get_xlim())
        size = self._full_size * min(1, scale / self._full_scale)
        # The margin round a label absorbs a small change, so it need not go below TINY for that.
        self.set_fontsize(max(size, TINY) if size > 0.9 * TINY else size)
        super().draw(renderer)


def draw_badge(ax: Axes, text: str, at: Any, color: Any = (1, 1, 1), **more: Any) -> Annotation:
    """Draw a letter or a number on a disc."""
    disc = {"boxstyle": "circle,pad=0.22", "facecolor": color, "edgecolor": INK, "linewidth": 0.5}
    size = 7.5 if len(text) < 2 else TINY
    return write(ax, text, at, size=size, color=ink_on(color), bbox=disc, **more)


def draw_labels(
    view: MapView, areas: Areas, mask: Mask, labels: Sequence[Label], callouts: bool = True
) -> list[Label]:
    """Label the areas, and return the labels whose text did not fit.

    With `callouts`, a letter that does not fit either goes outside the map, with a pointer.
    """
    from scipy.ndimage import distance_transform_edt

    if not labels:
        return []
    pixels = Pixels(view.outline, 360)
    centers = pixels.centers()
    is_free = _clear_of_obstacles(view, centers)
    unwritten, outside = [], []
    for label in labels:
        is_usable = mask(label.area, pixels) & is_free
        rows, columns = np.nonzero(is_usable)
        depth = np.zeros((1, 1))  # each usable pixel's distance from an unusable one
        if len(rows):
            window = np.s_[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
            depth = distance_transform_edt(np.pad(is_usable[window], 1))[1:-1, 1:-1]
            color = areas.color(label.area)
            if _write_inside(view, label, color, depth, centers[window], pixels.step):
                continue
        unwritten.append(label)
        if label.letter and 2 * depth.max() * pixels.step * view.scale >= _BADGE_POINTS:
            at = centers[window][_deepest(depth)]
            view.add_obstacle("numbers", draw_badge(view.ax, label.letter, at))
        elif label.letter and callouts:
            outside.append(label)
    if outside:
        _draw_callouts(view, areas, outside)
    return unwritten


def _clear_of_obstacles(view: MapView, xy: Array, gap: float = 4) -> Array:
    """Return whether each position is at least `gap` points from the view's text and lines."""
    from scipy.spatial import KDTree

    def is_in(box: Bbox) -> Array:
        x, y = xy[..., 0], xy[..., 1]
        return (box.x0 <= x) & (x <= box.x1) & (box.y0 <= y) & (y <= box.y1)

    view.ax.apply_aspect()
    margin = gap / view.scale
    is_clear = np.ones(xy.shape[:-1], bool)
    for artist in view.obstacles:
        if isinstance(artist, Text):
            box = artist.get_window_extent().transformed(view.ax.transData.inverted())
            if isinstance(artist, Annotation):
                box = Bbox.union([box, Bbox([artist.xy] * 2)]).padded(margin)
            is_clear &= ~is_in(box)
        else:
            path = artist.get_path()
            near = is_in(path.get_extents().padded(margin))
            line = KDTree(path.interpolated(50).vertices)
            is_clear[near] &= np.isinf(line.query(xy[near], distance_upper_bound=margin)[0])
    return is_clear


def _deepest(depth: Array) -> tuple[int, ...]:
    """Return the row and column for a label: the most central of the pixels far from the edge."""
    deep = np.argwhere(depth >= 0.92 * depth.max())
    return tuple(deep[np.square(deep - deep.mean(axis=0)).sum(axis=1).argmin()])


def _write_inside(
    view: MapView, label: Label, color: Any, depth: Array, centers: Array, step: float
) -> bool:
    """Write a label in its area if it fits in some wrapping and size, and return whether it did.

    `depth` is each pixel's distance from the area's edge, in pixels whose side is `step`.
    """
    from scipy.ndimage import minimum_filter

    pixel_points = step * view.scale
    columns = width_of(label.text)
    if not columns or 2 * depth.max() * pixel_points < SMALL:
        return False
    widths = (max(4, int(columns / lines) + 1) for lines in (1, 1.6, 2.4, 3.5))
    wrappings = dict.fromkeys(wrap_to_columns(label.text, width) for width in widths)
    last_line = f"{label.letter}: {label.share}" if label.letter else label.share
    texts = [f"{text}\n{last_line}".strip() for text in wrappings if text.count("\n") < _MOST_LINES]
    ink = INK if label.is_boxed else ink_on(color)
    backing = WHITE_BOX if label.is_boxed else None
    if ink == "white":  # white lines between shades would run into the letters
        backing = {**WHITE_BOX, "facecolor": color}
    for size, words in product((8.5, TINY), texts):
        text = _ShrinkingText(view, size, ink, words)
        view.ax.add_artist(text)
        box = np.array(text.get_window_extent().size) * [TEXT_SLACK, 1] * 72 / view.ax.figure.dpi
        box_pixels = ((box[::-1] + 4) / pixel_points).astype(int) + 1
        fits = minimum_filter(depth > 0, box_pixels, mode="constant")
        if fits.any():
            text.set_position(centers[_deepest(depth * fits)])
            text.set_bbox(backing)
            view.add_obstacle("labels", text)
            return True
        text.remove()
    return False


def _draw_callouts(view: MapView, areas: Areas, labels: Sequence[Label]) -> None:
    """Put letters round the map, each with a pointer to the largest region of its area."""
    from scipy.optimize import linear_sum_assignment

    d = areas.regions
    members = [np.flatnonzero(areas.of_region == label.area) for label in labels]
    largest = [d[int(ids[d.shares[ids].argmax()])] for ids in members]
    targets = view.xy(local_floats(d.weight_set, [region.weights for region in largest]))
    spots = _spots_around(view, 0.75)
    if len(spots) < 2 * len(labels):
        spots = np.vstack([spots, _spots_around(view, 2.1)])
    # With the least total length, no two pointers cross.
    lengths = np.linalg.norm(targets[:, None] - spots, axis=2)
    for row, spot in zip(*linear_sum_assignment(lengths)):
        ends = np.transpose([spots[spot], targets[row]])
        style: dict[str, Any] = {"marker": "o", "markevery": [1], "markersize": 2, "clip_on": False}
        pointer = view.ax.plot(*ends, color=INK, lw=0.6, zorder=5, path_effects=halo(2), **style)
        view.obstacles += pointer
        badge = draw_badge(view.ax, labels[row].letter, spots[spot], areas.color(labels[row].area))
        view.sheet.record("numbers", badge)


def _spots_around(view: MapView, distance: float) -> Array:
    """Return free positions for badges along the outline, `distance` badge widths outside it."""
    pitch = (_BADGE_POINTS + 3) / view.scale
    spots = []
    for start, end in zip(view.outline, np.roll(view.outline, -1, axis=0)):
        length = float(np.linalg.norm(end - start))
        outward = np.array([[0, 1], [-1, 0]]) @ (end - start) / length
        outward *= np.sign(outward @ (start - view.outline.mean(axis=0)))
        if view.strip_height and outward[1] <= 0:  # only the top of a strip is free of text
            continue
        along = np.linspace(0, 1, 2 * int(length / pitch) + 1)[1::2, None]
        spots += list(start + along * (end - start) + distance * pitch * outward)
    xy = np.reshape(spots, (-1, 2))
    return xy[_clear_of_obstacles(view, xy, _BADGE_POINTS / 2)]
