"""Whether each criterion holds ranks or ratings, which way is better, and what it weighs.

A wrong direction turns a criterion upside down. So whatever is not stated is marked as assumed.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from arrangement.io.read import vocabulary
from arrangement.io.read.cells import sum_to_whole, weight_values
from arrangement.io.read.infer.decimal_marks import DecimalMarks
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.parse.numerals import Criterion
from arrangement.io.read.tables import Column, propose_all
from arrangement.io.read.vocabulary import direction_in, lazy_pattern
from arrangement.io.read.wording import asciify, cited, folded, named, tidy
from arrangement.profile import is_list, names_a_burden
from arrangement.remedies import Option
from arrangement.support.words import listed

_SHORT_SCALE = 10
"""Stars and marks go up to this, and can look like ranks by chance."""

_MAY_BE_RANKS = "it forms a ranking, but so may marks"
# By the option that confirms it: an assumption, and the option that changes it.
_ASSUMED = {
    "higher": ("Assumed: higher is better for {}.", "lower"),
    "lower": ("Assumed: lower is better for the times in {}.", "higher"),
    "ranks": ("Assumed: the values of {} are ranks, so 1 is best.", "higher"),
}

_LONGER_IS_BETTER = lazy_pattern(r"life|battery|endurance|sleep|run ?time|uptime|standby|talk")
_SHORTER_IS_BETTER = lazy_pattern(r"wait|commute|delay|(^|delivery |travel |lead |response )time")
_DURATION = lazy_pattern(r"time|duration|wait|commute|length|delay|walk|after|before|until")
_GOOD_EVENTS = lazy_pattern(r"respon|success|cure|remission|surviv|relief|recover")
_WEIGHT_IN_HEADING = lazy_pattern(r"(?i)[(\[](?:w(?:eight)? ?[=:]? ?)?([\d.,]+ ?%?)[)\]]")


def heading_mark(column: Column) -> str:
    """Return the part of the heading that may give a direction, or ""."""
    heading = folded(asciify(column.heading))
    may_say_so = not heading.isascii() or re.search("better|bes[st]|preferred", heading)
    if may_say_so and (match := vocabulary.DIRECTION_IN_HEADING.search(heading)):
        return match[0]
    brackets = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
    brackets = [text for text in brackets if not vocabulary.BRACKET_HEADINGS["range"].search(text)]
    parts = [part.strip() for text in brackets for part in re.split("[,;]", text)]
    # (cost) may be a direction, but (lower) is a bound and (minimum) a statistic.
    marks = [p for p in parts if direction_in(p) and p not in ("lower", "minimum", "maximum")]
    return marks[-1] if marks else ""


def decide_directions(criteria: Sequence[Criterion], layout: Layout) -> None:
    """Decide each criterion's "kind" and "direction", and report what the file states."""
    if _open(criteria, "direction"):
        _propose_heading_marks(criteria, layout)
    stated = [criterion.column for criterion in _open(criteria, "kind")]
    for direction, way, other in (("min", "lower", "higher"), ("max", "higher", "lower")):
        by_file = direction, Evidence.FILE
        if names := [c.name for c in stated if c.decisions.get("direction", ())[:2] == by_file]:
            note = "The file says that {} is better for {}; {} overrules it."
            layout.note(note, way, named(names), Option(other))
    for criterion in _open(criteria, "kind"):
        _propose_by_form(criterion)
    _ask_about_ranks(criteria, layout)
    _propose_ranks(criteria)
    for column in (criterion.column for criterion in criteria):
        column.decisions.propose(Evidence.DEFAULT, kind="rating")
        is_time = column.decided("notation") == "times"
        column.decisions.propose(Evidence.ASSUMED, direction="min" if is_time else "max")


def _open(criteria: Sequence[Criterion], key: str) -> list[Criterion]:
    return [criterion for criterion in criteria if key not in criterion.column.decisions]


def _propose_heading_marks(criteria: Sequence[Criterion], layout: Layout) -> None:
    """Use marks such as ↓. (min), (max) and (-) have other meanings, and need a second sign."""
    marks = {column.number: heading_mark(column) for column in layout.columns}
    marks |= _suffixes(layout.columns)
    all_marks = set(marks.values()) - {""}
    all_have_one = len(all_marks) > 1 and all(marks[c.column.number] for c in criteria)
    # (min) on a column that is no time shows that the file uses it for directions.
    with_min = [c.column for c in criteria if marks[c.column.number] == "min"]
    uses_min = all_have_one and not all(column.mentions(_DURATION) for column in with_min)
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
            pick = layout.pick([column])
            layout.ask(question, cited(column.name), Option("higher", pick), lower=pick)
        if evidence:
            column.decisions.propose(evidence, "its heading", direction=direction_in(mark))


