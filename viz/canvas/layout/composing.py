"""From what a figure draws to a finished `Drawing`."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence

from matplotlib.text import Text

import arrangement as ar
from arrangement.support.picture_options import check_width
from viz.aliases import Panels
from viz.canvas.layout.given_axes import draw_on_given_axes
from viz.canvas.layout.new_figure import draw_on_new_figure
from viz.canvas.sheet import Inches, Sheet
from viz.canvas.text.annotating import write_assumptions
from viz.canvas.text.fonts import NO_GLYPH
from viz.drawing import Drawing
from viz.showing import offer_to_notebook


def compose(
    draw: Callable[[Sheet], object],
    sizes: Sequence[Inches],
    profiles: Sequence[ar.Profile | None],
    ax: Panels,
    width: float | None,
    title: str | None,
) -> Drawing:
    """Draw panels that would like these sizes. `draw` is called again if they prove too large."""
    check_width(width)

    def draw_with_assumptions(sheet: Sheet) -> None:
        draw(sheet)
        for panel, profile in zip(sheet.axes, profiles):
            if profile is not None and profile.assumptions:
                write_assumptions(sheet, panel, profile.assumptions)

    if ax is None:
        sheet = draw_on_new_figure(draw_with_assumptions, sizes, width, title)
    elif width is None:
        sheet = draw_on_given_axes(draw_with_assumptions, len(sizes), ax, title)
    else:
        raise ar.InputError("Your axes have a width already. Give either ax= or width=.")
    figure = sheet.axes[0].figure.figure  # through a subfigure, if there is one
    if any(NO_GLYPH in text.get_text() for text in figure.findobj(Text)):
        warnings.warn(
            "No installed font has some characters of the names. Install one that does, "
            "such as Noto Sans.",
            stacklevel=3,
        )
    if ax is None:
        offer_to_notebook(figure)
    return Drawing(figure, sheet.axes, sheet.artists)
