"""A utility curve beside its curved map."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import require_decomposition
from arrangement.remedies import Call, Message
from arrangement.weights import Utility
from viz.aliases import Coloring, Panels
from viz.canvas.layout.composing import compose
from viz.canvas.palette import MUTED
from viz.canvas.panels.area_map import LISTED
from viz.canvas.sheet import Sheet, open_spines, size_of
from viz.canvas.simplex import map_size
from viz.canvas.text import short_forms
from viz.canvas.text.annotating import set_label, set_title
from viz.canvas.text.fonts import SMALL, points
from viz.drawing import Drawing
from viz.figures.colormap import colormap_panel
from viz.result_traits import curve_of


def utility(
    d: ar.Decomposition,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = LISTED,
    color_by: Coloring = None,
    ticks: bool = False,
    width: float | None = None,
    title: str | None = None,
    ax: Panels = None,
) -> Drawing:
    """A nonlinear result's utility curve, beside its map.

    Args:
        d: A result of `decompose_nonlinear`, or groups of its regions.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions.
        ticks: Mark the weights along the sides of the triangle.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels, whose artists include the "curve" and the "regions".

    Raises:
        InputError: If `d` is no decomposition, or an option cannot be used.
        UnsupportedError: If `d` has no utility, or is an estimate.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose_nonlinear([[1, 1, 2], [2, 3, 3], [3, 2, 4]], {2: ar.sigmoid()})
        >>> viz.utility(d).axes[0].get_title()
        'Utility of 2'
    """
    curve = curve_of(require_decomposition(d))
    if curve is None:
        raise ar.UnsupportedError(
            Message(
                "This result has no single utility curve. Give one positive, nondecreasing utility "
                "to one of three unconstrained criteria, with ",
                Call("decompose_nonlinear"),
                ".",
            )
        )
    draw_map = colormap_panel(d, weights, count, color_by, ticks)

    def draw(sheet: Sheet) -> None:
        _draw_curve(sheet, sheet.axes[0], Utility(curve.utility, curve.criterion))
        draw_map(sheet, sheet.axes[1])

    return compose(draw, [(3.0, 3.0), map_size(d.weight_set)], [None, d.profile], ax, width, title)


def _draw_curve(sheet: Sheet, ax: Axes, function: Utility) -> None:
    if sheet.rooms:
        sheet.set_height(ax, 0.75 * size_of(ax)[0])
    given = np.linspace(0, 1, 401)
    counted = function(given)
    ax.plot([0, 1], [0, 1], ":", color=MUTED, linewidth=1, label="linear")
    (line,) = ax.plot(given, counted, color="#332288", linewidth=2, label="utility", clip_on=False)
    sheet.keep("curve", line)
    ax.set(xlim=(0, 1), ylim=(0, max(1, counted.max())))
    ax.legend(frameon=False, fontsize=points(SMALL), loc="upper left")
    open_spines(ax, "left", "bottom")
    set_title(sheet, ax, f"Utility of {short_forms.name(function.criterion)}")
    set_label(ax.xaxis, "Weight")
    set_label(ax.yaxis, "What the weight counts for")
