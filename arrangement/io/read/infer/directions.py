"""Whether each criterion holds ranks or ratings, which way is better, and what it weighs.

A wrong direction turns a criterion upside down. So whatever is not stated is marked as assumed.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from arrangement.io.read.cells import sum_to_whole, weight_values
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.parse.numerals import Criterion
from arrangement.io.read.picking import pick_text
from arrangement.io.read.tables import Column
from arrangement.io.read.vocabulary import (
    BRACKET_HEADINGS,
    DIRECTION_IN_HEADING,
    RANK_HEADING,
    RATING_HEADING,
    direction_in,
    lazy_pattern,
)
from arrangement.io.read.wording import folded, named, plain, quoted, tidy
from arrangement.profile import is_list, names_a_burden
from arrangement.remedies import Option
from arrangement.support.words import listed

_SHORT_SCALE = 10
"""Stars and marks go up to this, and can look like ranks by chance."""

_LONGER_IS_BETTER = lazy_pattern(r"life|battery|endurance|sleep|run ?time|uptime|standby|talk")
_SHORTER_IS_BETTER = lazy_pattern(r"wait|commute|delay|(^|delivery |travel |lead |response )time")
_DURATION = lazy_pattern(r"time|duration|wait|commute|length|delay|walk|after|before|until")
_GOOD_EVENTS = lazy_pattern(r"respon|success|cure|remission|surviv|relief|recover")
_WEIGHT_IN_HEADING = lazy_pattern(r"(?i)[(\[](?:w(?:eight)? ?[=:]? ?)?([\d.,]+ ?%?)[)\]]")


def heading_mark(column: Column) -> str:
    """Return the part of the heading that may give a direction, or ""."""
    heading = folded(plain(column.heading))
    may_say_so = not heading.isascii() or re.search("better|bes[st]|preferred", heading)
    if may_say_so and (match := DIRECTION_IN_HEADING.search(heading)):
        return match[0]
    brackets = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
    brackets = [text for text in brackets if not BRACKET_HEADINGS["range"].search(text)]
    parts = [part.strip() for text in brackets for part in re.split("[,;]", text)]
    # (cost) may be a direction, but (lower) is a bound and (minimum) a statistic.
    marks = [p for p in parts if direction_in(p) and p not in ("lower", "minimum", "maximum")]
    return marks[-1] if marks else ""


def decide_directions(
    criteria: Sequence[Criterion], columns: Sequence[Column], layout: Layout
) -> None:
    """Decide each criterion's "kind" and "direction", and report what the file states."""
    if _open(criteria, "direction"):
        _propose_heading_marks(criteria, columns, layout)
    for direction, way, other in (("min", "lower", "higher"), ("max", "higher", "lower")):
        stated = [
            c.column for c in _open(criteria, "kind") if c.column.decided("direction") == direction
        ]
        if names := [c.name for c in stated if c.decisions["direction"].evidence == Evidence.FILE]:
            note = "The file says that {} is better for {}; {} overrules it."
            layout.note(note, way, named(names), Option(other))
    for criterion in _open(criteria, "kind"):
        _propose_by_form(criterion)
    _propose_by_values(criteria, columns, layout)


def _open(criteria: Sequence[Criterion], key: str) -> list[Criterion]:
    return [criterion for criterion in criteria if key not in criterion.column.decisions]


