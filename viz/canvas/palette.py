"""The colours that figures share."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

# Paul Tol's "muted" scheme, whose colours stay apart under the common kinds of colour blindness.
# The light ones come first, so that the largest regions are the calmest.
_SCHEME = "88CCEE DDCC77 44AA99 CC6677 999933 AA4499 117733 882255 332288"
PALETTE = np.frombuffer(bytes.fromhex(_SCHEME), np.uint8).reshape(-1, 3)

INK, MUTED = "#1a1a1a", "#555555"
GREY = 205, 205, 205
EXCLUDED = "#ececec"


def ink_on(color: Sequence[float]) -> str:
    """Black or white, whichever reads better on a colour whose parts run from 0 to 1."""
    luminance = sum(part**2.2 * weight for part, weight in zip(color, (0.2126, 0.7152, 0.0722)))
    return "black" if luminance > 0.2 else "white"
