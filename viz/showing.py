"""Getting a figure onto the screen, once. Only this module touches pyplot."""

from __future__ import annotations

import sys
from typing import Any

import matplotlib
from matplotlib.figure import Figure

SCREEN_DPI = 110


def offer_to_notebook(figure: Figure) -> None:
    """A notebook shows pyplot's open figures at `plt.show()`, or else when the cell ends."""
    if _is_inline():
        _hand_to_pyplot(figure)


def withdraw_from_notebook(figure: Figure) -> None:
    """The figure is being shown some other way, so the end of the cell must not repeat it."""
    if _is_inline():
        from matplotlib import pyplot

        pyplot.close(figure)


def show_figure(figure: Figure) -> None:
    from matplotlib import pyplot

    if _is_inline():
        pyplot.close(figure)
        sys.modules["IPython.display"].display(figure)
        return
    if not (figure.canvas.manager and pyplot.fignum_exists(figure.canvas.manager.num)):
        _hand_to_pyplot(figure)
    pyplot.show()


def _is_inline() -> bool:
    return "ipykernel" in sys.modules and "inline" in matplotlib.get_backend()


def _hand_to_pyplot(figure: Figure) -> None:
    from matplotlib import pyplot

    figure.set_dpi(SCREEN_DPI)
    # Pyplot manages only what it has made, so it is told that this is how to make a figure.
    maker: Any = lambda *_, **__: figure  # noqa: E731
    pyplot.figure(FigureClass=maker)