def _propose_heading_marks(
    criteria: Sequence[Criterion], columns: Sequence[Column], layout: Layout
) -> None:
    """Use marks such as ↓. (min), (max) and (-) have other meanings, and need a second sign."""
    marks = {column.number: heading_mark(column) for column in columns} | _suffixes(columns)
    all_marks = set(marks.values()) - {""}
    all_have_one = len(all_marks) > 1 and all(marks[c.column.number] for c in criteria)
    # (min) on a column that is no time shows that the file uses it for directions.
    uses_min = all_have_one and any(
        marks[c.column.number] == "min" and not _DURATION.search(c.column.folded_name)
        for c in criteria
    )
    for criterion in _open(criteria, "direction"):
        column = criterion.column
        mark, heading = marks[column.number], folded(column.heading)
        if mark == "min":
            evidence = _evidence_of_min(heading, bool(all_marks - {"min", "-"}), uses_min)
        elif mark == "max":
            evidence = Evidence.FILE if all_have_one or not names_a_burden(heading) else None
        elif mark == "-":  # which also says that there is no unit
            evidence = Evidence.FILE if "+" in all_marks else None
        else:  # but the arrow of "Rank ↑" shows how the table is sorted
            is_sorting = len(mark) == 1 and direction_in(mark) == "max"
            is_open = not mark or (is_sorting and _is_written_as_ranks(criterion))
            evidence = None if is_open else Evidence.FILE
        if evidence == Evidence.ASKED:
            question = "In {}, min may be minutes, or say that lower is better. Give {lower} or {}."
            pick = pick_text([column], columns)
            layout.ask(question, quoted(column.name), Option("higher", pick), lower=pick)
        if evidence:
            column.decisions.propose(evidence, "its heading", direction=direction_in(mark))


def _suffixes(columns: Sequence[Column]) -> dict[int, str]:
    """Return the marks of price_min and range_max by column, unless two are ends of one thing."""
    numeric = [column for column in columns if column.holds_quantities]
    ends = {c.number: m for c in numeric if (m := re.fullmatch(r"(.+) (min|max)", c.folded_name))}
    all_differ = len({end[1] for end in ends.values()}) == len(numeric)
    marks = {number: end[2] for number, end in ends.items()}
    return marks if all_differ and set(marks.values()) == {"min", "max"} else {}


def _evidence_of_min(heading: str, has_other_marks: bool, uses_min: bool) -> Evidence | None:
    """Weigh whether (min) says that lower is better, and is not the minutes of a time."""
    if _LONGER_IS_BETTER.search(heading):
        return None
    is_burden = names_a_burden(heading) and not _DURATION.search(heading)
    if uses_min or is_burden or (has_other_marks and _SHORTER_IS_BETTER.search(heading)):
        return Evidence.FILE
    return Evidence.ASKED if has_other_marks else None


def _is_called(criterion: Criterion, word: re.Pattern[str]) -> bool:
    """Return whether the heading says rank or rating, as `word` does, and not both."""
    heading = folded(criterion.column.heading)
    return [kind for kind in (RANK_HEADING, RATING_HEADING) if kind.search(heading)] == [word]


def _is_written_as_ranks(criterion: Criterion) -> bool:
    """Return whether a cell reads like 2nd or =17, or the heading and the values both say rank."""
    if criterion.has_position_marks or criterion.has_unit:
        return criterion.has_position_marks
    if not _is_called(criterion, RANK_HEADING):
        return False
    are_positions = min(criterion.known, default=1) >= 1 and criterion.are_whole
    return are_positions or bool(criterion.whole_ranking)


def _propose_by_form(criterion: Criterion) -> None:
    """Decide the kind where the cells' form, the heading or a stated direction shows it."""
    decisions = criterion.column.decisions
    direction = decisions.value("direction")
    are_marks = _is_called(criterion, RATING_HEADING) and _is_on_short_scale(criterion)
    if direction != "max" and _is_written_as_ranks(criterion):
        decisions.propose(Evidence.FILE, "it is written as ranks", kind="rank", direction="min")
    elif direction == "max" or criterion.has_unit or are_marks:
        decisions.propose(Evidence.FILE, kind="rating")
    elif direction == "min":
        decisions.propose(Evidence.FILE, kind="rank" if criterion.whole_ranking else "rating")


def _is_on_short_scale(criterion: Criterion) -> bool:
    known = criterion.whole_ranking or criterion.known
    if not known or max(known) > _SHORT_SCALE:
        return False
    return min(known) >= 0 and max(known) > 1 and criterion.are_whole


def _has_ties(criterion: Criterion) -> bool:
    return len(set(criterion.known)) < len(criterion.known)


