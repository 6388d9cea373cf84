"""Scores as people read them, which run the way the criteria do."""

from __future__ import annotations

from collections.abc import Sequence

from arrangement.profile.columns import Reading

FROM_0_TO_1 = "minmax", "max", "fixed", "function"
"""The scalings whose scores run so."""


def score_direction(readings: Sequence[Reading]) -> tuple[int, list[int]]:
    """A sign and `best`, such that the score to show is `sign * (weights @ best - score)`.

    The sign is -1, and lower stays better, unless higher is better on some scale.
    """
    is_lower = all(
        r.scaling == "rank" or (r.direction == "min" and r.scaling != "function") for r in readings
    )
    return -1 if is_lower else 1, [int(not is_lower and r.scaling in FROM_0_TO_1) for r in readings]
