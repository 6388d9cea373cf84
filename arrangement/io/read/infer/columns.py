"""Which columns are the criteria.

The user's picks come first. Then each of `RULES` proposes a role for some of the open columns:
"criterion", "uncertainty" or "skip".
"""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from arrangement.io.read.cells import is_quantity, is_ranking_text, whole_numbers
from arrangement.io.read.infer import relations
from arrangement.io.read.infer.directions import heading_mark
from arrangement.io.read.infer.relations import Figures
from arrangement.io.read.infer.uncertainty import (
    propose_errors_and_bounds,
    propose_totals,
    uncertainty_key,
)
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.parse.conversions import fits, likely_levels, notation_of
from arrangement.io.read.picking import Picker, pick_text
from arrangement.io.read.tables import Column, described, open_columns, propose_all
from arrangement.io.read.vocabulary import (
    DERIVED_HEADING,
    ID_HEADING,
    RANK_HEADING,
    SUMMARY_HEADING,
)
from arrangement.io.read.wording import bare, named, quoted, refusal
from arrangement.remedies import Option
from arrangement.support.words import counted

MOST_CRITERIA_UNASKED = 24
_MOST_COMPARED = 30
"""With more criteria than this, none is compared with sums of the others."""

_ROLES = {"ranks": ("rank", "min"), "lower": ("rating", "min"), "higher": ("rating", "max")}


def choose_criteria(columns: Sequence[Column], layout: Layout) -> list[Column]:
    """Decide every column's role, and return the criteria in the order of their weights."""
    picked = follow_picks(columns, layout)
    _follow_levels(columns, layout)
    declared = _follow_directions(columns, picked, layout)
    for rule in RULES:
        rule(columns, layout)
    propose_all(columns, Evidence.DEFAULT, "it holds no numbers", role="skip")

    order = {id(decisions): k for k, decisions in enumerate(layout.columns.values())}
    criteria = picked or sorted(columns, key=lambda column: order.get(id(column.decisions), 0))
    criteria = _with_role(criteria, "criterion")
    if not criteria and layout.options.exclude:
        raise refusal("{exclude} leaves no criterion. Leave out fewer.")
    if not criteria:
        raise refusal(
            "No column holds numbers; the columns are {}. Check {delimiter} and {header}. Words "
            "can be criteria with {levels}, which lists them from lowest to highest.",
            described(columns),
        )
    for column, keyword in declared.items():
        if column.decided("role") != "criterion":
            problem = (
                "{} names {}, which is not a criterion. Leave it out, or add it to {criteria}."
            )
            raise refusal(problem, Option(keyword), quoted(column.name))
    _follow_all(criteria, columns, declared, layout)
    _note_the_rest(columns, layout)
    return criteria


def _with_role(columns: Sequence[Column], role: str) -> list[Column]:
    return [column for column in columns if column.decided("role") == role]


def follow_picks(columns: Sequence[Column], layout: Layout) -> list[Column]:
    """Apply `exclude` and `criteria`, and return the columns that `criteria` picks."""
    picker = Picker(columns)
    excluded = picker.several(layout.options.exclude, "exclude")
    propose_all(excluded, Evidence.OPTION, "left out", role="skip")
    picked = picker.several(layout.options.criteria, "criteria")
    propose_all(picked, Evidence.OPTION, role="criterion")
    if picked:
        propose_all(_with_role(columns, "criterion"), Evidence.OPTION, role="skip")
    return picked


def _follow_levels(columns: Sequence[Column], layout: Layout) -> None:
    """Apply `levels`. Those that are given for one column overrule those that are for any."""
    picker, levels = Picker(columns), {}
    for text, words in sorted(layout.options.levels or (), key=lambda pair: bool(pair[0])):
        if text:
            levels[picker.one(text, "levels")] = words
            continue
        holders = [column for column in columns if fits(column, words) > 1 / 2]
        if not holders:
            raise refusal("{levels}: no column holds {}. Check the words.", named(words))
        for column in holders:
            if column not in levels or fits(column, words) > fits(column, levels[column]):
                levels[column] = words
    for column, words in levels.items():
        column.decisions.propose(Evidence.OPTION, notation="words", levels=words)
    _make_criteria([column for column in levels if column.sample], layout)


