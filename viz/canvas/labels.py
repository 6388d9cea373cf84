"""Labels that stay inside their areas, and the letters to which they give way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox
from rich.cells import cell_len

from arrangement.support.exact import Array
from viz.canvas.areas import Areas
from viz.canvas.painting import Cover, halo
from viz.canvas.palette import INK, ink_on
from viz.canvas.pixels import Pixels
from viz.canvas.projection import View, varying
from viz.canvas.text.annotating import PLATE, write
from viz.canvas.text.fonts import SMALL, TEXT_SLACK, TINY, lettering
from viz.canvas.text.wrapping import wrapped

_BADGE_POINTS = 13
_MOST_LINES = 5


@dataclass(frozen=True)
class Label:
    """An area's text with a line below it, if they fit; or else its letter, if it has one."""

    area: int
    text: str = ""
    below: str = ""
    letter: str = ""
    plate: bool = False


class _MapText(Text):
    """Text that shrinks with its map if a later layout does that, and so stays in its area."""

    def __init__(self, view: View, size: float, color: str, text: str):
        text, style = lettering(text, size, color)
        super().__init__(0, 0, text, ha="center", va="center", zorder=5, **style)
        self._planned = style["fontsize"], view.scale
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        size, scale = self._planned
        shrunk = size * min(1, _scale_now(self.axes) / scale)
        # The space left round a label takes up a small change, so that it stays legible.
        self.set_fontsize(max(shrunk, TINY) if shrunk > 0.9 * TINY else shrunk)
        super().draw(renderer)


def _scale_now(ax: Any) -> float:
    return ax.bbox.width * 72 / ax.figure.dpi / np.ptp(ax.get_xlim())


def badge(ax: Axes, number: str, at: Any, color: Any = (1, 1, 1), **more: Any) -> Annotation:
    """A letter or a number on a disc."""
    disc = {"boxstyle": "circle,pad=0.22", "facecolor": color, "edgecolor": INK, "linewidth": 0.5}
    size = 7.5 if len(number) < 2 else TINY
    return write(ax, number, at, size=size, color=ink_on(color), bbox=disc, **more)


