"""The map of one item's position, with its scale."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator

import arrangement as ar
from arrangement.profile import Name
from arrangement.support.exact import Array
from viz.canvas.areas import Areas
from viz.canvas.labels import Label
from viz.canvas.legends import color_bar, scale_box
from viz.canvas.panels.area_map import AreaMap
from viz.canvas.sheet import Sheet
from viz.canvas.text import captions, short_forms

_FEW_ITEMS = 12
"""Up to this many items, every item's heatmap has the same scale of colours."""

_MOST_LABELS = 40


class PositionMap:
    """An item's positions as areas: area 0 is the position `best`."""

    def __init__(self, cells: ar.Decomposition, item: Name):
        positions, count = cells.item_positions(item), len(cells.items)
        self.item = short_forms.name(item)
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

    def draw_map(
        self, sheet: Sheet, ax: Axes, marked: Any, right_angle: bool = False, ticks: bool = False
    ) -> None:
        shares = self.areas.shares
        largest = [k for k in np.argsort(-shares)[:_MOST_LABELS].tolist() if shares[k]]
        labels = [Label(k, str(self.best + k)) for k in largest]
        cells = self.areas.cells
        scope = captions.scope(cells, cells.weight_set)
        area_map = AreaMap(self.areas, labels, f"Position of {self.item}", scope)
        area_map.draw(sheet, ax, marked, right_angle, ticks)
        scale = Normalize(self.best - 0.5, self.worst + 0.5)
        shading = ScalarMappable(scale, ListedColormap(self.areas.colors / 255))
        box = scale_box(sheet, ax, len(cells.weight_set.axes))
        bar = color_bar(sheet, ax, shading, "Position (1 is best)", box)
        bar.set_ticks(self.ticks.tolist())
        bar.ax.invert_yaxis()