def _make_criteria(columns: Sequence[Column], layout: Layout) -> None:
    """An option that names a column makes it a criterion, unless `criteria` lists them all."""
    if not layout.options.criteria:
        others = [column for column in columns if column.decided("role") != "items"]
        propose_all(others, Evidence.OPTION, role="criterion")


def _means_all(text: str, columns: Sequence[Column]) -> bool:
    return text == "all" and not any(column.folded_name == "all" for column in columns)


def _follow_directions(
    columns: Sequence[Column], picked: Sequence[Column], layout: Layout
) -> dict[Column, str]:
    """Apply `ranks`, `lower` and `higher` to the columns that they name, and return those."""
    declared: dict[Column, str] = {}
    if not any(getattr(layout.options, keyword) for keyword in _ROLES):
        return declared
    numeric = [c for c in open_columns(columns) if c.holds_quantities and not uncertainty_key(c)]
    picker = Picker(columns, picked or [*_with_role(columns, "criterion"), *numeric])
    for keyword, (kind, direction) in _ROLES.items():
        texts = [t for t in getattr(layout.options, keyword) or () if not _means_all(t, columns)]
        for column in picker.several(texts, keyword):
            if declared.setdefault(column, keyword) != keyword:
                both = Option(declared[column]), Option(keyword)
                raise refusal(
                    "{} is in both {} and {}. Keep it in one.", quoted(column.name), *both
                )
            column.decisions.propose(Evidence.OPTION, kind=kind, direction=direction)
    _make_criteria(list(declared), layout)
    return declared


def _follow_all(
    criteria: Sequence[Column],
    columns: Sequence[Column],
    declared: dict[Column, str],
    layout: Layout,
) -> None:
    """Apply "all", which stands for the criteria that no option names."""
    options = layout.options
    takers = [k for k in _ROLES if any(_means_all(t, columns) for t in getattr(options, k) or ())]
    if len(takers) > 1:
        raise refusal("{} and {} each take all. Keep one.", *map(Option, takers[:2]))
    for kind, direction in map(_ROLES.__getitem__, takers):
        propose_all(criteria, Evidence.OPTION, kind=kind, direction=direction)


def _propose_values(columns: Sequence[Column], layout: Layout) -> None:
    """A criterion holds numbers, or the file gives it a direction or a weight."""
    if layout.options.criteria:
        propose_all(open_columns(columns), Evidence.OPTION, role="skip")
    for column in open_columns(columns):
        is_marked = column.decided("direction") or is_quantity(column.decided("weight") or "")
        if column.holds_quantities:
            column.decisions.propose(Evidence.FILE, "it holds numbers", role="criterion")
        elif column.sample and (is_marked or heading_mark(column)):
            column.decisions.propose(
                Evidence.FILE, "it has a direction or weight", role="criterion"
            )


def _propose_times_and_words(columns: Sequence[Column], layout: Layout) -> None:
    """Times, dates and grades are mostly remarks, unless the table has little else."""
    count = len(_with_role(columns, "criterion"))
    wanted = ("times", "yes or no") if count else ("times", "yes or no", "dates")
    for column in open_columns(columns):
        notation, levels = notation_of(column.sample), likely_levels(column.sample)
        if (count < 2 or layout.options.levels) and (notation in wanted or levels):
            column.decisions.propose(Evidence.FILE, "its values have an order", role="criterion")
        elif notation or levels:
            keyword = "lower" if notation == "times" else "higher" if notation else "levels"
            way = Option(keyword, column.name if notation else f"{column.name}={levels}")
            holds = notation or "words"
            layout.note("{} holds {}; {} makes it a criterion.", quoted(column.name), holds, way)


