"""How each criterion's cells are written: their notation, decimal mark and brackets."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from arrangement.errors import InputError
from arrangement.io.read.cells import (
    FRACTION,
    SPELLED_FRACTION,
    Number,
    is_attempted_number,
    is_gap,
    is_ranking,
    loose_numbers,
    marks_shown,
    split_estimate,
    whole_numbers,
    without_brackets,
    written_text,
)
from arrangement.io.read.infer.decimal_marks import DecimalMarks
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.parse.conversions import likely_levels, notation_of
from arrangement.io.read.parse.numerals import parse_column
from arrangement.io.read.parse.uncertainty import bracket_meanings
from arrangement.io.read.picking import Picker
from arrangement.io.read.tables import Column, propose_all
from arrangement.io.read.vocabulary import COUNTS_HEADING, RATING_HEADING, UNCERTAINTY_HEADINGS
from arrangement.io.read.wording import cited, folded, named, refusal
from arrangement.remedies import Option


class Notations:
    """Decides the notation of the columns of one file, which lend each other clues."""

    def __init__(self, columns: Sequence[Column], layout: Layout):
        self._columns, self._layout = columns, layout
        self._marks = DecimalMarks(columns, layout)
        picker = Picker(columns)
        for text, meaning in sorted(layout.options.brackets or (), reverse=True):  # "" comes last
            meant = [picker.one(text, "brackets")] if text else columns
            propose_all(meant, Evidence.OPTION, brackets=meaning)

    def decide(self, column: Column) -> None:
        """Decide "notation", and for numbers "decimal" and "brackets", where they are open."""
        if "notation" not in column.decisions:
            self._decide_notation(column)
        if column.decided("notation") in ("numbers", "counts"):
            if self._layout.options.decimal or "decimal" not in column.decisions:
                self._decide_decimal_mark(column)
            if "brackets" not in column.decisions:
                self._decide_brackets(column)

    def decide_beside(self, column: Column, errors: Mapping[str, Column]) -> None:
        """Decide the decimal mark of a criterion's uncertainty columns. `errors` is by label."""
        for key in UNCERTAINTY_HEADINGS:
            if other := errors.get(column.decided(key)):
                # The comma in an interval is judged as in a bracket, by the value before it.
                pairs = zip(column.cells, other.cells) if key == "interval" else ()
                cells = [f"{split_estimate(x)[0] or 0} ({ends.strip('()[]')})" for x, ends in pairs]
                self._marks.decide(other, cells)

    def numbers(self, column: Column) -> list[Number | None]:
        """Parse a column that must hold numbers, and raise any question that it leaves."""
        column.decisions.propose(Evidence.DEFAULT, notation="numbers")
        self.decide(column)
        values = parse_column(column, self._layout).values
        if self._layout.questions:
            raise InputError(self._layout.questions[0])
        return values

    def _decide_notation(self, column: Column) -> None:
        notation = notation_of(column.sample)
        has_numbers = column.part(is_attempted_number) or column.part(SPELLED_FRACTION.match)
        if notation or not column.sample or has_numbers:
            notation = notation or ("counts" if _are_counts(column) else "numbers")
            column.decisions.propose(Evidence.FILE, notation=notation)
            return
        cell = column.cell(column.cells.index(column.sample[0]))
        if not (levels := likely_levels(column.sample)):
            problem = "{}, and words need an order. Give {levels} with these, lowest first: {}."
            raise refusal(problem, cell, named(dict.fromkeys(column.sample), 12))
        answer = f"{self._layout.pick([column])}={levels}"
        self._layout.ask("{}, and words need an order. Give {levels}.", cell, levels=answer)
        column.decisions.propose(Evidence.ASKED, notation="words", levels=levels.split(","))

    def _decide_decimal_mark(self, column: Column) -> None:
        text = without_brackets(written_text(column.cells))
        if "decimal" not in self._layout.settings and len(shown := marks_shown(text)) > 1:
            raise refusal(
                "{}, with a decimal point. {}, with a decimal comma. Write the column's numbers "
                "in one way.",
                *(column.cell(text.count("\n", 0, offset) - 1) for offset in shown.values()),
            )
        self._marks.decide(column)

    def _decide_brackets(self, column: Column) -> None:
        """Decide what the brackets after the values hold: by the heading, or else by the cells."""
        if not _has_brackets(column):
            return
        texts = (" ".join(split_estimate(cell)) for cell in column.cells)
        percents = [k for k, text in enumerate(texts) if re.fullmatch(r"\d+ \([\d.,]+ ?%\)", text)]
        if meanings := bracket_meanings(column.heading):
            column.decisions.propose(Evidence.FILE, "its heading", brackets=meanings[0])
        elif percents and re.search(r"[(\[]%[)\]]", column.heading):
            column.decisions.propose(Evidence.FILE, "its heading", brackets="percent")
        elif percents:
            self._layout.ask(
                "{}, which has two values. Give {brackets} for a count and its percentage, or "
                "{brackets:plain} for a value and its error.",
                column.cell(percents[0]),
                brackets=f"{self._layout.pick([column])}=percent",
            )
            column.decisions.propose(Evidence.ASKED, brackets="percent")
        elif not (positions := _ranks_in_brackets(column)):
            column.decisions.propose(Evidence.DEFAULT, brackets="plain")
        elif _are_unlike_errors(column, positions) or self._all_brackets_rank:
            column.decisions.propose(Evidence.FILE, "they rank the values", brackets="none")
        else:
            assumption = (
                "Assumed: the brackets in {} hold errors, though they also rank the values. "
                "{} confirms that, and {brackets} changes it."
            )
            pick = self._layout.pick([column])
            confirm = Option("brackets", f"{pick}=plain")
            self._layout.assume(assumption, cited(column.name), confirm, brackets=f"{pick}=none")
            column.decisions.propose(Evidence.ASSUMED, "they may be ranks", brackets="plain")

    @cached_property
    def _all_brackets_rank(self) -> bool:
        """Whether several columns have brackets, and each ranks its values."""
        bracketed = [c for c in self._columns if c.is_numeric and _has_brackets(c)]
        return len(bracketed) > 1 and all(map(_ranks_in_brackets, bracketed))


