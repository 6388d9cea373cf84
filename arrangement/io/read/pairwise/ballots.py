"""Ballots: each voter gives one vote to the better of every two candidates."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, filterfalse, pairwise

import numpy as np

from arrangement.analysis import require_few_items
from arrangement.io.read.cells import Number, is_gap, is_ranking_text
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.infer.orders import Order, marked_tie, usual_spellings
from arrangement.io.read.layout import Layout
from arrangement.io.read.pairwise.games import TIMES_HEADING
from arrangement.io.read.pairwise.matrices import Wins
from arrangement.io.read.tables import MAX_COLUMNS, Column, Table, described
from arrangement.io.read.vocabulary import ID_HEADING, INDEX_HEADING, lazy_pattern
from arrangement.io.read.wording import cited, folded, named, refusal, tidy
from arrangement.support.words import counted

_VOTER_HEADING = lazy_pattern(r"(voter|ballot|respondent|judge|rater|member)( ?(id|no\.?|name))?")
_REMARK_HEADING = lazy_pattern(
    r"\b(comments?|notes?|remarks?|feedback|reasons?|timestamp|e-?mail)\b"
)
_NO_VOTE = lazy_pattern(
    r"(?i:(under|over)[- ]?voted?|skipped|abstain(ed)?|spoil(ed|t)|no (vote|choice|preference))"
    r"|\(?blank\)?|BLANK"  # Blank is a surname
)

_ORDINALS = "first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth"
_POSITION_WORDS = {
    **{word: position for position, word in enumerate(_ORDINALS.split("|"), 1)},
    **dict.fromkeys(["best", "top", "most"], 1),
    **dict.fromkeys(["worst", "last", "least"], MAX_COLUMNS),
}
_CHOICE = r"(?:choice|pref(?:erence|erred)?|rank|place|position|pick|wahl)"
_POSITION_HEADINGS = [
    lazy_pattern(rf"\b(\d+)(?:st|nd|rd|th|\.)(?: ?{_CHOICE}|\W*$)"),
    lazy_pattern(rf"\b({'|'.join(_POSITION_WORDS)})(?: ?{_CHOICE}|\W*$)"),
    lazy_pattern(rf"(?:{_CHOICE}[ .#-]*|^#)(\d+)\b"),
]
_SURE_POSITION = lazy_pattern(rf"(\d+(st|nd|rd|th)|{_ORDINALS})( {_CHOICE})?|rank ?\d\d?")
"""Unlike "Choice 2", these name no candidate."""

Ballot = tuple[tuple[str, ...], ...]
"""Groups of tied candidates, best first."""


def ballot_wins(items: list[str], ballots: Iterable[tuple[int, Order]], layout: Layout) -> Wins:
    """Add up the orders, each given by some number of voters."""
    require_few_items(len(items))
    index = {item: k for k, item in enumerate(items)}
    wins, voters = np.zeros((len(items), len(items)), np.int64), 0
    for count, order in ballots:
        positions = np.full(len(items), len(items))
        for position, tied in enumerate(order):
            positions[[index[item] for item in tied]] = position
        wins += count * (positions[:, None] < positions)
        voters += count
    layout.note(
        "This is the Kemeny consensus of {}: each has one vote on each pair, and the candidates "
        "that a ballot leaves out tie last.",
        counted(voters, "voter"),
    )
    return Wins(items, wins.tolist())


def voter_row_wins(table: Table, is_stated: bool, layout: Layout) -> Wins | None:
    """Add up a table with a ballot in each row. Return None if it does not look like one.

    A row either gives each column's candidate a position, or lists names from the best down.
    `is_stated` says that the user has called the rows ballots.
    """
    no_votes = {x for c in table.filled for x in set(c.cells) if _NO_VOTE.fullmatch(x)}
    columns = [_plain_votes(column, no_votes) for column in table.filled]
    is_headed = any(column.is_called(_VOTER_HEADING) for column in columns)
    counts = [c for c in columns if c.is_called(TIMES_HEADING) and c.is_numeric][:1]
    columns = [c for c in columns if c not in counts and not _labels_voters(c, columns)]
    numeric = [column for column in columns if column.is_numeric]
    texts = [c for c in columns if c.is_text or (c.sample and c.is_called(_SURE_POSITION))]
    remarks = [column for column in texts if _signs_of_remarks(column, texts) > 1]
    names = [column for column in texts if column not in remarks]
    chosen = numeric if len(numeric) > 1 and sum(map(bool, map(_position, names))) < 2 else names
    rows = list(zip(*(column.cells for column in chosen)))
    if len(chosen) < 2 or not (is_stated or _look_like_ballots(chosen, rows[:400], is_headed)):
        return None
    if no_votes:
        layout.note("These count as empty cells, not as candidates: {}.", named(sorted(no_votes)))
    if skipped := [column for column in columns if column not in chosen and column.sample]:
        layout.note("Skipped {}: {}.", counted(len(skipped), "column"), described(skipped))
    voters: Sequence[Number | None] = [1] * len(rows)
    notations = Notations(table.columns, layout)
    if counts:
        voters = notations.numbers(counts[0])
        layout.note("Each row counts as many voters as {} says.", described(counts))
    ballots: Counter[Ballot] = Counter()
    if chosen is numeric:
        items = [column.name for column in chosen]
        positions = list(zip(*map(notations.numbers, chosen)))
        if any(0 in row for row in positions):
            raise refusal(
                "Some ballots have a 0. Count positions from 1, and leave an unranked candidate's "
                "cell empty. For approvals or scores, give {shape:transposed} and {higher:all}."
            )
        orders = (_by_position(items, row) for row in positions)
        layout.note("Each row is a ballot, where the lowest number is best; {shape} changes that.")
    else:
        if doubtful := [column for column in names if _signs_of_remarks(column, names)]:
            layout.note("{} is read as candidates. Remove it if it is not.", described(doubtful))
        rows = list(zip(*(column.cells for column in _best_first(names, layout))))
        usual = usual_spellings((chain(*_groups(row)) for row in dict.fromkeys(rows)), layout)
        items = list(dict.fromkeys(usual.values()))
        orders = (_by_name(row, usual, chosen[0].where(k)) for k, row in enumerate(rows))
        layout.note("Each row is a ballot, with the best name first; {shape} changes that.")
    for row, (count, order) in enumerate(zip(voters, orders)):
        if count is None or count % 1 or not 0 <= count < 10**9:
            raise refusal("{}. Give a whole number of voters.", counts[0].cell(row))
        ballots[order] += int(count)
    return ballot_wins(items, ((count, order) for order, count in ballots.items()), layout)


def _plain_votes(column: Column, no_votes: set[str]) -> Column:
    """Empty the cells that are no votes, and write positions such as "2nd choice" as numbers."""
    changes = dict.fromkeys(no_votes, "")
    votes = list(filterfalse(is_gap, set(column.cells) - no_votes))
    if all(_SURE_POSITION.fullmatch(folded(cell)) for cell in votes):
        changes |= {cell: str(_position_in(cell)) for cell in votes}
    return replace(column, cells=[changes.get(cell, cell) for cell in column.cells])


def _labels_voters(column: Column, columns: Sequence[Column]) -> bool:
    if column.is_called(_VOTER_HEADING) or (column.heading and column.is_called(ID_HEADING)):
        return True
    if column is not columns[0] or column.has_repeats or _position(column):
        return False
    is_index = INDEX_HEADING.fullmatch(folded(column.heading)) and columns[-1].heading
    return bool(is_index) or (column.is_text and _shares_no_name(column, columns))


def _shares_no_name(column: Column, columns: Sequence[Column]) -> bool:
    names = set(map(folded, filterfalse(is_gap, set(column.cells))))
    return all(names.isdisjoint(map(folded, set(c.cells))) for c in columns if c is not column)


def _position(column: Column) -> int:
    return _position_in(column.heading)


def _position_in(text: str) -> int:
    """Return the position that a text such as "2nd choice" or "Rank 2" gives, or 0."""
    for heading in _POSITION_HEADINGS:
        if match := heading.search(folded(text)):
            return _POSITION_WORDS.get(match[1]) or int(match[1])
    return 0


def _signs_of_remarks(column: Column, columns: Sequence[Column]) -> int:
    """Count the signs that a column of text lists no candidates."""
    if _position(column):
        return 0
    is_unanimous = column is columns[0] and column.distinct == 1
    is_apart = not is_unanimous and _shares_no_name(column, columns)
    return is_apart + column.mentions(_REMARK_HEADING) + ({1, 2} <= set(map(_position, columns)))


def _best_first(columns: list[Column], layout: Layout) -> list[Column]:
    """Put the columns in the order that their headings give, or else leave them as they are."""
    # The 3 of "Q1_3" may be the third place or three points, so it can only raise the doubt.
    endings = (re.search(r"\d{0,9}$", column.heading) for column in columns)
    numbers = [_position(c) or (end and int(end[0] or 0)) for c, end in zip(columns, endings)]
    if all(a < b for a, b in pairwise(filter(None, numbers))):
        return columns
    if len(set(map(_position, columns)) - {0}) < len(columns):
        raise refusal(
            "The headings leave the order of the choices in doubt: {}. Head them 1st, 2nd and so "
            "on, and remove any others.",
            described(columns),
        )
    ordered = sorted(columns, key=_position)
    layout.note("The headings put the choices in this order: {}.", described(ordered))
    return ordered


def _look_like_ballots(
    columns: Sequence[Column], rows: Sequence[Sequence[str]], is_headed: bool
) -> bool:
    """Return whether each row is a ranking. With no heading for voters, the columns must not be."""
    if columns[0].is_numeric:
        rows_rank = all(is_ranking_text(row) or all(map(is_gap, row)) for row in rows)
        columns_rank = all(is_ranking_text(column.cells) for column in columns)
    else:
        lists = [list(filterfalse(is_gap, row)) for row in rows]
        is_shared = not set(columns[0].sample).isdisjoint(columns[1].sample)
        rows_rank = is_shared and all(len(set(names)) == len(names) for names in lists)
        columns_rank = all(len(set(column.sample)) == len(column.sample) for column in columns)
    return rows_rank and (is_headed or (not columns_rank and len(columns) > 2))


def _by_position(items: Sequence[str], positions: Sequence[Number | None]) -> Ballot:
    levels = sorted({position for position in positions if position is not None})
    return tuple(tuple(x for x, own in zip(items, positions) if own == level) for level in levels)


def _by_name(row: Sequence[str], usual: Mapping[str, str], where: str) -> Ballot:
    ballot = tuple(tuple(usual[name] for name in tied) for tied in _groups(row))
    names = list(chain(*ballot))
    if twice := [name for name in names if names.count(name) > 1]:
        at = where.partition(",")[0]
        raise refusal("{} lists {} twice. Correct the ballot.", at, cited(twice[0]))
    return ballot


def _groups(row: Sequence[str]) -> list[list[str]]:
    return [marked_tie(tidy(cell)) for cell in row if not is_gap(cell)]
