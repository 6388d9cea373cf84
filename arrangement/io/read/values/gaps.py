"""What becomes of empty cells: unranked items come last, and missing ratings need a decision."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from arrangement.errors import InputError
from arrangement.io.read.naming import named, quoted, refusal
from arrangement.io.read.values.numerals import Number
from arrangement.io.read.values.roles import Criterion
from arrangement.profile import Reading
from arrangement.remedies import Option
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
    columns, unranked, unrated = [], [], set()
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
            raise _missing_rating(criterion, items, gaps)
        else:
            unrated.update(gaps)
        columns.append(values)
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


def _missing_rating(criterion: Criterion, items: Sequence[str], gaps: list[int]) -> InputError:
    more = f" ({len(gaps) - 1:,} more in this column)" if len(gaps) > 1 else ""
    return refusal(
        f"{criterion.column.cell(gaps[0])}, so {quoted(items[gaps[0]])} has no rating"
        f"{more}. Fill it in, or give ",
        Option("missing", "drop"),
        " to leave such items out or ",
        Option("missing", "worst"),
        " to put them last. If the column holds ranks, give ",
        Option("ranks"),
        ".",
    )