def place(
    view: View, areas: Areas, cover: Cover, labels: Sequence[Label], callouts: bool = True
) -> list[Label]:
    """Label the areas. Returns the labels whose text found no room."""
    from scipy.ndimage import distance_transform_edt

    if not labels:
        return []
    pixels = Pixels(view.outline, 360)
    centers = pixels.centers()
    free, left_over, tiny = _free(view, centers), [], []
    for label in labels:
        room, color = cover(label.area, pixels) & free, areas.color(label.area)
        rows, columns = np.nonzero(room)
        depth = np.zeros((1, 1))
        if len(rows):
            window = np.s_[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
            depth = distance_transform_edt(np.pad(room[window], 1))[1:-1, 1:-1]
            ink = INK if label.plate else ink_on(color)
            if _write_inside(view, label, ink, depth, centers[window], pixels.step):
                continue
        left_over.append(label)
        if label.letter and 2 * depth.max() * pixels.step * view.scale >= _BADGE_POINTS:
            at = centers[window][_deepest(depth)]
            view.taken.append(view.sheet.keep("numbers", badge(view.ax, label.letter, at)))
        elif label.letter and callouts:
            tiny.append(label)
    _call_out(view, areas, tiny)
    return left_over


def _free(view: View, points: Array, gap: float = 4) -> Array:
    """Whether each point is `gap` points clear of the text and the lines that are there already."""
    from scipy.spatial import KDTree

    view.ax.apply_aspect()
    free, margin = np.ones(points.shape[:-1], bool), gap / view.scale
    for artist in view.taken:
        if isinstance(artist, Text):
            box = artist.get_window_extent().transformed(view.ax.transData.inverted())
            if isinstance(artist, Annotation):
                box = Bbox.union([box, Bbox([artist.xy] * 2)]).padded(margin)
            free &= ((points < box.p0) | (points > box.p1)).any(axis=-1)
        else:
            along = KDTree(artist.get_path().interpolated(50).vertices)
            free &= np.isinf(along.query(points, distance_upper_bound=margin)[0])
    return free


def _deepest(depth: Array) -> tuple[int, ...]:
    """The most central of the pixels that are about as deep as any."""
    deep = np.argwhere(depth >= 0.92 * depth.max())
    return tuple(deep[np.square(deep - deep.mean(axis=0)).sum(axis=1).argmin()])


def _write_inside(
    view: View, label: Label, ink: str, depth: Array, centers: Array, step: float
) -> bool:
    from scipy.ndimage import minimum_filter

    pixel, width = step * view.scale, cell_len(label.text)
    if not width or 2 * depth.max() * pixel < SMALL:
        return False
    forms = dict.fromkeys(
        wrapped(label.text, max(4, int(width / k) + 1)) for k in (1, 1.6, 2.4, 3.5)
    )
    below = f"{label.letter}: {label.below}" if label.letter else label.below
    texts = [f"{form}\n{below}".strip() for form in forms if form.count("\n") < _MOST_LINES]
    for size, words in product((8.5, TINY), texts):
        text = _MapText(view, size, ink, words)
        view.ax.add_artist(text)
        box = np.array(text.get_window_extent().size) * [TEXT_SLACK, 1] * 72 / view.ax.figure.dpi
        fits = minimum_filter(depth > 0, ((box[::-1] + 4) / pixel).astype(int) + 1, mode="constant")
        if fits.any():
            text.set(position=centers[_deepest(depth * fits)], bbox=PLATE if label.plate else None)
            view.taken.append(view.sheet.keep("labels", text))
            return True
        text.remove()
    return False


def _call_out(view: View, areas: Areas, labels: Sequence[Label]) -> None:
    """Put the letters of areas too small for them outside the outline, each with a pointer."""
    from scipy.optimize import linear_sum_assignment

    if not labels:
        return
    members = [np.flatnonzero(areas.of_cell == label.area) for label in labels]
    cells = [areas.cells[int(ids[areas.cells.shares[ids].argmax()])] for ids in members]
    targets = view.xy(varying(areas.cells.weight_set, [cell.weights for cell in cells]))
    spots = _spots_around(view, 0.75)
    if len(spots) < 2 * len(labels):
        spots = np.vstack([spots, _spots_around(view, 2.1)])
    # With the least total length, no two pointers cross.
    for row, spot in zip(*linear_sum_assignment(np.linalg.norm(targets[:, None] - spots, axis=2))):
        ends = np.transpose([spots[spot], targets[row]])
        style: dict[str, Any] = {"marker": "o", "markevery": [1], "markersize": 2, "clip_on": False}
        view.taken += view.ax.plot(
            *ends, color=INK, linewidth=0.6, zorder=5, path_effects=halo(2), **style
        )
        color = areas.color(labels[row].area)
        number = badge(view.ax, labels[row].letter, spots[spot], color)
        view.sheet.keep("numbers", number)


def _spots_around(view: View, badges_out: float) -> Array:
    gap, spots = (_BADGE_POINTS + 3) / view.scale, []
    for start, end in zip(view.outline, np.roll(view.outline, -1, axis=0)):
        length = float(np.linalg.norm(end - start))
        outward = np.array([[0, 1], [-1, 0]]) @ (end - start) / length
        outward *= np.sign(outward @ (start - view.outline.mean(axis=0)))
        if view.height and outward[1] <= 0:
            continue
        along = np.linspace(0, 1, 2 * int(length / gap) + 1)[1::2, None]
        spots += list(start + along * (end - start) + badges_out * gap * outward)
    found = np.reshape(spots, (-1, 2))
    return found[_free(view, found, _BADGE_POINTS / 2)]