def _counts_from_zero(criterion: Criterion) -> bool:
    known = criterion.known
    return len(known) > 2 and max(known) == len(known) - 1 and set(known) == set(range(len(known)))


def _is_nearly_a_ranking(criterion: Criterion) -> bool:
    """Such as a ranking with a slip, with bands, or whose other items are not in the file."""
    known = criterion.known
    if criterion.range_starts or not known:
        return bool(known) and criterion.are_whole
    is_in_reach = 1 <= min(known) <= 3 and max(known) <= 3 * len(known)
    return is_in_reach and criterion.are_whole and 2 * len(set(known)) > len(known)


def _propose_by_values(
    criteria: Sequence[Criterion], columns: Sequence[Column], layout: Layout
) -> None:
    """Tell ranks from ratings in the columns of bare numbers, by judging them together."""

    def propose(found: Sequence[Criterion], evidence: Evidence, reason: str) -> None:
        for criterion in found:
            criterion.column.decisions.propose(evidence, reason, kind="rank", direction="min")

    def ask(found: Sequence[Criterion], verdict: str) -> None:
        if doubted := [criterion.column for criterion in _open(found, "kind")]:
            values = listed([tidy(cell) or "empty" for cell in doubted[0].cells[:7]], 7)
            layout.ask(
                "{} could hold ranks or ratings: {} starts {}, and {}. Give {ranks} if the lowest "
                "is first, or {higher} or {lower} for ratings.",
                *(named(c.name for c in doubted), quoted(doubted[0].name), values, verdict),
                ranks=pick_text(doubted, columns),
            )
            propose(found, Evidence.ASKED, verdict)

    # A column of ones has no direction to get wrong, and follows the others.
    ones = [c for c in _open(criteria, "kind") if all(value == 1 for value in c.values)]
    bare = [c for c in _open(criteria, "kind") if c not in ones]
    rankings = [criterion for criterion in bare if criterion.whole_ranking]
    others = [criterion for criterion in bare if not criterion.whole_ranking]
    stated_ranks = [c for c in criteria if c.column.decided("kind") == "rank"]
    stated_ratings = [c for c in criteria if c.column.decided("kind") == "rating"]
    short = list(filter(_is_on_short_scale, rankings))
    marks = list(filter(_is_on_short_scale, [*others, *stated_ratings])) if short else []
    near = (
        [c for c in others if _is_nearly_a_ranking(c) and not _is_called(c, RATING_HEADING)]
        if rankings or stated_ranks
        else []
    )

    if all(map(_counts_from_zero, bare)):
        ask(bare, "may be a ranking from 0")
    ask(
        [c for c in rankings if _is_called(c, RATING_HEADING)], "is a ranking, whatever its heading"
    )
    # Marks from 1 to 5 form a ranking by chance one time in four, but seldom one without ties.
    is_mostly_ranks = len(rankings) >= len(others) and not all(map(_has_ties, rankings))
    if stated_ranks or len(short) < len(rankings) or is_mostly_ranks:
        ask(near, "is not quite a ranking")
    marks = [c for c in marks if c.column.decided("kind") != "rank"]
    has_ratings = bool(stated_ratings or _open(others, "kind"))
    for criterion in _open(rankings, "kind"):
        if criterion not in short:
            propose([criterion], Evidence.FILE, "it is a long ranking")
        elif not has_ratings and not _has_ties(criterion) and len(criteria) > 1:
            propose([criterion], Evidence.FILE, "all the criteria are rankings")
        elif not has_ratings or not (marks or _has_ties(criterion)):
            propose([criterion], Evidence.ASSUMED, "it forms a ranking")
    if not has_ratings:
        propose(ones, Evidence.FILE, "all the criteria are rankings")
    for criterion in criteria:
        column = criterion.column
        column.decisions.propose(Evidence.DEFAULT, kind="rating")
        if column.decided("notation") == "times":
            column.decisions.propose(Evidence.ASSUMED, "it holds times", direction="min")
        column.decisions.propose(Evidence.ASSUMED, direction="max")


