"""The type aliases that appear in the signatures of figures."""

from collections.abc import Sequence
from typing import Literal

from matplotlib.axes import Axes

__all__ = ["Coloring", "MatrixMeasure", "Panels"]

Coloring = Literal["leader", "region"] | None
"""Whether a map has a colour for each leader or each region. None decides by their number."""

MatrixMeasure = Literal["pairwise_frequencies", "pairwise_shares", "position_shares"]

Panels = Axes | Sequence[Axes] | None
"""One `Axes` for each panel, or None for a new figure."""
