"""One pair's split and one item's heatmap."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator

import arrangement as ar
from arrangement.analysis import Source
from arrangement.profile import Name
from arrangement.support.exact import Array
from arrangement.weights import Within
from viz import wording
from viz.atlas import Atlas, draw_legend
from viz.colors import PALETTE
from viz.drawing import Drawing, Sheet
from viz.frames import map_size, require_axes
from viz.labels import Label
from viz.shapes import Areas
from viz.sources import inexact_regions, same_weights, ungrouped, weights_of
from viz.text import set_label, shortened

_FEW_ITEMS = 12
"""Up to this many items, every item's heatmap has the same scale of colours."""

_MOST_LABELS = 40
GREY = 205, 205, 205

SCALE_BOX = {2: (1.3, 0, 0.025, 1), 3: (0.92, 0.48, 0.03, 0.45), 4: (1.02, 0.2, 0.02, 0.6)}
"""Where a scale of colours stands beside a map of two, three or four criteria."""


def pair_map(
    source: Source,
    first: Name,
    second: Name,
    *,
    weights: Any = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """Where each of two items is the better, with both shares.

    It needs no decomposition. The other arguments are those of `triangle`.
    """
    allowed = weights_of(source, within, slice)
    require_axes(allowed, "A map", 2, 3, 4)
    profile = allowed.profile
    rows = [profile.index(first), profile.index(second)]
    if rows[0] == rows[1]:
        raise ar.InputError(f"Both items are {first!r}. Name two different items.")
    cells: ar.Decomposition | None = inexact_regions(source, False)
    if cells is None:
        names: dict[str, Any] = {"items": (first, second), "criteria": profile.criteria}
        values = [profile.values[row] for row in rows]
        pair = ar.Profile.from_ratings(values, "min", normalize="none", **names)
        cells = ar.decompose(pair, **same_weights(allowed))
    behind = np.sign(cells.item_positions(first) - cells.item_positions(second))
    areas = Areas(cells, behind + 1, np.array([PALETTE[0], GREY, PALETTE[1]], np.uint8))

    a, b = (shortened(item, 60) for item in (first, second))
    texts = {0: f"{a} > {b}", 2: f"{b} > {a}"} if behind.any() else {1: f"{a} = {b}"}
    labels = [Label(k, text, wording.percent(areas.shares[k])) for k, text in texts.items()]
    sheet = Sheet(ax, map_size(allowed))
    if Atlas(areas, labels, f"{a} against {b}").draw(sheet, sheet.axes[0], weights):
        draw_legend(sheet, sheet.axes[0], areas, labels)
    return sheet.finish()


def item_map(
    source: Source,
    item: Name,
    *,
    weights: Any = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """One item's position at all weights. Lighter is better.

    It needs no decomposition. The other arguments are those of `triangle`.
    """
    allowed, origin = weights_of(source, within, slice), ungrouped(source)
    require_axes(allowed, "A map", 2, 3, 4)
    cells: ar.Decomposition | None = inexact_regions(source, False)
    if getattr(origin, "kind", None) == "item" and origin.item == item:
        cells = origin
    elif cells is None:
        cells = ar.decompose_item(allowed.profile, item, **same_weights(allowed))
    sheet = Sheet(ax, map_size(allowed))
    Positions(cells, item).draw_map(sheet, sheet.axes[0], weights)
    return sheet.finish()


class Positions:
    """An item's positions as areas: area 0 is the position `best`."""

    def __init__(self, cells: ar.Decomposition, item: Name):
        positions, count = cells.item_positions(item), len(cells.items)
        self.item = wording.name(item)
        few = count <= _FEW_ITEMS
        self.best, self.worst = (1, count) if few else (int(positions.min()), int(positions.max()))
        shades = np.linspace(0.03, 0.95, self.worst - self.best + 1)
        colors = colormaps["YlGnBu"](shades, bytes=True)[:, :3]
        self.areas = Areas(cells, positions - self.best, colors)

    @property
    def ticks(self) -> Array:
        steps = _FEW_ITEMS if self.worst - self.best < _FEW_ITEMS else 7
        ticks = MaxNLocator(steps, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
        found = np.array(ticks.tick_values(self.best - 0.5, self.worst + 0.5))
        return found[(found >= self.best) & (found <= self.worst)]

    def draw_map(self, sheet: Sheet, ax: Axes, marked: Any, right_angle: bool = False) -> None:
        shares = self.areas.shares
        largest = [k for k in np.argsort(-shares)[:_MOST_LABELS].tolist() if shares[k]]
        labels = [Label(k, str(self.best + k)) for k in largest]
        Atlas(self.areas, labels, f"Position of {self.item}").draw(sheet, ax, marked, right_angle)
        scale = Normalize(self.best - 0.5, self.worst + 0.5)
        shading = ScalarMappable(scale, ListedColormap(self.areas.colors / 255))
        bar = color_bar(
            sheet,
            ax,
            shading,
            "Position (1 is best)",
            SCALE_BOX[len(self.areas.cells.weight_set.axes)],
        )
        bar.set_ticks(self.ticks.tolist())
        bar.ax.invert_yaxis()


def color_bar(sheet: Sheet, ax: Axes, shading: ScalarMappable, label: str, box: Any) -> Colorbar:
    bar = Colorbar(sheet.keep("scale", ax.inset_axes(box)), shading)
    bar.outline.set(linewidth=0.5, edgecolor="#999999")
    bar.ax.tick_params(labelsize=8, length=2, color="#999999")
    set_label(bar.ax.yaxis, [label], 30)
    return bar