def report_assumed(
    criteria: Sequence[Criterion], columns: Sequence[Column], layout: Layout
) -> bool:
    """Say which directions are assumed, and where the other is likelier. Return whether any is."""
    assumed = [c for c in criteria if c.column.decisions["direction"].evidence == Evidence.ASSUMED]
    # A value function has a direction of its own, and a column of equal values needs none.
    assumed = [c for c in assumed if not c.is_constant and not _has_value_function(c.column)]
    unnamed = [c for c in criteria if c.column.decisions["direction"].evidence < Evidence.OPTION]

    def picks(found: Sequence[Criterion]) -> str | None:
        return pick_text((c.column for c in found), columns) if len(found) <= 6 else None

    for fact, kind, direction, keyword, other in (
        ("higher is better for {}", "rating", "max", "higher", "lower"),
        ("lower is better for {}", "rating", "min", "lower", "higher"),
        ("{} holds ranks, so 1 is best", "rank", "min", "ranks", "higher"),
    ):
        alike = [
            c
            for c in unnamed
            if (c.column.decided("kind"), c.column.decided("direction")) == (kind, direction)
        ]
        if found := [criterion for criterion in assumed if criterion in set(alike)]:
            layout.assume(
                f"Assumed: {fact}. {{}} confirms that, and {{}} changes it.",
                ("each of " if kind == "rank" and found[1:] else "")
                + named(c.column.name for c in found),
                Option(keyword, "all" if alike == unnamed else picks(found)),
                Option(other),
            )
    upward = [criterion for criterion in assumed if criterion.column.decided("direction") == "max"]
    for test, warning, keyword in (
        (
            _may_be_a_burden,
            "for a cost, a harm, a time or events out of a total, lower is often better",
            "lower",
        ),
        (_may_be_ranks, "the values also form a ranking, in which 1 would be best", "ranks"),
    ):
        if found := list(filter(test, upward)):
            names = named(criterion.column.name for criterion in found)
            layout.assume(
                "Check {}: {}. If so, give {}.", names, warning, Option(keyword, picks(found))
            )
    return bool(assumed)


def _has_value_function(column: Column) -> bool:
    scale = column.decided("scale")
    return is_list(scale) and (isinstance(scale, Mapping) or any(map(is_list, scale)))


def _may_be_a_burden(criterion: Criterion) -> bool:
    column, heading = criterion.column, folded(criterion.column.heading)
    if _LONGER_IS_BETTER.search(heading) or _GOOD_EVENTS.search(heading):
        return False
    are_events = column.decided("notation") == "counts" or column.decided("brackets") == "percent"
    return are_events or names_a_burden(heading) or heading_mark(column) == "min"


def _may_be_ranks(criterion: Criterion) -> bool:
    is_open = criterion.column.decisions["kind"].evidence == Evidence.DEFAULT
    return is_open and bool(criterion.whole_ranking) and not _has_ties(criterion)


def current_weights(
    criteria: Sequence[Column], columns: Sequence[Column], layout: Layout
) -> list[Fraction] | None:
    """Return the weights from a row, a column, a key or headings such as "price (40%)"."""
    if not layout.study and not any("weight" in column.decisions for column in criteria):
        found = {c: match[1] for c in columns if (match := _WEIGHT_IN_HEADING.search(c.heading))}
        for column, text in found.items() if sum_to_whole(list(found.values())) else ():
            column.decisions.propose(Evidence.FILE, "its heading", weight=text)
    cells = [column.decided("weight") or "" for column in criteria]
    if not any(cells):
        return None
    if any(weights := weight_values(cells)):
        pairs = [f"{column.name} {cell}" for column, cell in zip(criteria, cells)]
        layout.note("The file's weights are the current weights: {}.", listed(pairs, 24))
        return weights
    lacking = next((c for c, x in zip(criteria, cells) if not weight_values([x])), criteria[0])
    layout.note("The file's weights are not used, as {} has none above 0.", quoted(lacking.name))
    return None
