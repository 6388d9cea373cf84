"""The sheet of panels on which a figure is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.text import Text

from viz.canvas.text.fonts import SMALL, points

Inches = tuple[float, float]
AnyArtist = TypeVar("AnyArtist", bound=Artist)

_NARROW = 4.5


class Sheet:
    """Some axes, and what a figure has drawn on them or has still to say below them.

    Attributes:
        rooms: For each panel, the inches across that it may take with its text. Without them, the
            figure grows to hold the text.
        is_own: Whether the axes were made for this figure, and so may change their size.
        sentences: The caption.
        legends_below: Those that wait for a place under the panels.
    """

    def __init__(self, axes: Sequence[Axes], rooms: Sequence[float] = (), is_own: bool = True):
        self.axes, self.rooms, self.is_own = tuple(axes), dict(zip(axes, rooms)), is_own
        self.artists: dict[str, list[Artist]] = {}
        self.sentences: list[str] = []
        self.legends_below: list[Legend] = []
        self.assumptions: dict[Axes, Text] = {}

    def keep(self, part: str, artist: AnyArtist) -> AnyArtist:
        self.artists.setdefault(part, []).append(artist)
        return artist

    def caption(self, *sentences: str) -> None:
        """Add to the caption. What two panels both say is said once."""
        self.sentences = list(dict.fromkeys(filter(None, [*self.sentences, *sentences])))

    def is_narrow(self, ax: Axes) -> bool:
        """Whether the panel has about one column of a journal."""
        return ax in self.rooms and self.rooms[ax] < _NARROW

    def name_room(self, ax: Axes, part: float, most: float = 3.2) -> float:
        """The inches for names beside a panel, which may take this part of its room."""
        return min(most, part * self.rooms[ax]) if self.rooms else most

    def set_height(self, ax: Axes, inches: float) -> None:
        if self.is_own:  # until it is laid out, the figure is one inch square
            ax.set_position((0, 0, size_of(ax)[0], inches))


def size_of(ax: Axes) -> Inches:
    width, height = ax.get_position(original=True).transformed(ax.figure.transSubfigure).size
    return width / ax.figure.dpi, height / ax.figure.dpi


def open_spines(ax: Axes, *kept: str) -> None:
    """Quiet axes: only these sides, in grey, and no grid."""
    for side, spine in ax.spines.items():
        spine.set(visible=side in kept, color="#999999", linewidth=0.7)
    ax.tick_params(color="#999999", labelsize=points(SMALL), length=3)
    ax.grid(False)
