"""Lists of games: a winner and a loser, or two sides with their scores."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, repeat
from typing import Any, NamedTuple

from arrangement.analysis import require_few_items
from arrangement.io.read.cells import is_gap
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.infer.orders import usual_spellings
from arrangement.io.read.layout import Layout
from arrangement.io.read.options import Picks, picks
from arrangement.io.read.pairwise.matrices import Wins
from arrangement.io.read.picking import Picker
from arrangement.io.read.tables import Column, Table, described
from arrangement.io.read.vocabulary import ID_HEADING, LOSER_HEADING, WINNER_HEADING, lazy_pattern
from arrangement.io.read.wording import folded, named, refusal, tidy
from arrangement.support.words import counted

SCORE_CELL = lazy_pattern(r"(\d{1,4}) ?[-–—:] ?(\d{1,4})(?: ?\(?[a-zA-Z. ]*\)?)?")
_OUTCOMES = {
    **dict.fromkeys(["w", "win", "won"], 1),
    **dict.fromkeys(["l", "loss", "lost"], -1),
    **dict.fromkeys(["d", "draw", "t", "tie", "½-½", "1/2-1/2", "0.5-0.5"], 0),
}
"""Results that are no score, from the first side's point of view."""

_SCORE_HEADING = lazy_pattern(r"score|goals|points|pts|runs|result|\bft([ha]g)?\b|final|\b[ha]g\b")
_NO_SCORE = lazy_pattern(
    r"round|week|matchday|day|game|match|attendance|time|kick.?off|ht.*|half.*"
    r"|season|year|date|start( time)?"
    r"|(.* |[wl])?(rank(ing)?|seed|odds|rating|elo|age)( ?[12ab])?"
)
_SIDE_HEADING = lazy_pattern(
    r"(home|away|visitor|white|black|opponent|team|player)( team| id| ?\d)?"
)
_VENUES = {"home": r"home|^(ft)?hg$", "away": r"away|visit|guest|^(ft)?ag$"}
TIMES_HEADING = lazy_pattern(r"counts?|times|n|freq(uency)?|weight|wins|votes|voters|ballots")


class GameColumns(NamedTuple):
    """The columns of a list of games.

    Attributes:
        sides: The two columns of names.
        scores: One column of cells such as 4-1 or W, or one for each side, or none.
        winner: The column that names the winner, if any does. It may be the first side.
    """

    sides: Sequence[Column]
    scores: Sequence[Column]
    winner: Column | None

    @property
    def has_margins(self) -> bool:
        """Whether there are scores, and not only a winner or results such as W and L."""
        words = (cell for column in self.scores for cell in column.sample if cell.isalpha())
        return bool(self.scores) and all(_lead(word) is None for word in words)


def picked_games(table: Table, given: Picks) -> GameColumns:
    """Return the columns that the user picks: two sides, and then up to two of scores."""
    picked = Picker(table.columns).several(picks(given), "games")
    if not 2 <= len(picked) <= 4:
        raise refusal("{games} takes WINNER,LOSER or the two sides and one or two of scores.")
    if len(picked) == 4 and picked[1].is_numeric and picked[2].is_text:  # side, score, side, score
        picked = [*picked[::2], *picked[1::2]]
    return GameColumns(picked[:2], picked[2:], None if picked[2:] else picked[0])