def _suffixes(columns: Sequence[Column]) -> dict[int, str]:
    """Return "min" or "max" by column number, if all are named like price_min and range_max."""
    numeric = [column for column in columns if column.holds_quantities]
    ends = {c.number: m for c in numeric if (m := re.fullmatch(r"(.+) (min|max)", c.folded_name))}
    all_differ = len({end[1] for end in ends.values()}) == len(numeric)  # unlike t_min and t_max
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


def _kind_in_heading(criterion: Criterion) -> str | None:
    """Return "rank" or "rating" if the heading says one of them, and not both."""
    heading = folded(criterion.column.heading)
    if vocabulary.RANK_HEADING.search(heading):
        return None if vocabulary.RATING_HEADING.search(heading) else "rank"
    return "rating" if vocabulary.RATING_HEADING.search(heading) else None


def _is_written_as_ranks(criterion: Criterion) -> bool:
    """Return whether a cell reads like 2nd or =17, or the heading and the values both say rank."""
    if criterion.has_position_marks or criterion.has_unit:
        return criterion.has_position_marks
    if _kind_in_heading(criterion) != "rank":
        return False
    are_positions = min(criterion.known, default=1) >= 1 and criterion.are_whole
    return are_positions or bool(criterion.whole_ranking)


def _propose_by_form(criterion: Criterion) -> None:
    """Decide the kind where the cells' form, the heading or a stated direction shows it."""
    decisions = criterion.column.decisions
    direction = decisions.value("direction")
    are_marks = _kind_in_heading(criterion) == "rating" and _is_on_short_scale(criterion)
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
    """Return whether it may be a ranking with a typo, with bands, or with items left out."""
    known = criterion.known
    if criterion.range_starts or not known:
        return bool(known) and criterion.are_whole
    is_in_reach = 1 <= min(known) <= 3 and max(known) <= 3 * len(known)
    return is_in_reach and criterion.are_whole and 2 * len(set(known)) > len(known)


def _of_kind(criteria: Sequence[Criterion], kind: str) -> list[Criterion]:
    return [criterion for criterion in criteria if criterion.column.decided("kind") == kind]


def _rankings_and_others(criteria: Sequence[Criterion]) -> tuple[list[Criterion], list[Criterion]]:
    """Split the open criteria into rankings and the rest. A column of ones is in neither."""
    bare = [c for c in _open(criteria, "kind") if not all(value == 1 for value in c.values)]
    return [c for c in bare if c.whole_ranking], [c for c in bare if not c.whole_ranking]


def _ask_about_ranks(criteria: Sequence[Criterion], layout: Layout) -> None:
    """Ask about the columns that are likelier ranks than ratings, but do not quite fit."""
    rankings, others = _rankings_and_others(criteria)
    bare = [*rankings, *others]
    # Marks from 1 to 5 form a ranking by chance one time in four, but seldom one without ties.
    is_mostly_ranks = len(rankings) >= len(others) and not all(map(_has_ties, rankings))
    has_long_ranking = not all(map(_is_on_short_scale, rankings))
    has_ranks = is_mostly_ranks or has_long_ranking or _of_kind(criteria, "rank")
    near = [c for c in others if has_ranks and _is_nearly_a_ranking(c)]
    misnamed = [c for c in rankings if _kind_in_heading(c) == "rating"]
    doubts = {
        "may be a ranking from 0": bare if all(map(_counts_from_zero, bare)) else [],
        "is a ranking, whatever its heading": misnamed,
        "is not quite a ranking": [c for c in near if _kind_in_heading(c) != "rating"],
    }
    question = (
        "{} could hold ranks or ratings: {} starts {}, and {}. Give {ranks} if the lowest is "
        "first, or {higher} or {lower} for ratings."
    )
    for verdict, found in doubts.items():
        if doubted := [criterion.column for criterion in _open(found, "kind")]:
            names, first = named(column.name for column in doubted), doubted[0]
            values = listed([tidy(cell) or "empty" for cell in first.cells[:7]], 7)
            picks = layout.pick(doubted)
            layout.ask(question, names, cited(first.name), values, verdict, ranks=picks)
            propose_all(doubted, Evidence.ASKED, kind="rank", direction="min")


