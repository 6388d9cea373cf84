"""What becomes of empty cells: unranked items come last, and missing ratings need a decision."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.naming import named, quoted, refusal
from arrangement.io.read.stages import Column
from arrangement.io.read.values.numerals import Number
from arrangement.io.read.values.roles import Criterion
from arrangement.profile import Reading
from arrangement.remedies import Message, Option
from arrangement.support.words import counted, listed

_MOST_NOTES = 6


def filled_columns(
    items: Sequence[str],
    criteria: Sequence[Criterion],
    readings: Sequence[Reading],
    missing: str,
    notes: list[str],
) -> list[list[Number | None]]:
    """The columns with unranked items placed. A missing rating stays None, for the profile."""
    columns, unranked, lacking, unrated = [], [], [], set()
    for criterion, reading in zip(criteria, readings):
        values = criterion.numbers.values
        gaps = [k for k, value in enumerate(values) if value is None]
        if gaps and reading.kind == "rank":
            last = _place_after(criterion)
            values = [last if value is None else value for value in values]
            unranked.append(
                f"{quoted(criterion.column.name)} leaves {counted(len(gaps), 'item')} unranked, "
                f"at {last}: {named((items[k] for k in gaps), 3)}."
            )
        elif gaps and missing == "error":
            lacking.append((criterion.column, gaps))
        else:
            unrated.update(gaps)
        columns.append(values)
    if lacking:
        raise _missing_ratings(lacking, items)
    if missing == "drop" and unranked and all(reading.kind == "rank" for reading in readings):
        raise refusal(
            Option("missing", "drop"),
            " applies to ratings, and a gap among ranks means unranked. To drop those "
            "items, read the ranks as ratings: ",
            Option("lower", "all"),
            ".",
        )
    notes.extend(unranked[:_MOST_NOTES])
    if len(unranked) > _MOST_NOTES:
        notes.append(f"{len(unranked) - _MOST_NOTES:,} more criteria leave items unranked.")
    if unrated:
        fate = "Dropped" if missing == "drop" else "Gave the criterion's worst value to"
        names = listed([quoted(items[k]) for k in sorted(unrated)])
        notes.append(f"{fate} {counted(len(unrated), 'item')} with a missing rating: {names}.")
    return columns


def _place_after(criterion: Criterion) -> Number:
    """k + 1 for a list of k, which rows that are left out or dropped do not shorten."""
    values = [value for value in criterion.numbers.values if value is not None]
    ranking = criterion.whole_ranking or values
    return Fraction(max([len(ranking), *ranking, *values])) + 1


def _missing_ratings(lacking: list[tuple[Column, list[int]]], items: Sequence[str]) -> Doubt:
    column, gaps = max(lacking, key=lambda pair: len(pair[1]))
    incomplete = {index for _, own in lacking for index in own}
    more = f", nor have {len(incomplete) - 1:,} more" if len(incomplete) > 1 else ""
    problem = (
        f"{column.cell(gaps[0])}, so {quoted(items[gaps[0]])} has no rating{more}. Fill it in, "
    )
    if 2 * len(gaps) > len(items) > 2:
        leave_out = Option("exclude", column.name)
        others = Message(". See also ", Option("missing"), ", and ", Option("ranks"), " for ranks.")
        return Doubt(problem, "or give ", leave_out, others, exclude=column.name)
    can_drop = len(items) - len(incomplete) > 1
    drop = Message(Option("missing", "drop"), " to leave such items out or ") if can_drop else ""
    return Doubt(
        problem,
        "or give ",
        drop,
        Option("missing", "worst"),
        " to put them last. If the column holds ranks, give ",
        Option("ranks"),
        ".",
        missing="drop" if can_drop else "worst",
    )
