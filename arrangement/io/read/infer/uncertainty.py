"""The columns that say how sure another is: its errors, its bounds, or the totals of its events.

Such a column gets the role "uncertainty", and its criterion names it under a key such as "se".
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from statistics import median

from arrangement.io.read import vocabulary
from arrangement.io.read.cells import BRACKET, is_gap, loose_numbers, whole_numbers
from arrangement.io.read.infer.decimal_marks import DecimalMarks
from arrangement.io.read.infer.directions import heading_mark
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import Column, described, open_columns
from arrangement.io.read.vocabulary import lazy_pattern
from arrangement.io.read.wording import asciify, cited

_FILLER = lazy_pattern(r"\b(of|the|for|mean|avg|average|estimate|est|value|bound)\b|\.\d$|\d+ ?%")
_OWN_MEANING = lazy_pattern(r"low|high|uncertainty|((mean|avg|average) )?err(or)?")
"""Headings that are criteria as often as not, unless they also name another column."""
_TWO_MEANINGS = lazy_pattern(r"s[de]|cr?i|\+/?-|moe")
"""Headings that also stand for stable disease, sensitivity, colour rendering, plus-minus."""
_BOUNDS = "low_end", "high_end"


def uncertainty_key(column: Column) -> str | None:
    """Return what the column would hold by its heading, such as "se", if its cells fit that."""
    keys = [key for key, words in vocabulary.UNCERTAINTY_HEADINGS.items() if column.mentions(words)]
    if not keys or heading_mark(column):
        return None
    fitting = column.part(lambda cell: BRACKET.fullmatch(asciify(cell)[:120]))
    return keys[0] if fitting > 1 / 2 else None


def propose_errors_and_bounds(layout: Layout) -> None:
    """Join each column of errors or bounds to the column that it names, or that it stands by."""
    keys = {c: key for c in open_columns(layout.columns) if (key := uncertainty_key(c))}
    if not keys:
        return
    owners = [c for c in layout.columns if c not in keys and c.holds_quantities and _may_own(c)]
    by_subject = defaultdict(list)
    for owner in owners:
        by_subject[_subject(owner)].append(owner)
    # One for all the pairs, as it may scan the whole table. An interval's comma is not a clue.
    marks = DecimalMarks([c for c in layout.columns if keys.get(c) != "interval"], layout)
    links: dict[Column, Column] = {}
    for column, key in keys.items():
        if subject := _subject(column):
            candidates = by_subject[subject]
        elif column.is_called(_OWN_MEANING):
            continue
        else:
            candidates = _beside(column, keys, owners, marks)
        if fitting := [c for c in candidates if _can_qualify(column, key, c, marks)]:
            links[column] = fitting[0]
    bounds = {(keys[column], owner) for column, owner in links.items()}
    for column, owner in links.items():
        if keys[column] in _BOUNDS and not all((key, owner) in bounds for key in _BOUNDS):
            continue  # one bound alone is a value in its own right
        evidence = _evidence(column, keys[column], owner, marks, layout)
        _propose_link(column, keys[column], owner, evidence, layout)


def _may_own(column: Column) -> bool:
    """Return whether errors may belong to this column. An excluded one takes them with it."""
    role = column.decisions.get("role")
    return role is None or role.value == "criterion" or role.evidence == Evidence.OPTION


def _propose_link(
    column: Column, key: str, owner: Column, evidence: Evidence, layout: Layout
) -> None:
    doubt = f"the uncertainty of {cited(owner.name)}"
    if evidence == Evidence.FILE:
        column.decisions.propose(evidence, doubt, role="uncertainty")
        owner.decisions.propose(evidence, **{key: layout.labels[column.number]})
    elif layout.options.criteria:
        return  # it is not picked, so nothing depends on what it is
    elif evidence == Evidence.ASKED:
        question = (
            "{} may be a criterion, or {}. Give {exclude}, or keep it with {lower} or {higher}."
        )
        layout.ask_to_exclude([column], question, described([column]), doubt)
    else:
        assumption = (
            "Assumed: {} is a criterion, and not {}. Naming it in {lower} or {higher} confirms "
            "that, and {exclude} changes it."
        )
        layout.assume(assumption, cited(column.name), doubt, exclude=layout.pick([column]))
        column.decisions.propose(evidence, f"it may be {doubt}", role="criterion")


def _evidence(
    column: Column, key: str, owner: Column, marks: DecimalMarks, layout: Layout
) -> Evidence:
    """Return how sure it is that `column` holds the uncertainty of `owner`.

    A heading such as SD is only one sign. The second is its owner's heading, or its values' size.
    """
    pairs = _pairs(column, owner, marks)
    holds_intervals = key == "interval" and not _are_bare(column)
    if _subject(column) or key in _BOUNDS or holds_intervals or not pairs:
        return Evidence.FILE
    size, largest = median(own for own, _ in pairs), max(abs(value) for _, value in pairs)
    if not column.is_called(_TWO_MEANINGS):
        return Evidence.FILE if 2 * size < largest or key != "plus_minus" else Evidence.ASKED
    is_repeated = layout.labels[column.number] != column.name
    if is_repeated or owner.mentions(vocabulary.ESTIMATE_HEADING):
        return Evidence.FILE
    # Se beside Sp, or SD among CR, PR and PD, is one of a family of abbreviations.
    short = [c for c in layout.columns if re.fullmatch("[A-Z][A-Za-z]", c.name) and _may_own(c)]
    if column.name in ("Se", "CRI") or size > 3 * largest or not all(map(uncertainty_key, short)):
        return Evidence.ASSUMED
    are_counts = all(own == int(own) for own, _ in pairs)
    times_smaller = 10 if key in ("plus_minus", "interval") else 4 if are_counts else 2
    return Evidence.FILE if times_smaller * size < largest else Evidence.ASKED


def _are_bare(column: Column) -> bool:
    return all(re.fullmatch(r"\d*[.,]?\d+", cell) for cell in column.sample)


def _beside(
    column: Column, keys: dict[Column, str], owners: Sequence[Column], marks: DecimalMarks
) -> list[Column]:
    """Return the neighbours that it may belong to: the one before, or for a bound either one."""
    before = [owner for owner in owners if owner.number < column.number]
    if keys[column] not in _BOUNDS:
        return before[-1:]
    fellows = [other for other, key in keys.items() if key in _BOUNDS and key != keys[column]]
    fellow = min(fellows, key=lambda other: abs(other.number - column.number), default=column)
    near = before[-1:] + list(owners[len(before) :][:1])
    return sorted(near, key=lambda owner: not _can_qualify(fellow, keys[fellow], owner, marks))


def _subject(column: Column) -> str:
    """Return what a heading says besides the words for estimates and their errors."""
    name = column.folded_name
    for words in vocabulary.UNCERTAINTY_HEADINGS.values():
        name = words.sub(" ", name)
    return " ".join(re.findall(r"[^\W\d]\w*|\b(?!9[059]\b)\d+", _FILLER.sub(" ", name)))


def _pairs(column: Column, owner: Column, marks: DecimalMarks) -> list[tuple[Decimal, Decimal]]:
    samples = column.cells[:200], owner.cells[:200]
    both = zip(*(loose_numbers(cells, marks.likeliest(cells).value) for cells in samples))
    return [(own, value) for own, value in both if own is not None and value is not None]


def _can_qualify(column: Column, key: str, owner: Column, marks: DecimalMarks) -> bool:
    """Return whether bounds lie on their side of the values, and errors are not negative."""
    pairs = _pairs(column, owner, marks)
    if key in _BOUNDS:
        wrong = sum(own > value if key == "low_end" else own < value for own, value in pairs)
        return 10 * wrong < len(pairs)
    return key == "interval" or all(own >= 0 for own, _ in pairs)


def propose_totals(layout: Layout) -> None:
    """Join each column of events to its totals: the next column, or one that is called n."""
    if layout.options.criteria:
        return
    headings = ((c, vocabulary.TOTAL_HEADING.fullmatch(c.folded_name)) for c in layout.columns)
    # Each column of totals, with the group that it names: "placebo" for "placebo total".
    totals = {column: match[1] for column, match in headings if match and column.role is None}
    for events in layout.columns:
        if not (match := vocabulary.EVENTS_HEADING.fullmatch(events.folded_name)):
            continue
        of_the_group = (column for column in totals if totals[column] in ("", match[1]))
        candidates = [column for column in of_the_group if column.number == events.number + 1]
        candidates += [column for column in totals if column.folded_name == "n"]
        if fitting := [c for c in candidates if all(map(_is_part_of, events.cells, c.cells))]:
            reason = f"the total of {cited(events.name)}"
            fitting[0].decisions.propose(Evidence.FILE, reason, role="uncertainty")
            events.decisions.propose(Evidence.FILE, total=layout.labels[fitting[0].number])


def _is_part_of(events: str, total: str) -> bool:
    counts = whole_numbers([events, total])
    return is_gap(events) or (len(counts) == 2 and counts[0] <= counts[1] and counts[1] > 0)