def _propose_ranks(criteria: Sequence[Criterion]) -> None:
    """Decide which of the columns that form a ranking hold ranks, by judging them together."""
    rankings, others = _rankings_and_others(criteria)
    ratings = [*others, *_of_kind(criteria, "rating")]
    has_marks = bool(rankings) and any(map(_is_on_short_scale, ratings))
    ranks = {"kind": "rank", "direction": "min"}
    for ranking in rankings:
        decisions, has_ties = ranking.column.decisions, _has_ties(ranking)
        if not _is_on_short_scale(ranking):
            decisions.propose(Evidence.FILE, "it is a long ranking", **ranks)
        elif not ratings and not has_ties and len(criteria) > 1:
            decisions.propose(Evidence.FILE, "every criterion is a ranking", **ranks)
        elif not ratings or not (has_ties or (has_marks and len(ranking.known) <= 5)):
            decisions.propose(Evidence.ASSUMED, "it forms a ranking", **ranks)
        elif not (has_marks and has_ties):
            decisions.propose(Evidence.DEFAULT, _MAY_BE_RANKS, kind="rating")
    if not ratings:  # a column of ones has no direction to get wrong, and follows the others
        propose_all((c.column for c in _open(criteria, "kind")), Evidence.FILE, **ranks)


def report_assumed(criteria: Sequence[Criterion], layout: Layout) -> bool:
    """Say which directions are assumed, and where the other is likelier. Return whether any is."""
    # A value function has a direction of its own, and a column of equal values needs none.
    varied = [c.column for c in criteria if not c.is_constant and not _has_value_function(c.column)]
    evidence = {c.column: c.column.decisions["direction"].evidence for c in criteria}
    assumed = [column for column in varied if evidence[column] == Evidence.ASSUMED]
    unnamed = [column for column in evidence if evidence[column] < Evidence.OPTION]

    def option(keyword: str, found: Sequence[Column]) -> Option:
        return Option(keyword, layout.pick(found) if len(found) <= 6 else None)

    for keyword, (fact, other) in _ASSUMED.items():
        if found := [column for column in assumed if _option_for(column) == keyword]:
            fits_all = all(_option_for(column) == keyword for column in unnamed)
            confirm = Option(keyword, "all") if fits_all else option(keyword, found)
            names = named(column.name for column in found)
            assumption = fact + " {} confirms that, and {} changes it."
            layout.assume(assumption, names, confirm, Option(other))
    upward = [column for column in assumed if _option_for(column) == "higher"]
    if found := list(filter(_may_be_a_burden, upward)):
        warning = (
            "Check {}: for a cost, a harm, a time or events out of a total, lower is often better. "
            "If so, give {}."
        )
        layout.assume(warning, named(column.name for column in found), option("lower", found))
    if found := [column for column in upward if column.decisions["kind"].reason == _MAY_BE_RANKS]:
        warning = "Check {}: the values also form a ranking. If 1 is best, give {}."
        layout.assume(warning, named(column.name for column in found), option("ranks", found))
    return bool(assumed)


def _option_for(column: Column) -> str:
    """Return the option that would state what is decided."""
    if column.decided("kind") == "rank":
        return "ranks"
    return "lower" if column.decided("direction") == "min" else "higher"


def _has_value_function(column: Column) -> bool:
    scale = column.decided("scale")
    return is_list(scale) and (isinstance(scale, Mapping) or any(map(is_list, scale)))


def _may_be_a_burden(column: Column) -> bool:
    heading = folded(column.heading)
    if _LONGER_IS_BETTER.search(heading) or _GOOD_EVENTS.search(heading):
        return False
    are_events = column.decided("notation") == "counts" or column.decided("brackets") == "percent"
    return are_events or names_a_burden(heading) or heading_mark(column) == "min"


def stated_weights(criteria: Sequence[Column], layout: Layout) -> list[Fraction] | None:
    """Return the weights from a row, a column, a key or headings such as "price (40%)"."""
    if not layout.study and not any("weight" in column.decisions for column in criteria):
        matches = ((c, _WEIGHT_IN_HEADING.search(c.heading)) for c in layout.columns)
        found = {column: match[1] for column, match in matches if match}
        if any(sum_to_whole(list(found.values()), mark) for mark in ".,"):
            for column, text in found.items():
                column.decisions.propose(Evidence.FILE, "its heading", weight=text)
    cells = [column.decided("weight") or "" for column in criteria]
    if not any(cells):
        return None
    row = Column("weights", 0, cells, lambda k: f"The value for {cited(criteria[k].name)}")
    if any(weights := weight_values(cells, DecimalMarks(layout.columns, layout).decide(row))):
        pairs = [f"{column.name} {cell}" for column, cell in zip(criteria, cells)]
        layout.note("The file's weights are the current weights: {}.", listed(pairs, 24))
        return weights
    lacking = next((c for c, x in zip(criteria, cells) if not weight_values([x])), criteria[0])
    layout.note("The file's weights are not used, as {} has none above 0.", cited(lacking.name))
    return None
