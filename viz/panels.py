"""Figures of two panels: a map beside its bar chart, or beside its utility."""

from __future__ import annotations

from typing import Any

import numpy as np

import arrangement as ar
from arrangement.regions import require_decomposition
from arrangement.weights import Utility
from viz import wording
from viz.atlas import LISTED, region_atlas
from viz.bars import POSITION_BARS, bar_chart, bars_size, draw_bars, draw_position_bars
from viz.drawing import Drawing, Panels, Sheet, open_spines
from viz.frames import map_size, require_axes
from viz.heatmaps import Positions
from viz.maps import draw_colormap
from viz.sources import ungrouped
from viz.text import MUTED, SMALL, set_label, set_title


def overview(d: Any, *, weights: Any = None, count: int = LISTED, ax: Panels = None) -> Drawing:
    """The rank colormap beside its bar chart. The arguments are those of `colormap`.

    Five or more criteria have no map, and nor has an estimate of four: they get the bars alone.
    """
    allowed = require_decomposition(d).weight_set
    if len(allowed.axes) > 4 - d.is_estimate:
        if weights is not None:
            require_axes(allowed, "Marking weights", 2, 3)
        return bar_chart(d, count=count, ax=ax)  # type: ignore[arg-type]
    if d.kind == "item":
        sheet, positions = Sheet(ax, map_size(allowed), POSITION_BARS), Positions(d, d.item)
        positions.draw_map(sheet, sheet.axes[0], weights)
        draw_position_bars(sheet, sheet.axes[1], positions, [])
    else:
        atlas = region_atlas(d, count)
        sheet = Sheet(ax, map_size(allowed), bars_size(atlas))
        atlas.draw(sheet, sheet.axes[0], weights)
        title = "Largest regions" if len(d) > count else "All regions"
        draw_bars(sheet, sheet.axes[1], d, atlas, title + " seen" * d.is_estimate, [])
    return sheet.finish()


def utility(d: Any, *, weights: Any = None, count: int = LISTED, ax: Panels = None) -> Drawing:
    """A nonlinear result's utility curve, beside its map. The arguments are those of `colormap`."""
    origin = ungrouped(require_decomposition(d))
    if origin.kind != "nonlinear":
        raise ar.UnsupportedError(
            "This result has no single utility curve. Give one positive, nondecreasing utility to "
            "one of three unconstrained criteria, with decompose_nonlinear() (--utility NAME)."
        )
    sheet = Sheet(ax, (3.0, 3.0), map_size(d.weight_set))
    curve, given = sheet.axes[0], np.linspace(0, 1, 401)
    counted = Utility(origin.utility, origin.criterion)(given)
    curve.plot([0, 1], [0, 1], ":", color=MUTED, linewidth=1, label="linear")
    line = curve.plot(given, counted, color="#332288", linewidth=2, label="utility", clip_on=False)
    sheet.keep("curve", line[0])
    curve.set(xlim=(0, 1), ylim=(0, max(1, counted.max())))
    curve.legend(frameon=False, fontsize=SMALL, loc="upper left")
    open_spines(curve, "left", "bottom")
    set_title(curve, f"Utility of {wording.name(origin.criterion)}", 36)
    set_label(curve.xaxis, ["Weight"])
    set_label(curve.yaxis, ["What the weight counts for"])
    draw_colormap(sheet, sheet.axes[1], d, weights, count)
    return sheet.finish()