def _are_counts(column: Column) -> bool:
    """Return whether fractions are events out of totals. 1/3, and marks such as 17/20, are not."""
    if "total" in column.decisions:
        return True
    if not any("/" in cell for cell in column.sample):
        return False
    cells = [split_estimate(cell) for cell in column.cells if not is_gap(cell)]
    matches = [match for text, _ in cells if (match := FRACTION.fullmatch(text))]
    if not matches or not all(0 <= int(match[1]) <= int(match[2]) for match in matches):
        return False
    heading, totals = folded(column.heading), {int(match[2]) for match in matches}
    has_percents = "percent" in bracket_meanings(heading) or any("%" in text for _, text in cells)
    if has_percents or COUNTS_HEADING.search(heading):
        return True
    are_marks = totals in ({20}, {25}, {50}, {100}) or RATING_HEADING.search(heading)
    return len(matches) == len(cells) and min(totals) >= 20 and not are_marks


def _has_brackets(column: Column) -> bool:
    may_have = re.search(r"[(\[±（+]", "".join(column.cells))
    return bool(may_have) and any(split_estimate(cell)[1] for cell in column.cells)


def _ranks_in_brackets(column: Column) -> list[int]:
    """Return the numbers in the brackets if they rank the values, as on a leaderboard, or []."""
    positions = whole_numbers(split_estimate(cell)[1].strip("()") for cell in column.cells)
    if len(positions) != len(column.cells) or len(positions) < 3 or not is_ranking(positions):
        return []
    ranked = sorted(set(zip(positions, (value or 0 for value in loose_numbers(column.cells)))))
    if len(ranked) == 1 or len(ranked) > len(set(positions)):  # only equal values share a rank
        return []
    steps = [b - a for (_, a), (_, b) in pairwise(ranked)]
    return positions if min(steps) >= 0 or max(steps) <= 0 else []


def _are_unlike_errors(column: Column, positions: Sequence[int]) -> bool:
    """Return whether the ranks are too many to be errors by chance, or lack the values' decimals.

    Errors often grow with the values, as in 9 (1), 12 (2) and 15 (3). With no space, as in
    1.234(5), a bracket may be the error in the last digit.
    """
    return len(set(positions)) > 4 or any(re.search(r"[.,]\d\S* \(", c) for c in column.cells)
