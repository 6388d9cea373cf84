"""The frame of a map: the weight triangle, or for two criteria a strip."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.errors import InputError
from arrangement.support.exact import Array
from arrangement.weights import WeightSet
from viz.canvas.palette import EXCLUDED, INK
from viz.canvas.projection import EQUILATERAL, View, fit_view
from viz.canvas.sheet import Inches, Sheet
from viz.canvas.text import captions, short_forms
from viz.canvas.text.annotating import PLATE, set_label, set_ticks, set_title, write
from viz.canvas.text.fonts import SIZE, SMALL
from viz.canvas.text.wrapping import wrapped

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
        self.weights, self._axis_name = weights, ""
        self._captions: list[str] = []
        allowed = np.array(weights.vertices, object)
        floor, count = allowed.min(axis=0), len(weights.axes)
        if not zoom or 1 - floor.sum() >= _ZOOM_BELOW:
            floor = np.full(count, Fraction(0))
        self.side = float(1 - floor.sum())
        self._digits = 3 + int(-math.log10(self.side))
        shown = floor + np.eye(count, dtype=int) * (1 - floor.sum())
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
        names = [wrapped(short_forms.name(axis), 22) for axis in self.weights.axes]
        if self.side < 1:
            total = self.weights.p1
            names = [
                f"{name}\n{short_forms.point(at * total, self._digits)}"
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
            name, at = wrapped(short_forms.name(axis), 16), (x, self.height / 2)
            self.sheet.keep("corners", write(self.ax, name, at, (shift, 0), ha=side))
        ticks, total = np.linspace(0, 1, 5), self.weights.p1
        values = (float(shown[1, 0]) + self.side * ticks) * float(total)
        set_ticks(
            self.ax.xaxis, ticks, [short_forms.percent(value, self._digits) for value in values]
        )
        self._axis_name = f"Weight of {short_forms.name(self.weights.axes[0])}"

    @property
    def _order(self) -> str:
        return f"Weights are listed as ({short_forms.listed(self.weights.axes)})."

    def mark(self, marked: Any) -> None:
        """Mark one vector of weights, or each of several. By default, those of the file."""
        self.ax.apply_aspect()
        total = self.weights.p1
        points = [self.weights.local(weights) for weights in _several(marked)]
        if marked is None and (current := self.weights.profile.current_weights):
            with suppress(InputError):  # they may lie outside a slice or a constraint
                points = [self.weights.local(current)]
        for local in points:
            at = self.xy(local)
            style: dict[str, Any] = {"color": INK, "markeredgecolor": "white", "clip_on": False}
            self.sheet.keep("marks", self.ax.plot(*at, "o", markersize=7, zorder=7, **style)[0])
            text = short_forms.point([weight * total for weight in local], self._digits)
            label = write(self.ax, text, at, (0, 7), SMALL, va="bottom", bbox=PLATE)
            if any(label.get_window_extent().overlaps(t.get_window_extent()) for t in self.taken):
                label.set(position=(0, -8), va="top")
            self.taken.append(self.sheet.keep("mark labels", label))
        if points and self._order not in self._captions:
            self._captions.append(self._order)

    def explain(self, title: str, d: ar.Decomposition | None, *remarks: str) -> None:
        set_title(self.ax, title)
        scope = captions.scope(d, self.weights)
        set_label(self.ax.xaxis, [self._axis_name, *remarks, *scope, *self._captions])


def _several(marked: Any) -> list[Any]:
    if marked is None:
        return []
    if hasattr(marked, "keys") or isinstance(marked, str) or not isinstance(marked, Iterable):
        return [marked]
    entries = list(marked)
    nested = all(isinstance(e, Iterable) and not isinstance(e, str) for e in entries)
    return entries if nested else [entries]
