"""Columns of standard errors and bounds, and the criterion to which each belongs."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from arrangement.io.read.naming import folded
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column
from arrangement.io.read.values.directions import heading_mark
from arrangement.io.read.values.notation import QUALIFIER, is_gap, plain
from arrangement.io.read.values.numerals import loose_numbers, median, whole_numbers
from arrangement.io.read.vocabulary import EVENTS_HEADING, SPREADS, TOTAL_HEADING

_FILLER = lazy_pattern(r"\b(of|the|for|mean|avg|average|estimate|est|value|bound)\b|\.\d$|\d+ ?%")
_SAMPLE = 200

Companions = dict[Column, tuple[str, Column | None]]
"""For each such column, what it holds and whose it is. None if only its heading fits."""


def find_companions(columns: Sequence[Column]) -> Companions:
    roles = {column: role for column in columns if (role := _role(column))}
    owners = [column for column in columns if column not in roles and column.holds_quantities]
    found: Companions = {}
    for column, role in roles.items():
        name = folded(column.name)
        if stem := _stem(name):
            candidates = [owner for owner in owners if _stem(folded(owner.name)) == stem]
        elif name in ("low", "high", "err", "error", "uncertainty"):  # criteria as likely as not
            continue
        else:
            before = [owner for owner in owners if owner.number < column.number]
            candidates = before[-1:]
            if role in ("lower", "upper"):  # these may stand on either side of the value
                candidates += owners[len(before) :][:1]
                candidates.sort(key=lambda owner: not _lies_between(owner, column, roles))
        owner = next((c for c in candidates if _can_qualify(column, role, c, stem)), None)
        if owner or (candidates and not stem and name != "se"):  # SE is also Sweden
            found[column] = role, owner
    # A bound without its fellow is a value in its own right.
    bounds = {pair for pair in found.values() if pair[0] in ("lower", "upper")}
    lone = {
        (role, owner) for role, owner in bounds if {("lower", owner), ("upper", owner)} - bounds
    }
    return {column: pair for column, pair in found.items() if pair not in lone}


def accompanied(column: Column, companions: Companions) -> Column:
    own = [(role, other) for other, (role, owner) in companions.items() if owner is column]
    return replace(column, companions=own) if own else column


def find_totals(columns: Sequence[Column]) -> dict[Column, Column]:
    """For each column of events, that of its totals: the next one, or one that is called n."""
    found = {}
    for events in columns:
        counted = EVENTS_HEADING.fullmatch(folded(events.name))
        if not counted:
            continue
        for totals in sorted(columns, key=lambda column: column.number != events.number + 1):
            whole = TOTAL_HEADING.fullmatch(folded(totals.name))
            is_next = totals.number == events.number + 1
            fits = whole and (whole[0] == "n" or (is_next and whole[1] in ("", counted[1])))
            if fits and all(map(_is_part_of, events.cells, totals.cells)):
                found[events] = totals
                break
    return found


def _is_part_of(events: str, total: str) -> bool:
    counts = whole_numbers([events, total])
    return is_gap(events) or (len(counts) == 2 and counts[0] <= counts[1] and counts[1] > 0)


def out_of(events: Column, totals: Column) -> Column:
    """With cells such as 12/100."""
    pairs = (whole_numbers(pair) for pair in zip(events.cells, totals.cells))
    cells = ["{}/{}".format(*pair) if len(pair) == 2 else "" for pair in pairs]
    return replace(events, cells=cells, unselected=())


def _lies_between(owner: Column, bound: Column, roles: dict[Column, str]) -> bool:
    """Whether the bound and the nearest one of the other kind both fit the owner."""
    other = "upper" if roles[bound] == "lower" else "lower"
    fellows = [column for column, role in roles.items() if role == other]
    fellow = min(fellows, key=lambda column: abs(column.number - bound.number), default=bound)
    return all(_can_qualify(column, roles[column], owner, "") for column in (bound, fellow))


def _role(column: Column) -> str | None:
    name = folded(column.name)
    role = next((role for role, words in SPREADS.items() if words.search(name)), None)
    if role is None or heading_mark(column):
        return None
    return role if column.share(lambda c: bool(QUALIFIER.fullmatch(plain(c)[:120]))) > 0.5 else None


def _stem(name: str) -> str:
    """What a heading says once the words for estimates and their errors are gone."""
    for words in SPREADS.values():
        name = words.sub(" ", name)
    return " ".join(re.findall(r"[^\W\d]\w*|\b(?!9[059]\b)\d+", _FILLER.sub(" ", name)))


def _can_qualify(column: Column, role: str, owner: Column, stem: str) -> bool:
    """Bounds hold the value between them. An error that names no column is the smaller."""
    if role == "interval":
        return True
    both = zip(loose_numbers(column.cells[:_SAMPLE]), loose_numbers(owner.cells[:_SAMPLE]))
    pairs = [(own, value) for own, value in both if own is not None and value is not None]
    if role in ("lower", "upper"):
        wrong = sum(own > value if role == "lower" else own < value for own, value in pairs)
        return bool(pairs) and 10 * wrong < len(pairs)
    if not pairs or stem:
        return all(own >= 0 for own, _ in pairs)
    return 2 * median(abs(own) for own, _ in pairs) < max(abs(value) for _, value in pairs)
