"""Ballots: each voter gives one vote to the better of every two candidates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import filterfalse

import numpy as np

from arrangement.analysis import require_few_items
from arrangement.io.read.cells import Number, is_gap, is_ranking_text
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.infer.orders import Order, usual_spellings
from arrangement.io.read.layout import Layout
from arrangement.io.read.pairwise.games import TIMES_HEADING
from arrangement.io.read.pairwise.matrices import Wins
from arrangement.io.read.tables import Column, Table, described
from arrangement.io.read.vocabulary import ID_HEADING, INDEX_HEADING, lazy_pattern
from arrangement.io.read.wording import folded, quoted, refusal, tidy
from arrangement.support.words import counted

_VOTER_HEADING = lazy_pattern(r"(voter|ballot|respondent|judge|rater|member)( ?(id|no\.?|name))?")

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


def voter_rows(table: Table, is_stated: bool, layout: Layout) -> Wins | None:
    """Read a voter from each row, if the table holds that or `is_stated` to.

    A row either gives each column's candidate a position, or lists names from the best down.
    """
    columns = table.filled
    is_headed = any(column.is_called(_VOTER_HEADING) for column in columns)
    counts = [c for c in columns if c.is_called(TIMES_HEADING) and c.is_numeric][:1]
    columns = [c for c in columns if c not in counts and not _labels_voters(c, columns)]
    numeric = [column for column in columns if column.is_numeric]
    chosen = numeric if len(numeric) > 1 else [c for c in columns if c.is_text]
    rows = list(zip(*(column.cells for column in chosen)))
    if len(chosen) < 2 or not (is_stated or _look_like_ballots(chosen, rows[:400], is_headed)):
        return None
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
        usual = usual_spellings((map(tidy, filterfalse(is_gap, row)) for row in rows), layout)
        items = list(dict.fromkeys(usual.values()))
        orders = (_by_name(row, usual, chosen[0].where(k)) for k, row in enumerate(rows))
        layout.note("Each row is a ballot, with the best name first; {shape} changes that.")
    for row, (count, order) in enumerate(zip(voters, orders)):
        if count is None or count % 1 or not 0 <= count < 10**9:
            raise refusal("{}. Give a whole number of voters.", counts[0].cell(row))
        ballots[order] += int(count)
    return ballot_wins(items, ((count, order) for order, count in ballots.items()), layout)


def _labels_voters(column: Column, columns: Sequence[Column]) -> bool:
    if column.is_called(_VOTER_HEADING) or (column.heading and column.is_called(ID_HEADING)):
        return True
    if column is not columns[0] or column.has_repeats:
        return False
    is_index = INDEX_HEADING.fullmatch(folded(column.heading)) and columns[-1].heading
    return bool(is_index) or (column.is_text and set(column.cells).isdisjoint(columns[-1].cells))


def _look_like_ballots(
    columns: Sequence[Column], rows: Sequence[Sequence[str]], is_headed: bool
) -> bool:
    """Return whether each row is a ranking, and the columns are not, unless rows are voters."""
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
    names = [usual[tidy(cell)] for cell in row if not is_gap(cell)]
    if twice := [name for name in names if names.count(name) > 1]:
        at = where.partition(",")[0]
        raise refusal("{} lists {} twice. Correct the ballot.", at, quoted(twice[0]))
    return tuple((name,) for name in names)