def _unstated(columns: Sequence[Column]) -> list[Column]:
    """Return the columns that are criteria only because they hold numbers."""
    found = (c for c in columns if c.decisions.get("role") == _BY_NUMBERS)
    return [column for column in found if "direction" not in column.decisions]


_BY_NUMBERS = Decision("criterion", Evidence.FILE, "it holds numbers")


def _numeric_criteria(columns: Sequence[Column]) -> list[Column]:
    return [column for column in _with_role(columns, "criterion") if column.holds_quantities]


def _ask_about_many(columns: Sequence[Column], layout: Layout) -> None:
    numeric = _numeric_criteria(columns)
    is_wide = layout.settings.value("shape") == "table"
    if (
        len(numeric) > MOST_CRITERIA_UNASKED
        and is_wide
        and _BY_NUMBERS in (c.decisions["role"] for c in numeric)
    ):
        layout.ask(
            "{} of the columns hold numbers, which is more than are likely to be criteria. Pick "
            "the criteria with {criteria} from: {}.",
            *(f"{len(numeric):,}", described(numeric, 70)),
        )
        for column in _unstated(numeric):
            column.decisions["role"] = Decision("criterion", Evidence.ASKED)


def _ask_about_ids_and_summaries(columns: Sequence[Column], layout: Layout) -> None:
    """Ask about the columns that are headed as ids or summaries. Warn of those that only add up."""
    numeric, unstated = _numeric_criteria(columns), _unstated(columns)
    if not unstated:
        return
    figures = Figures.of(numeric, 200)
    first = next(column for column in columns if any(column.cells))
    odd = {c for c in unstated if _is_id(c, numeric, figures, first) or _is_summary(c, numeric)}
    for column in reversed(unstated) if len(numeric) <= _MOST_COMPARED else ():
        kept = [k for k, other in enumerate(numeric) if other not in odd]
        if column not in odd and "role" in column.decisions and column in _unstated([column]):
            rest = [numeric[k] for k in kept]
            odd.update(_check_derived(column, rest, figures.lines(kept), columns, layout))
    if not (doubted := [column for column in unstated if column in odd]):
        return
    criteria = _with_role(columns, "criterion")
    question = "{} may be an id or a summary rather than a criterion. "
    facts = described(doubted), described(criteria, 70)
    if len(doubted) == len(criteria):
        layout.ask(question + "Pick the criteria with {criteria} from: {}.", *facts)
        return
    question += "Give {exclude}, or pick the criteria with {criteria} from: {}."
    layout.ask(question, *facts, exclude=pick_text(doubted, columns))
    for column in doubted:
        column.decisions["role"] = Decision("skip", Evidence.ASKED)


def _is_id(column: Column, numeric: list[Column], figures: Figures, first: Column) -> bool:
    name = bare(column.name)
    if column is first and _is_serial(column) and column.sample[0] != "1":  # from 1, it may rank
        return True
    if not column.heading:
        return any(other.heading for other in numeric)
    if name not in ("code", "index", "key", "number") or column is first:
        return bool(ID_HEADING.fullmatch(name))
    # A benchmark may be called code too, and its values then lie among those of the others.
    own = numeric.index(column)
    low, high = np.fmin.reduce(figures.values, axis=1), np.fmax.reduce(figures.values, axis=1)
    alike = (low <= 2 * high[own]) & (low[own] <= 2 * high) & (high[own] <= 2 * high)
    is_whole = np.all(figures.steps[own] >= 1)
    return bool(is_whole and (2 * alike.sum() <= len(alike) + 1 or _is_serial(column)))


def _is_serial(column: Column) -> bool:
    """Return whether the column counts up, as in 101, 102, 103."""
    numbers = whole_numbers(column.sample)
    if len(numbers) < max(3, len(column.sample)):
        return False
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _is_summary(column: Column, numeric: list[Column]) -> bool:
    """Return whether it is headed as a total, or as the odd rank among several ratings."""
    if len(numeric) <= 3 or not column.heading:
        return False
    if RANK_HEADING.search(column.folded_name):
        ranks = [other for other in numeric if RANK_HEADING.search(other.folded_name)]
        if 2 * len(ranks) < len(numeric):
            return True
    return bool(SUMMARY_HEADING.fullmatch(bare(column.name)))


