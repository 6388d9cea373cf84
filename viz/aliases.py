"""The aliases that appear in the figures' signatures. The classes there are in `viz` itself."""

from collections.abc import Sequence
from typing import Literal

from matplotlib.axes import Axes

__all__ = ["Coloring", "MatrixMeasure", "Panels"]

Coloring = Literal["leader", "region"] | None
"""What a map's colours follow. None chooses the leader past 36 regions."""

MatrixMeasure = Literal["pairwise_frequencies", "pairwise_shares", "position_shares"]

Panels = Axes | Sequence[Axes] | None
"""One `Axes` for each panel, or None for a new figure."""
