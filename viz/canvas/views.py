"""Projecting weights onto a panel, and the frame of a map: a triangle, or a strip for two axes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Annotation, Text

from arrangement.support.exact import Array
from arrangement.support.words import point
from arrangement.weights import WeightSet
from viz.canvas.colors import EXCLUDED, INK
from viz.canvas.shapes import Polygons
from viz.canvas.sheet import (
    WHITE_BOX,
    Inches,
    Sheet,
    axes_inches,
    set_label,
    set_ticks,
    show_spines,
    write,
)
from viz.canvas.text import (
    NORMAL,
    SMALL,
    TINY,
    font_points,
    name_list,
    percent,
    text_color,
    text_inches,
    truncated,
    wrap_to_columns,
    wrap_to_inches,
)
from viz.inputs import file_weights

EQUILATERAL = np.array([[1, 0], [0, 0], [0.5, 3**0.5 / 2]])
_RIGHT_ANGLED = np.array([[1.0, 0], [0, 1], [0, 0]])
_STRIP, _STRIP_HEIGHT = np.array([[1.0, 0], [0, 0]]), 0.22

_ZOOM_BELOW = 0.6
"""If the allowed weights span less than this fraction of a side, the frame zooms in on them."""

_TICK_POINTS = 9
"""The room for the ticks below a triangle, which long names would otherwise cover."""


def map_size(weights: WeightSet) -> Inches:
    """Return the size that a map of these weights would like."""
    return {2: (5.2, 1.6), 3: (4.9, 4.6)}.get(len(weights.axes), (7.6, 4.6))


def fit_panel(sheet: Sheet, ax: Axes, box: Sequence[float], above: float, below: float) -> float:
    """Make bare axes show the box (left, right, bottom, top), and return the points per data unit.

    `above` and `below` are the points to leave free for text.
    """
    left, right, bottom, top = box
    if sheet.widths:
        box_inches = axes_inches(ax)[0] * (top - bottom) / (right - left)
        sheet.set_height(ax, box_inches + (above + below) / 72)
    width, height = 72 * np.array(axes_inches(ax))
    scale = min(width / (right - left), max(height - above - below, height / 3) / (top - bottom))
    ax.set(xlim=(left, right), ylim=(bottom - below / scale, top + above / scale), aspect="equal")
    ax.set(xticks=[], yticks=[])
    ax.patch.set_visible(False)
    show_spines(ax)
    return scale


class MapView:
    """A linear projection of local weights onto a panel.

    Attributes:
        basis: Shape (axes, 2): the x and y at which each axis has all the weight.
        scale: Points per data unit.
        outline: The polygon round the allowed weights.
        obstacles: The text and lines that labels must avoid.
        strip_height: For two axes, the height to which their line is stretched. Otherwise 0.
    """

    outline: Array
    strip_height = 0.0

    def __init__(self, sheet: Sheet, ax: Axes, basis: Array, scale: float):
        self.sheet = sheet
        self.ax = ax
        self.basis = basis
        self.scale = scale
        self.obstacles: list[Text | Line2D] = []

    def xy(self, local: Any) -> Array:
        """Project local weights, which run along the last dimension, to x and y."""
        to_middle = np.array([0, self.strip_height / 2])
        return np.einsum("...j,jk->...k", np.asarray(local, float), self.basis) + to_middle

    def polygons(self, corners: Array, starts: Array, areas: Array) -> Polygons:
        """Project outlines as `Decomposition.polygons` gives them. Intervals become rectangles."""
        points = self.xy(corners)
        if not self.strip_height:
            return Polygons(points, starts, areas)
        xs = np.sort(points[:, 0].reshape(-1, 2))[:, [0, 1, 1, 0]]
        ys = np.tile([0, 0, self.strip_height, self.strip_height], len(xs))
        return Polygons(np.column_stack([xs.ravel(), ys]), 2 * starts, areas)

    def draw_polygon(self, points: Array, **style: Any) -> Polygon:
        patch = Polygon(points, clip_on=False, joinstyle="round", **style)
        self.ax.add_artist(patch)
        return patch

    def draw_outline(self, width: float = 1.0) -> Polygon:
        return self.draw_polygon(self.outline, fill=False, edgecolor=INK, linewidth=width, zorder=4)

    def add_obstacle(self, part: str, artist: Text | Line2D) -> None:
        """Record an artist on the sheet, and keep later labels off it."""
        self.obstacles.append(self.sheet.record(part, artist))


class Frame(MapView):
    """A view of two or three axes. Making one draws the outline and names the corners.

    Attributes:
        corner_xy: The x and y of the frame's corners.
        span: How much a local weight changes along one side: 1, or less if the frame is zoomed in.
    """

    def __init__(
        self,
        sheet: Sheet,
        ax: Axes,
        weights: WeightSet,
        right_angle: bool = False,
        zoom: bool = True,
        ticks: bool = False,
    ):
        self.weights = weights
        self._remarks: list[str] = []
        count = len(weights.axes)
        allowed = np.array(weights.vertices, object)
        least = allowed.min(axis=0)
        if not zoom or 1 - least.sum() >= _ZOOM_BELOW:
            least = np.full(count, Fraction(0))
        self.span = float(1 - least.sum())
        self._digits = 3 + int(-math.log10(self.span))
        self._corner_weights = least + np.eye(count, dtype=int) * (1 - least.sum())
        if count == 2:
            self.corner_xy, self.strip_height = _STRIP, _STRIP_HEIGHT
        else:
            self.corner_xy = _RIGHT_ANGLED if right_angle else EQUILATERAL
        basis = np.linalg.solve(self._corner_weights.astype(float), self.corner_xy)
        super().__init__(sheet, ax, basis, 0)  # the scale is set once the names are measured

        self.outline = self._project_outline(allowed)
        if weights.constraints:
            whole = self._project_outline(self._corner_weights)
            self.draw_polygon(whole, facecolor=EXCLUDED, edgecolor="#aaaaaa", lw=0.7, zorder=0)
            self.draw_polygon(self.outline, facecolor="white", linewidth=0, zorder=0)
        sheet.record("outline", self.draw_outline())
        if count == 2:
            self._name_ends()
        else:
            self._name_corners(_TICK_POINTS if ticks else 0)
            if ticks:
                self._draw_ticks()

    def _project_outline(self, local: Array) -> Array:
        return self.polygons(local, np.array([0, len(local)]), np.zeros(1)).points

    def _weights_text(self, local: Iterable[Fraction]) -> str:
        """Return the weights in brackets, and have the caption say in which order they are."""
        self._remarks.append(f"Weights are listed as ({name_list(self.weights.axes)}).")
        return point([weight * self.weights.p1 for weight in local], self._digits)

    def _name_corners(self, drop: float) -> None:
        """Write the axes' names at the corners, the lower ones `drop` points farther down."""
        is_narrow = self.sheet.is_narrow(self.ax)
        size = SMALL if is_narrow else NORMAL
        inches = 0.47 * axes_inches(self.ax)[0] if is_narrow else 1.7
        names = [wrap_to_inches(truncated(axis), inches, size, True) for axis in self.weights.axes]
        if self.span < 1:
            self._remarks.append("Enlarged: the corners are at the weights given.")
            weights = map(self._weights_text, self._corner_weights)
            names = [f"{name}\n{text}" for name, text in zip(names, weights)]
        is_top = self.corner_xy[:, 1] > 0
        heights = np.array([1.25 * font_points(size) * (n.count("\n") + 1) + 7 for n in names])
        box = -0.05, 1.05, 0, self.corner_xy[:, 1].max()
        above, below = heights[is_top].max(), heights[~is_top].max() + drop
        self.scale = fit_panel(self.sheet, self.ax, box, above, below)
        for name, (x, y) in zip(names, self.corner_xy):
            dy, va = (6, "bottom") if y > 0 else (-7 - drop, "top")
            dx, ha = 0, "center"
            if is_narrow and x in (0, 1):  # these names then run inwards from their corners
                dx, ha = (6, "right") if x else (-6, "left")
            self.add_obstacle("corners", write(self.ax, name, (x, y), (dx, dy), size, va=va, ha=ha))

    def _name_ends(self) -> None:
        self.scale = fit_panel(self.sheet, self.ax, (-0.005, 1.005, 0, self.strip_height), 26, 1)
        first, second = map(truncated, self.weights.axes)
        if self.sheet.widths:  # names at the ends would leave little room for the strip
            set_label(self.ax.xaxis, f"Weight of {first}, against {second}")
        else:
            set_label(self.ax.xaxis, f"Weight of {first}")
            for name, x, ha, dx in (first, 1, "left", 7), (second, 0, "right", -7):
                at = x, self.strip_height / 2
                text = write(self.ax, wrap_to_columns(name, 16), at, (dx, 0), ha=ha)
                self.sheet.record("corners", text)
        ticks = np.linspace(0, 1, 5)
        weights = (float(self._corner_weights[1, 0]) + self.span * ticks) * float(self.weights.p1)
        set_ticks(self.ax.xaxis, ticks, [percent(weight, self._digits) for weight in weights])

    def _draw_ticks(self) -> None:
        """Draw a scale along each side of a triangle, one for each axis."""
        for axis, start in enumerate((1, 2, 0)):
            corner, foot, opposite = self.corner_xy[[axis, start, 3 - axis - start]]
            # A tick continues the line on which that weight is constant.
            outward = (foot - opposite) / np.linalg.norm(foot - opposite)
            for fraction in 0.2, 0.4, 0.6, 0.8:
                at = foot + fraction * (corner - foot)
                ends = np.transpose([at, at + 4 * outward / self.scale])
                self.ax.plot(*ends, color=INK, linewidth=0.6, clip_on=False)
                local = float(self._corner_weights[start, axis]) + fraction * self.span
                text = percent(local * self.weights.p1, self._digits)
                dx, dy = outward * (7 + 2.4 * len(text), 11)
                self.add_obstacle("ticks", write(self.ax, text, at, (dx, dy), TINY, text_color()))
        self._remarks.append("Ticks give the weight of the corner towards which they grow.")

    def mark(self, weights: Any) -> None:
        """Mark one vector of weights or a list of them. None marks any `current_weights`."""
        self.ax.apply_aspect()
        if weights is None:
            vectors = list(filter(None, [file_weights(self.weights)]))
        else:
            vectors = [self.weights.local(vector) for vector in _as_vectors(weights)]
        for local in vectors:
            at = self.xy(local)
            (dot,) = self.ax.plot(*at, "o", color=INK, mec="white", ms=7, zorder=7, clip_on=False)
            self.sheet.record("marks", dot)
            self.sheet.record("mark labels", self.write_beside(self._weights_text(local), at))

    def write_beside(self, text: str, at: Any) -> Annotation:
        """Label a point, on the first side of it that is in the panel and clear of other text."""
        size = self.sheet.name_size(self.ax)
        label = write(self.ax, text, at, (0, 0), size, bbox=WHITE_BOX)
        others = [t.get_window_extent().padded(6) for t in self.obstacles if isinstance(t, Text)]
        panel = self.ax.bbox.padded(12)
        aside = 36 * text_inches(text, size) + 7
        shifts = [(x, y) for y in (12, -12, 0, 24, -24, 36) for x in (0, aside, -aside) if x or y]
        for shift in [*shifts, shifts[0]]:  # if no side is free, it ends up on the first
            label.set_position(shift)
            box = label.get_window_extent()
            if panel.count_contains(box.corners()) == 4 and not box.count_overlaps(others):
                break
        self.obstacles.append(label)
        return label

    def finish(self, title: str, *sentences: str) -> None:
        """Set the title, and add the frame's own remarks and these sentences to the caption."""
        self.sheet.set_title(self.ax, title)
        self.sheet.add_caption(*self._remarks, *sentences)


def _as_vectors(weights: Any) -> list[Any]:
    """Return a list of weight vectors, given either one vector or several."""
    if hasattr(weights, "keys") or isinstance(weights, str) or not isinstance(weights, Iterable):
        return [weights]
    entries = list(weights)
    is_nested = all(isinstance(entry, Iterable) and not isinstance(entry, str) for entry in entries)
    return entries if is_nested else [entries]
