"""The explorer: one self-contained web page, on which weights are dragged and rankings follow."""

from viz.explorer.page import explore
from viz.page import Page

__all__ = ["Page", "explore"]