def find_games(table: Table, is_stated: bool) -> GameColumns | None:
    """Find the columns of games. `is_stated` says that the table is known to hold some."""
    columns = table.filled
    winner = next((c for c in columns if c.is_called(WINNER_HEADING)), None)
    loser = next((c for c in columns if c.is_called(LOSER_HEADING)), None)
    if winner and loser and (is_stated or winner.is_text or _are_numbered_teams(winner, loser)):
        sides: Sequence[Column] = winner, loser
    else:
        sides = _sides([column for column in columns[:100] if column is not winner], is_stated)
    if not sides:
        return None
    others = [column for column in columns if column not in sides]
    scores = _score_columns(others, sides)
    if winner and not loser and not set(winner.cells) & {*sides[0].cells, *sides[1].cells}:
        winner = None  # such as H, D and A
    is_sure = is_stated or winner or any(c.is_text or c.mentions(_SCORE_HEADING) for c in scores)
    names = {*sides[0].sample, *sides[1].sample}
    if not is_sure and any(c.is_text and c.part(names.__contains__) > 1 / 3 for c in others):
        return None  # a third column of the same names, as ballots have
    if winner or scores:
        return GameColumns(sides, scores, winner)
    if is_stated and not any(c.is_numeric or c.mentions(_SCORE_HEADING) for c in others):
        return GameColumns(sides, (), sides[0])
    if is_stated or max(side.distinct for side in sides) < len(table.rows):
        raise refusal(
            "{} look like the two sides of games, but no column clearly gives the result. Give "
            "{games} the sides and the scores, or the winner and the loser, from: {}.",
            described(sides),
            described(columns, 30),
        )
    return None


def _sides(columns: Sequence[Column], is_stated: bool) -> Sequence[Column]:
    """Return the two columns that name the sides, or none."""
    texts = [column for column in columns if column.is_text]
    if pairs := [pair for pair in combinations(texts, 2) if _are_opponents(*pair)]:
        return max(pairs, key=lambda pair: pair[0].distinct)
    headed = [column for column in columns if column.is_called(_SIDE_HEADING)]
    has_scores = any(column.mentions(_SCORE_HEADING) for column in columns)
    # Beside a column that names each row, "home" and "away" are more likely a team's goals.
    may_be_numbered = is_stated or (has_scores and all(column.has_repeats for column in texts[:1]))
    if len(headed) == 2 and may_be_numbered and _are_numbered_teams(*headed):
        return headed
    if not is_stated:
        return ()
    texts = [column for column in texts if not column.mentions(_SCORE_HEADING)]
    return texts if len(texts) == 2 else columns if len(columns) == 2 else ()


def _are_numbered_teams(first: Column, second: Column) -> bool:
    """Return whether two columns hold whole numbers, and never the same one within a row."""
    return all(x != y and (x + y).isdecimal() for x, y in zip(first.cells, second.cells))


def _are_opponents(first: Column, second: Column) -> bool:
    """Return whether two columns share their names, but never within a row."""
    a, b = set(first.cells), set(second.cells)
    differ = all(x != y or not x for x, y in zip(first.cells, second.cells))
    return differ and 2 * len(a & b) >= min(len(a), len(b)) > 0


def _score_columns(others: Sequence[Column], sides: Sequence[Column]) -> Sequence[Column]:
    others = [c for c in others if not c.is_called(_NO_SCORE)]
    both = [c for c in others if c.part(lambda cell: _lead(cell) is not None) > 1 / 2]
    single = [c for c in others if c.is_numeric and c not in both]
    single = [c for c in single if not c.is_called(ID_HEADING)]
    headed = [[c for c in own if c.mentions(_SCORE_HEADING)] for own in (both, single)]
    choices = [*headed, headed[0] or both, headed[1] or single]
    for found, count in zip(choices, (1, 2, 1, 2)):
        if len(found) == count:
            # "away goals" may stand before "home goals".
            first, second, score = map(_side_words, (*sides, found[0]))
            return found[::-1] if score & (second - first) else found
    return ()


