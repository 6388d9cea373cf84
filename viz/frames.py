"""Where weights lie on the page: the triangle, or for two criteria a strip."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text

import arrangement as ar
from arrangement.support.exact import Array
from arrangement.weights import WeightSet
from viz import wording
from viz.drawing import Inches, Sheet, open_spines
from viz.shapes import Polygons
from viz.text import INK, SIZE, SMALL, set_label, set_ticks, set_title, wrapped, write

EQUILATERAL = np.array([[1, 0], [0, 0], [0.5, 3**0.5 / 2]])
_RIGHT_ANGLED = np.array([[1.0, 0], [0, 1], [0, 0]])
_STRIP, _STRIP_HEIGHT = np.array([[1.0, 0], [0, 0]]), 0.22

EXCLUDED = "#ececec"
PLATE = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none", "alpha": 0.88}

_ZOOM_BELOW = 0.6
"""Constraints that leave less than this of the triangle's side are shown enlarged."""


def map_size(weights: WeightSet) -> Inches:
    return {2: (5.2, 1.6), 3: (4.9, 4.6)}.get(len(weights.axes), (7.6, 4.6))


def require_axes(weights: WeightSet, figure: str, *allowed: int) -> None:
    if len(weights.axes) not in allowed:
        counts = ", ".join(map(str, allowed[:-1])) + " or " * (len(allowed) > 1) + str(allowed[-1])
        way_out = "Vary three with slice= (--vary A,B,C)." if len(weights.axes) > 3 else ""
        raise ar.UnsupportedError(
            f"{figure} needs {counts} varying criteria, and there are {len(weights.axes)}. "
            + (way_out or "Give more criteria.")
        )


def varying(weights: WeightSet, points: Sequence[Any]) -> Array:
    """Local weights as floats, from the weights of all criteria."""
    columns = [weights.profile.criteria.index(axis) for axis in weights.axes]
    parts = np.array(points, float)[:, columns]
    return parts / parts.sum(axis=1, keepdims=True)


def fit_view(ax: Axes, box: Sequence[float], above: float, below: float) -> float:
    """Show the box (left, right, bottom, top) with some points of room above and below it.

    Returns the points to one unit of length.
    """
    left, right, bottom, top = box
    place = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    width, height = np.array(place.size) * 72 / ax.figure.dpi
    scale = min(width / (right - left), max(height - above - below, height / 3) / (top - bottom))
    ax.set(xlim=(left, right), ylim=(bottom - below / scale, top + above / scale), aspect="equal")
    ax.set(xticks=[], yticks=[])
    ax.patch.set_visible(False)
    open_spines(ax)
    return scale


class View:
    """An affine picture of the weights on some axes.

    Attributes:
        corners: Where each criterion's full weight lies.
        outline: The polygon round the allowed weights.
        scale: Points to one unit of length.
        taken: The text and lines that labels must keep clear of.
        height: For two criteria, the height to which their line is drawn out as a strip.
    """

    outline: Array
    height = 0.0

    def __init__(self, sheet: Sheet, ax: Axes, corners: Array, scale: float):
        self.sheet, self.ax, self.corners, self.scale = sheet, ax, corners, scale
        self.taken: list[Text | Line2D] = []

    def xy(self, local: Any) -> Array:
        lift = np.array([0, self.height / 2])
        return np.einsum("...j,jk->...k", np.asarray(local, float), self.corners) + lift

    def polygons(self, outlines: tuple[Array, Array], areas: Array) -> Polygons:
        """From local weights end to end, and where each outline starts."""
        points, starts = self.xy(outlines[0]), outlines[1]
        if not self.height:
            return Polygons(points, starts, areas)
        ends = np.sort(points[:, 0].reshape(-1, 2))[:, [0, 1, 1, 0]]
        heights = np.tile([0, 0, self.height, self.height], len(ends))
        return Polygons(np.column_stack([ends.ravel(), heights]), 2 * starts, areas)

    def polygon(self, points: Array, **style: Any) -> Polygon:
        patch = Polygon(points, **{"clip_on": False, "joinstyle": "round", **style})
        self.ax.add_artist(patch)
        return patch

    def draw_outline(self, width: float = 1.0) -> Polygon:
        return self.polygon(self.outline, fill=False, edgecolor=INK, linewidth=width, zorder=4)


