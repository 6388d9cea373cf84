"""The frame of a map: the weight triangle, or for two criteria a strip."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation, Text

from arrangement.errors import InputError
from arrangement.support.exact import Array
from arrangement.weights import WeightSet
from viz.canvas.palette import EXCLUDED, INK
from viz.canvas.projection import EQUILATERAL, View, fit_panel
from viz.canvas.sheet import Inches, Sheet, size_of
from viz.canvas.text import short_forms
from viz.canvas.text.annotating import PLATE, name_size, set_label, set_ticks, set_title, write
from viz.canvas.text.fonts import SIZE, SMALL, TINY, points, quiet_color, text_inches
from viz.canvas.text.wrapping import wrapped, wrapped_to

_RIGHT_ANGLED = np.array([[1.0, 0], [0, 1], [0, 0]])
_STRIP, _STRIP_HEIGHT = np.array([[1.0, 0], [0, 0]]), 0.22

_ZOOM_BELOW = 0.6
"""Constraints that leave less than this of the triangle's side are shown enlarged."""


def map_size(weights: WeightSet) -> Inches:
    if len(weights.axes) == 2:
        return 5.2, 1.6
    return (4.9, 4.6) if len(weights.axes) == 3 else (7.6, 4.6)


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
        self.weights = weights
        self._captions: list[str] = []
        allowed = np.array(weights.vertices, object)
        floor, count = allowed.min(axis=0), len(weights.axes)
        if not zoom or 1 - floor.sum() >= _ZOOM_BELOW:
            floor = np.full(count, Fraction(0))
        self.side = float(1 - floor.sum())
        self._digits = 3 + int(-math.log10(self.side))
        shown = floor + np.eye(count, dtype=int) * (1 - floor.sum())
        self._shown = shown
        if count == 2:
            self.places, self.height = _STRIP, _STRIP_HEIGHT
        else:
            self.places = _RIGHT_ANGLED if right_angle else EQUILATERAL
        super().__init__(sheet, ax, np.linalg.solve(shown.astype(float), self.places), 0)

        whole, self.outline = self._ring(shown), self._ring(allowed)
        if weights.constraints:
            self.polygon(whole, facecolor=EXCLUDED, edgecolor="#aaaaaa", linewidth=0.7, zorder=0)
            self.polygon(self.outline, facecolor="white", linewidth=0, zorder=0)
        sheet.keep("outline", self.draw_outline())
        if count == 2:
            self._name_ends(shown)
        else:
            self._name_corners(shown)

    def _ring(self, local: Array) -> Array:
        return self.polygons((local, np.array([0, len(local)])), np.zeros(1)).points

    def _name_corners(self, shown: Array) -> None:
        # In a narrow panel, the lower names run inwards from their corners.
        is_narrow = self.sheet.is_narrow(self.ax)
        size, inches = (SMALL, 0.47 * size_of(self.ax)[0]) if is_narrow else (SIZE, 1.7)
        names = [wrapped_to(short_forms.name(axis), inches, size) for axis in self.weights.axes]
        if self.side < 1:
            total = self.weights.p1
            names = [
                f"{name}\n{short_forms.point(at * total, self._digits)}"
                for name, at in zip(names, shown)
            ]
            self._captions += ["Enlarged: the corners are at the weights given.", self._order]
        raised = self.places[:, 1] > 0
        room = np.array([1.25 * points(size) * (name.count("\n") + 1) + 7 for name in names])
        box = -0.05, 1.05, 0, self.places[:, 1].max()
        self.scale = fit_panel(self.sheet, self.ax, box, room[raised].max(), room[~raised].max())
        for name, place, up in zip(names, self.places, raised):
            shift, side = ((0, 6), "bottom") if up else ((0, -7), "top")
            align = {0: "left", 1: "right"}.get(place[0], "center") if is_narrow else "center"
            shift = shift[0] + {"left": -6, "center": 0, "right": 6}[align], shift[1]
            text = write(self.ax, name, place, shift, size, va=side, ha=align)
            self.taken.append(self.sheet.keep("corners", text))

    def _name_ends(self, shown: Array) -> None:
        self.scale = fit_panel(self.sheet, self.ax, (-0.005, 1.005, 0, self.height), 26, 1)
        first, second = map(short_forms.name, self.weights.axes)
        if self.sheet.rooms:  # names at the ends would leave little for the strip
            set_label(self.ax.xaxis, f"Weight of {first}, against {second}")
        else:
            set_label(self.ax.xaxis, f"Weight of {first}")
            for name, x, side, shift in (first, 1, "left", 7), (second, 0, "right", -7):
                text = write(self.ax, wrapped(name, 16), (x, self.height / 2), (shift, 0), ha=side)
                self.sheet.keep("corners", text)
        ticks, total = np.linspace(0, 1, 5), self.weights.p1
        values = (float(shown[1, 0]) + self.side * ticks) * float(total)
        set_ticks(
            self.ax.xaxis, ticks, [short_forms.percent(value, self._digits) for value in values]
        )

    def draw_ticks(self) -> None:
        """On each side, the weight of the corner towards which it grows. A strip has its own."""
        if self.height:
            return
        for axis, start in enumerate((1, 2, 0)):
            corner, foot, other = self.places[[axis, start, 3 - axis - start]]
            outward = (foot - other) / np.linalg.norm(
                foot - other
            )  # along the line of equal weight
            for part in 0.2, 0.4, 0.6, 0.8:
                at = foot + part * (corner - foot)
                ends = np.transpose([at, at + 4 * outward / self.scale])
                self.ax.plot(*ends, color=INK, linewidth=0.6, clip_on=False)
                weight = (float(self._shown[start, axis]) + part * self.side) * self.weights.p1
                text = short_forms.percent(weight, self._digits)
                shift = outward * (7 + 2.4 * len(text), 11)
                label = write(self.ax, text, at, tuple(shift), TINY, quiet_color())
                self.taken.append(self.sheet.keep("ticks", label))
        self._captions.append("Ticks give the weight of the corner towards which they grow.")

    @property
    def _order(self) -> str:
        return f"Weights are listed as ({short_forms.listed(self.weights.axes)})."

    def mark(self, marked: Any) -> None:
        """Mark one vector of weights, or each of several. By default, those of the file."""
        self.ax.apply_aspect()
        total = self.weights.p1
        vectors = [self.weights.local(weights) for weights in _several(marked)]
        if marked is None and (current := self.weights.profile.current_weights):
            with suppress(InputError):  # they may lie outside a slice or a constraint
                vectors = [self.weights.local(current)]
        for local in vectors:
            at = self.xy(local)
            style: dict[str, Any] = {"color": INK, "markeredgecolor": "white", "clip_on": False}
            self.sheet.keep("marks", self.ax.plot(*at, "o", markersize=7, zorder=7, **style)[0])
            text = short_forms.point([weight * total for weight in local], self._digits)
            self.sheet.keep("mark labels", self.write_beside(text, at))
        if vectors and self._order not in self._captions:
            self._captions.append(self._order)

    def write_beside(self, text: str, at: Any) -> Annotation:
        """Label a point, on the first side of it that is in the panel and clear of other text."""
        size = name_size(self.sheet, self.ax)
        label = write(self.ax, text, at, (0, 0), size, bbox=PLATE)
        others = [t.get_window_extent().padded(6) for t in self.taken if isinstance(t, Text)]
        aside, panel = 36 * text_inches(text, size) + 7, self.ax.bbox.padded(12)
        shifts = [(x, y) for y in (12, -12, 0, 24, -24, 36) for x in (0, aside, -aside) if x or y]
        for shift in [*shifts, shifts[0]]:
            label.set_position(shift)
            box = label.get_window_extent()
            if panel.count_contains(box.corners()) == 4 and not box.count_overlaps(others):
                break
        self.taken.append(label)
        return label

    def explain(self, title: str, *sentences: str) -> None:
        set_title(self.sheet, self.ax, title)
        self.sheet.caption(*self._captions, *sentences)


def _several(marked: Any) -> list[Any]:
    if marked is None:
        return []
    if hasattr(marked, "keys") or isinstance(marked, str) or not isinstance(marked, Iterable):
        return [marked]
    entries = list(marked)
    nested = all(isinstance(e, Iterable) and not isinstance(e, str) for e in entries)
    return entries if nested else [entries]
