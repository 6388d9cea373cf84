"""The sentences that say what was assumed of a table, and where that is likely to be wrong."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

from arrangement.profile.scores import ScoreTable
from arrangement.remedies import Message, Option
from arrangement.support.words import listed

_BURDEN = (
    r"(?<![a-z])(costs?|prices?|fees?|rent|tuition|expenses?|debt|preis|kosten|prix|precio"
    r"|harms?|risks?|adverse|side.effects?|toxicity|nausea|pain|bleed(s|ing)?|deaths?|mortality"
    r"|infections?|dropouts?|errors?|faults?|failures?|fouls|conceded|loss(es)?|noise|crime"
    r"|emissions?|pollution|time|duration|latency|delays?|wait(ing)?|commute)(?![a-z])"
)


def names_a_burden(criterion: Hashable) -> bool:
    """Return whether the name speaks of a cost, a harm or a time, of which less is usually best."""
    return bool(re.search(_BURDEN, str(criterion).casefold()))


def quoted_names(criteria: Sequence[Hashable]) -> str:
    """Return the first few names in quotes, and the number of the others."""
    return listed([repr(str(name)) for name in criteria])


def assumed_objectives(criteria: Sequence[Hashable]) -> list[str]:
    """Return the assumptions of a table in memory that was given no objectives."""
    assumed: list[str] = [
        Message(
            f"Assumed: higher is better for {quoted_names(criteria)}. ",
            Option("objectives", "max"),
            " confirms that, and a list of 'min' and 'max' changes it.",
        )
    ]
    if burdens := list(filter(names_a_burden, criteria)):
        assumed.append(Message(f"Check {quoted_names(burdens)}: lower is usually better there."))
    return assumed


def sole_winner_warning(table: ScoreTable, items: Sequence[Hashable]) -> list[str]:
    """Return a warning if one item is best on every criterion: the mark of a wrong direction."""
    scores = table.integers
    winners = (scores == scores.min(axis=0)).all(axis=1).nonzero()[0]
    if len(winners) != 1 or min(scores.shape) < 2:
        return []
    return [
        f"Check the directions: as read, {items[winners[0]]} is best on every criterion, and so "
        "wins at all weights."
    ]