def _side_words(column: Column) -> set[str]:
    """Return the words of a name such as AwayScore or score2, with "home" or "away" if meant."""
    name = folded(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", column.name))
    venues = (venue for venue, pattern in _VENUES.items() if re.search(pattern, name))
    return {*re.findall(r"\w+", name), *venues}


def game_wins(table: Table, games: GameColumns, margins: bool, layout: Layout) -> Wins:
    """Add up each item's wins over each other, or their margins. A draw counts for neither."""
    has_margins = games.has_margins
    if margins and not has_margins:
        raise refusal("{margins} needs scores, and the games have none. Leave it out.")
    sides = [list(map(tidy, side.cells)) for side in games.sides]
    usual = usual_spellings(zip(*sides), layout)
    index = {name: k for k, name in enumerate(dict.fromkeys(usual.values()))}
    require_few_items(len(index))
    used = (*games.sides, *games.scores)
    repeats = [c for c in table.filled if c.is_called(TIMES_HEADING) and c not in used]
    notations = Notations(table.columns, layout)
    times = notations.numbers(repeats[0]) if repeats else [1] * len(table.rows)
    wins = [[Fraction(0)] * len(index) for _ in index]
    leads, no_sides = [], []
    for row, (first, second, lead) in enumerate(zip(*sides, _leads(games, notations))):
        count = times[row]
        if not first or not second or usual[first] == usual[second] or count is None or count < 0:
            at = games.sides[0].where(row).partition(",")[0]
            raise refusal("{} is not a game of two sides. Correct it, or omit it with {rows}.", at)
        margin = abs(lead or 0) if margins else 1
        if games.winner and (lead != 0 or has_margins):  # level scores may hide a shoot-out
            winner = tidy(games.winner.cells[row]).casefold()
            lead = Fraction((winner == first.casefold()) - (winner == second.casefold()))
            if not lead and not is_gap(winner) and _lead(winner) != 0:
                no_sides.append(games.winner.cells[row])
        leads.append(lead)
        if lead:
            above, below = (first, second) if lead > 0 else (second, first)
            wins[index[usual[above]]][index[usual[below]]] += margin * Fraction(count)
    _note_rules(games, leads, repeats, margins, layout)
    if no_sides:
        names = named(dict.fromkeys(no_sides))
        layout.note("A winner that is neither side counts as a draw: {}.", names)
    return Wins(list(index), wins)


def _note_rules(
    games: GameColumns, leads: list[Any], repeats: list[Column], margins: bool, layout: Layout
) -> None:
    """Report how the games were counted. A lead of 0 is a draw, and one of None has no score."""
    draws, unplayed = leads.count(0), leads.count(None)
    decider = f"{described(games.scores)} is the result for the first"
    if games.winner:
        decider = f"{described([games.winner])} names the winner"
    elif games.has_margins:
        decider = f"the higher score in {described(games.scores)} wins"
    note = "Read {} between {}, where {}; {games} and {shape} change that."
    layout.note(note, counted(len(leads) - unplayed, "game"), described(games.sides), decider)
    if repeats:
        layout.note("Each row counts as often as {} says.", described(repeats[:1]))
    if margins:
        layout.note("A win counts its margin.")
    elif games.has_margins:
        layout.note("A win counts 1; {margins} counts its margin.", margins=True)
    if draws:
        layout.note("A draw counts for neither side: {} here.", counted(draws, "game"))
    if unplayed:
        layout.note("Skipped {} with no score.", counted(unplayed, "game"))


def _leads(games: GameColumns, notations: Notations) -> Iterator[Fraction | None]:
    """Yield each game's first score less its second, or None if it has no scores."""
    if len(games.scores) == 2:
        for first, second in zip(*map(notations.numbers, games.scores)):
            yield None if first is None or second is None else Fraction(first) - Fraction(second)
    elif games.scores:
        (column,) = games.scores
        for row, cell in enumerate(column.cells):
            lead = _lead(cell)
            if lead is None and not is_gap(cell):
                raise refusal(
                    "{}, which is not a score such as 4-1. Correct it, or omit it with {rows}.",
                    column.cell(row),
                )
            yield None if lead is None else Fraction(lead)
    else:
        yield from repeat(None)


def _lead(cell: str) -> int | None:
    """Return by how much the first side leads in a cell such as 4-1 or W, or None for any other."""
    match = SCORE_CELL.fullmatch(cell)
    return int(match[1]) - int(match[2]) if match else _OUTCOMES.get(cell.casefold())
