"""The sentences that say what was assumed of a table, and where that is likely to be wrong."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING

from arrangement.remedies import Message, Option
from arrangement.support.facade import internal_of
from arrangement.support.words import listed

if TYPE_CHECKING:
    from arrangement.profile.profile import Profile

_BURDEN = (
    r"(?<![a-z])(costs?|prices?|fees?|rent|tuition|expenses?|debt|preis|kosten|prix|precio"
    r"|harms?|risks?|adverse|side.effects?|toxicity|nausea|pain|bleed(s|ing)?|deaths?|mortality"
    r"|infections?|dropouts?|errors?|faults?|failures?|fouls|conceded|loss(es)?|noise|crime"
    r"|emissions?|pollution|time|duration|latency|delays?|wait(ing)?|commute)(?![a-z])"
)


def names_a_burden(criterion: Hashable) -> bool:
    """Return whether the name speaks of a cost, a harm or a time, of which less is usually best."""
    return bool(re.search(_BURDEN, str(criterion).casefold()))


def assumed_objectives(profile: Profile) -> tuple[str, ...]:
    """Return `Profile.assumptions` for a call of `from_ratings` that left out `objectives`."""
    readings = zip(profile.criteria, profile.readings)
    assumed = [name for name, reading in readings if reading.scaling != "function"]
    if not assumed:
        return ()
    sentences: list[str] = [
        Message(
            f"Assumed: higher is better for {listed([repr(name) for name in assumed])}. ",
            Option("objectives", "max"),
            " confirms that, and a list of 'min' and 'max' changes it.",
        )
    ]
    if burdens := [repr(name) for name in assumed if names_a_burden(name)]:
        warning = "for a cost, a harm or a time, lower is often better"
        sentences.append(f"Check {listed(burdens)}: {warning}.")
    return (*sentences, *sole_winner_warning(profile))


def sole_winner_warning(profile: Profile) -> list[str]:
    """Return a warning if one item is best on every criterion: the mark of a wrong direction."""
    scores = internal_of(profile).table.integers
    winners = (scores == scores.min(axis=0)).all(axis=1).nonzero()[0]
    if len(winners) != 1 or min(scores.shape) < 2:
        return []
    return [
        f"Check the directions: as read, {profile.items[winners[0]]} is best on every criterion, "
        "and so wins at all weights."
    ]