class Frame(View):
    """The weights of two or three criteria, with named corners.

    Attributes:
        side: How much weight moves along a whole side of the frame: below 1 if it is enlarged.
    """

    def __init__(
        self,
        sheet: Sheet,
        ax: Axes,
        weights: WeightSet,
        right_angle: bool = False,
        zoom: bool = True,
    ):
        self.weights, self._captions = weights, list[str]()
        allowed = np.array(weights.vertices, object)
        floor, count = allowed.min(axis=0), len(weights.axes)
        if not zoom or 1 - floor.sum() >= _ZOOM_BELOW:
            floor = floor * 0
        self.side = float(1 - floor.sum())
        self._digits = 3 + int(-math.log10(self.side))
        shown = floor + np.eye(count, dtype=int) * (1 - floor.sum())
        self.places = _STRIP if count == 2 else _RIGHT_ANGLED if right_angle else EQUILATERAL
        super().__init__(sheet, ax, np.linalg.solve(shown.astype(float), self.places), 0)
        self.height = _STRIP_HEIGHT * (count == 2)

        whole, self.outline = (self._ring(ring) for ring in (shown, allowed))
        if weights.constraints:
            self.polygon(whole, facecolor=EXCLUDED, edgecolor="#aaaaaa", linewidth=0.7, zorder=0)
            self.polygon(self.outline, facecolor="white", linewidth=0, zorder=0)
        sheet.keep("outline", self.draw_outline())
        (self._name_ends if count == 2 else self._name_corners)(shown)

    def _ring(self, local: Array) -> Array:
        return self.polygons((local, np.array([0, len(local)])), np.zeros(1)).points

    def _name_corners(self, shown: Array) -> None:
        names = [wrapped(wording.name(axis), 22) for axis in self.weights.axes]
        if self.side < 1:
            total = self.weights.p1
            names = [
                f"{name}\n{wording.point(at * total, self._digits)}"
                for name, at in zip(names, shown)
            ]
            self._captions += ["Enlarged: the corners are at the weights given.", self._order]
        raised = self.places[:, 1] > 0
        room = np.array([1.25 * SIZE * (name.count("\n") + 1) + 7 for name in names])
        box = -0.05, 1.05, 0, self.places[:, 1].max()
        self.scale = fit_view(self.ax, box, room[raised].max(), room[~raised].max())
        for name, place, up in zip(names, self.places, raised):
            shift, side = ((0, 6), "bottom") if up else ((0, -7), "top")
            self.taken.append(
                self.sheet.keep("corners", write(self.ax, name, place, shift, va=side))
            )

    def _name_ends(self, shown: Array) -> None:
        self.scale = fit_view(self.ax, (-0.005, 1.005, 0, self.height), 26, 1)
        for axis, x, side, shift in zip(self.weights.axes, (1, 0), ("left", "right"), (7, -7)):
            name, at = wrapped(wording.name(axis), 16), (x, self.height / 2)
            self.sheet.keep("corners", write(self.ax, name, at, (shift, 0), ha=side))
        ticks, total = np.linspace(0, 1, 5), self.weights.p1
        values = (float(shown[1, 0]) + self.side * ticks) * float(total)
        set_ticks(self.ax.xaxis, ticks, [wording.percent(value, self._digits) for value in values])
        self._captions.append(f"Weight of {wording.name(self.weights.axes[0])}")

    @property
    def _order(self) -> str:
        return f"Weights are listed as ({wording.listed(self.weights.axes)})."

    def mark(self, marked: Any) -> None:
        """Mark one vector of weights, or each of several."""
        self.ax.apply_aspect()
        total = self.weights.p1
        points = [self.weights.local(weights) for weights in _several(marked)]
        for local in points:
            at = self.xy(local)
            style: dict[str, Any] = {"color": INK, "markeredgecolor": "white", "clip_on": False}
            self.sheet.keep("marks", self.ax.plot(*at, "o", markersize=7, zorder=7, **style)[0])
            text = wording.point([weight * total for weight in local], self._digits)
            label = write(self.ax, text, at, (0, 7), SMALL, va="bottom", bbox=PLATE)
            if any(label.get_window_extent().overlaps(t.get_window_extent()) for t in self.taken):
                label.set(position=(0, -8), va="top")
            self.taken.append(self.sheet.keep("mark labels", label))
        if points and self._order not in self._captions:
            self._captions.append(self._order)

    def explain(self, title: str, source: object, *remarks: str) -> None:
        set_title(self.ax, title)
        axis, others = self._captions[: bool(self.height)], self._captions[bool(self.height) :]
        set_label(self.ax.xaxis, [*axis, *remarks, *wording.scope(source, self.weights), *others])


def _several(marked: Any) -> list[Any]:
    if marked is None:
        return []
    if hasattr(marked, "keys") or isinstance(marked, str) or not isinstance(marked, Iterable):
        return [marked]
    entries = list(marked)
    nested = all(isinstance(e, Iterable) and not isinstance(e, str) for e in entries)
    return entries if nested else [entries]