def _check_derived(
    column: Column, rest: list[Column], figures: Figures, columns: Sequence[Column], layout: Layout
) -> list[Column]:
    """Look for a formula that gives this column. Return the columns to ask about, or only warn."""
    index = rest.index(column)
    if _is_ranking(column):
        ratings = [k for k, other in enumerate(rest) if not _is_ranking(other)]
        sources = [rest[k] for k in ratings if relations.are_in_step(*figures.values[[index, k]])]
        is_headed = RANK_HEADING.search(column.folded_name)
        if is_headed and any(column.distinct > 4 or _stem(s) == _stem(column) for s in sources):
            return [column]
        # A few items may fall in order by accident, unless the table is also sorted by it.
        is_telling = column.distinct >= (5 if _is_serial(column) else 8)
        is_alone = len(ratings) == len(rest) - 1 > 1
        if is_telling and is_alone and (sources or relations.ranks_the_sum(index, rest, figures)):
            _warn_of_derived([column], "only ranks the items by other criteria", columns, layout)
            return []
    if not (parts := [rest[k] for k in relations.summed_columns(index, rest, figures)]):
        return []
    # In a + b = c, any of the three may be the one that was worked out.
    involved = sorted([column, *parts], key=lambda other: other.number)
    suspects = involved if len(parts) == 2 else [column]
    if headed := [other for other in suspects if DERIVED_HEADING.search(other.folded_name)]:
        suspects = [column] if column in headed else headed[-1:]
    elif column is involved[-1]:
        suspects = [column]
    if len(suspects) == 1 and SUMMARY_HEADING.fullmatch(bare(suspects[0].name)):
        return suspects
    others = named(other.name for other in involved if other not in suspects)
    _warn_of_derived(suspects, f"is derived from {others or 'the other two'}", columns, layout)
    return []


def _warn_of_derived(
    suspects: list[Column], fact: str, columns: Sequence[Column], layout: Layout
) -> None:
    if _unstated(suspects) != suspects:
        return
    which = named(column.name for column in suspects)
    layout.assume(
        "Assumed: {}{} is a criterion, though it {} and so counts twice. {criteria} confirms "
        "that, and {exclude} changes it.",
        *("each of " if suspects[1:] else "", which, fact),
        exclude=None if suspects[1:] else pick_text(suspects, columns),
    )
    for column in suspects:
        column.decisions["role"] = Decision("criterion", Evidence.ASSUMED, f"it {fact}")


def _is_ranking(column: Column) -> bool:
    is_whole = len(whole_numbers(column.sample)) == len(column.sample)
    return is_whole and len(column.cells) <= relations.MOST_ROWS and is_ranking_text(column.cells)


def _stem(column: Column) -> str:
    return re.sub(r"rank(ing)?|position|place|score|rating|value|\W", "", column.folded_name)


RULES = (
    propose_totals,
    propose_errors_and_bounds,
    _propose_values,
    _propose_times_and_words,
    _ask_about_many,
    _ask_about_ids_and_summaries,
)


def _note_the_rest(columns: Sequence[Column], layout: Layout) -> None:
    """Report the columns that are no criteria."""
    if errors := _with_role(columns, "uncertainty"):
        note = "The errors, bounds or totals in {} are no criteria; {criteria} makes them so."
        layout.note(note, described(errors))
    skipped = [c for c in _with_role(columns, "skip") if c.heading or any(c.cells)]
    if excluded := [c for c in skipped if c.decisions["role"].reason == "left out"]:
        layout.note("Left out {}: {}.", counted(len(excluded), "column"), described(excluded))
    if others := [c for c in skipped if c.decisions["role"].reason != "left out"]:
        note = "Skipped {}: {}; {criteria} picks them."
        layout.note(note, counted(len(others), "column"), described(others))
