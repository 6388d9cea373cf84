"""Draws of the uncertain values, from which the page estimates how sure the winner is."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

import arrangement as ar
from arrangement.analysis import UncertainValues, stated_score_draws
from arrangement.support.facade import internal_of
from viz.explorer.bundling import base64_text

MOST_DRAWS, FEWEST_DRAWS = 10_000, 400
MOST_VALUES = 600_000
"""Draws times items times criteria. They take 3.2 MB of the page."""

_LEFT_OUT = "The values are uncertain, but this page does not say how sure the winner is."


class PageUncertainty(NamedTuple):
    """The draws, if any; what the page says of them; and what only its author can act on."""

    data: dict[str, Any] | None = None
    reader_notes: tuple[str, ...] = ()
    author_notes: tuple[str, ...] = ()


def page_uncertainty(profile: ar.Profile) -> PageUncertainty:
    if not any(stated.uncertainty for stated in internal_of(profile).stated):
        return PageUncertainty()
    count = min(MOST_DRAWS, MOST_VALUES // (len(profile.items) * len(profile.criteria)))
    if count < FEWEST_DRAWS:
        cause = f"A page holds draws of up to {MOST_VALUES // FEWEST_DRAWS:,} values."
        return PageUncertainty(None, (_LEFT_OUT,), (cause,))
    try:
        draws = stated_score_draws(profile, count)
    except ar.ArrangementError as error:
        return PageUncertainty(None, (_LEFT_OUT,), (error.args[0],))
    if draws is None:
        return PageUncertainty()
    values = UncertainValues(profile)
    # A shift of a criterion changes no ranking, and leaves the short floats their digits.
    shifted = draws - np.median(draws, axis=(0, 1))
    assumed = "; ".join(f"{name}: {words}" for name, words in values.assumptions.items())
    data = {
        "count": count,
        "draws": base64_text(shifted.astype("<f4").tobytes()),
        "assumptions": f"Assumed for {assumed}.",
    }
    return PageUncertainty(data, (), values.notes)
