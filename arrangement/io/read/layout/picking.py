"""The columns that the user means by a name, a part of one, a number or a letter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from arrangement.errors import unknown_name
from arrangement.io.read.keywords import Options
from arrangement.io.read.naming import folded, quoted, refusal
from arrangement.io.read.stages import Column
from arrangement.profile import Name, Profile
from arrangement.remedies import Message, Option
from arrangement.support.facade import internal_of
from arrangement.support.words import counted, letters, listed


def pick(
    columns: Sequence[Column], text: str, keyword: str, likely: Sequence[Column] = ()
) -> Column:
    """The one column that `text` means. A part of a name is first sought among the `likely`."""
    for matches in _matches(columns, text.strip(), likely):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise refusal(
                f"{quoted(text)} in ",
                Option(keyword),
                f" fits {described(matches)}. Give more of the name, or the letter.",
            )
    error = unknown_name("column", text, [column.name for column in columns])
    raise refusal(Option(keyword), f": {error}")


def _matches(
    columns: Sequence[Column], text: str, likely: Sequence[Column]
) -> Iterator[list[Column]]:
    """The columns that fit, in each sense from the surest down."""
    wanted = folded(text)
    yield [column for column in columns if column.name == text]
    yield [column for column in columns if folded(column.name) == wanted]
    yield [column for column in columns if str(column.number) == text]
    by_letter = [column for column in columns if letters(column.number) == text.upper()]
    if len(text) == 1:
        yield by_letter
        return
    if wanted:
        yield [column for column in likely if wanted in folded(column.name)]
        yield [column for column in columns if wanted in folded(column.name)]
        yield [column for column in columns if wanted in folded(column.heading)]
    yield by_letter


def pick_all(
    columns: Sequence[Column], texts: Iterable[str], keyword: str, likely: Sequence[Column] = ()
) -> list[Column]:
    parts = split_picks(texts, (column.name for column in columns))
    picked = [pick(columns, part, keyword, likely) for part in parts]
    if not picked:
        if keyword in ("criteria", "long"):
            raise refusal(Option(keyword), " is empty. Name the columns, or leave it out.")
    elif len(set(picked)) < len(picked) and keyword != "exclude":
        twice = next(column for k, column in enumerate(picked) if column in picked[:k])
        raise refusal(Option(keyword), f" picks {quoted(twice.name)} twice. Give it once.")
    return picked


def split_picks(texts: Iterable[str], names: Iterable[str]) -> list[str]:
    known = {folded(name).replace(", ", ",") for name in names}
    return [part for text in texts for part in _split(text, known)]


def _split(text: str, names: set[str]) -> Iterator[str]:
    """The text's parts between commas, except where a column's own name holds the comma."""
    parts = text.split(",")
    longest = 1 + max((name.count(",") for name in names), default=0)
    while parts:
        joined = (",".join(parts[:k]) for k in range(longest, 1, -1))
        first = next((j for j in joined if folded(j).replace(", ", ",") in names), parts[0])
        if first.strip():
            yield first
        del parts[: first.count(",") + 1]


def described(columns: Sequence[Column], most: int = 6) -> str:
    """Such as "B 'Country', D"."""
    return listed(
        [
            f"{letters(c.number)} {quoted(c.name)}" if c.heading else letters(c.number)
            for c in columns
        ],
        most,
    )


def note_skipped(
    columns: Sequence[Column], used: Iterable[Column | None], options: Options, notes: list[str]
) -> None:
    excluded = list(dict.fromkeys(pick_all(columns, options.exclude or (), "exclude")))
    if excluded:
        notes.append(f"Left out {counted(len(excluded), 'column')}: {described(excluded)}.")
    taken = {*used, *excluded}
    skipped = [c for c in columns if c not in taken and (c.heading or any(c.cells))]
    if skipped:
        notes.append(
            Message(
                f"Skipped {counted(len(skipped), 'column')}: {described(skipped)}; ",
                Option("criteria"),
                " picks them.",
            )
        )


def picked_criteria(columns: list[Column], options: Options, notes: list[str]) -> list[Column]:
    """The wanted ones among columns that are all criteria."""
    picked = pick_all(columns, options.criteria, "criteria") if options.criteria else columns
    picked = without_excluded(picked, columns, options)
    note_skipped(columns, picked, options, notes)
    return picked


def without_excluded(
    criteria: Sequence[Column], columns: Sequence[Column], options: Options
) -> list[Column]:
    excluded = pick_all(columns, options.exclude or (), "exclude")
    kept = [column for column in criteria if column not in excluded]
    if criteria and not kept:
        raise refusal(Option("exclude"), " leaves no criterion. Leave out fewer.")
    return kept


def handle(chosen: Iterable[Column], columns: Sequence[Column]) -> str:
    """The text that picks just these among the columns."""
    times = Counter(column.name for column in columns)
    return ",".join(c.name if times[c.name] == 1 else str(c.number) for c in chosen)


def find_criteria(profile: Profile, text: str, keyword: str) -> list[Name]:
    """The criteria that the text picks, by their names and by their columns in the file."""
    criteria = {
        Column(str(name), stated.column, (), str, stated.heading): name
        for name, stated in zip(profile.criteria, internal_of(profile).stated)
    }
    return [criteria[column] for column in pick_all(list(criteria), [text], keyword)]
