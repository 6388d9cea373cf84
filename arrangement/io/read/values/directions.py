"""Which way is better, and how much each criterion weighs, where the file says so."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.naming import bare, folded, quoted
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column
from arrangement.io.read.values.notation import FRACTION, plain
from arrangement.io.read.values.numerals import loose_numbers
from arrangement.io.read.vocabulary import YES_NO
from arrangement.profile import Direction
from arrangement.remedies import Option
from arrangement.support.words import listed

_BETTER = r"(?: (?:values? )?(?:is|are|the|=|ist))? (?:better|best|besser|preferred)"
_ANYWHERE: dict[Direction, str] = {
    "min": rf"[↓▼⬇]\ufe0f?|(?:the )?(?:lower|low|less|smaller|fewer|shorter|niedriger){_BETTER}",
    "max": rf"[↑▲⬆]\ufe0f?|(?:the )?(?:higher|high|more|larger|bigger|greater|höher){_BETTER}",
}
_ALONE: dict[Direction, str] = {
    "min": r"-|min\.?|minimi[sz](?:e|er|are?|ation)|minimi?eren|minimum|lower|cost[seo]?|custo"
    r"|coût|kosten|non[- ]?benefi(?:t|cial)",
    "max": r"\+|max\.?|maximi[sz](?:e|er|are?|ation)|maximi?eren|maximum|higher|benefits?"
    r"|b[eé]n[eé]f[ií]c(?:e|ios?|ial)|profit|nutzen",
}
_IF_NAMED: dict[Direction, str] = {
    "min": r"-1(?:[.,]0+)?|c|nb|low|less|down|neg(?:ative)?",
    "max": r"\+?1(?:[.,]0+)?|b|high|more|up|pos(?:itive)?",
}
_IN_HEADING = lazy_pattern(rf"(?<![a-z])(?:{'|'.join(_ANYWHERE.values())})|[↓▼⬇↑▲⬆]")
_DURATION = lazy_pattern(
    r"time|duration|life|battery|wait|commute|length|delay|endurance|sleep|walk"
)
_SUFFIX = lazy_pattern(r"(.+) (min|max)")
_BURDEN = lazy_pattern(r"cost|price|error|risk|loss|latency")


def direction_in(cell: str, is_named: bool = False) -> Direction | None:
    """What a cell says. 1, C and high count only in a row that is named as one of directions."""
    text = folded(plain(cell)).strip("()[]")
    if not text:
        return None
    kinds = [_ANYWHERE, _ALONE, _IF_NAMED] if is_named else [_ANYWHERE, _ALONE]
    ways = (way for forms in kinds for way, form in forms.items() if re.fullmatch(form, text))
    return next(ways, None)


def direction_asked(name: str) -> Direction | None:
    """Of a name that yes or no answers: maximize, is_cost, lower is better. Cost is a criterion."""
    text = bare(name).rstrip("?")
    is_question = text.startswith(("is ", "minimi", "maximi")) or text.endswith(" better")
    return direction_in(text.removeprefix("is ")) if is_question else None


def direction_under(name: str, cell: str) -> Direction | None:
    """What a cell says in a row, column or key of directions that has this name."""
    asked, answer = direction_asked(name), {**YES_NO, "1": 1, "0": 0}.get(folded(cell))
    if asked is None or answer is None:
        return direction_in(cell, is_named=True)
    return asked if answer else "min" if asked == "max" else "max"


def stated_directions(
    columns: Sequence[Column], wanted: Sequence[Column]
) -> dict[Column, Direction]:
    """For those of the `wanted` whose row, key or heading gives one."""
    marks = {column: heading_mark(column) for column in columns}
    ends = {c: _SUFFIX.fullmatch(folded(c.name)) for c in marks if c.holds_quantities}
    suffixes = {column: end[2] for column, end in ends.items() if end}
    # price_min and range_max, but not the two ends of one thing.
    stems = {end[1] for end in ends.values() if end}
    if len(stems) == len(ends) and set(suffixes.values()) == {"min", "max"}:
        marks |= suffixes
    found = {}
    for column in wanted:
        mark = marks[column]
        direction = column.direction or direction_in(mark)
        if not column.direction and mark in ("-", "min"):
            direction = "min" if _means_lower(column, mark, set(marks.values())) else None
        if direction:
            found[column] = direction
    return found


def heading_mark(column: Column) -> str:
    """The part of the heading that may give a direction, or ""."""
    heading = folded(plain(column.heading))
    may_say_so = not heading.isascii() or re.search("better|bes[st]|preferred", heading)
    if may_say_so and (match := _IN_HEADING.search(heading)):
        return match[0]
    brackets = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
    parts = [part.strip() for text in brackets for part in re.split("[,;]", text)]
    # (cost) may be a direction, but (lower) is a bound and (minimum) a statistic.
    marks = [p for p in parts if direction_in(p) and p not in ("lower", "minimum", "maximum")]
    return marks[-1] if marks else ""


def _means_lower(column: Column, mark: str, marks: set[str]) -> bool:
    """(min) is also minutes, and (-) also says that there is no unit."""
    if mark == "-":
        return "+" in marks
    heading, has_others = folded(column.heading), bool(marks - {"", "-", "min"})
    if "max" in marks or _BURDEN.search(heading):
        return True
    if has_others != bool(_DURATION.search(heading)):
        return has_others
    raise Doubt(
        f"In {quoted(column.name)}, min may be minutes or say that lower is better. Give ",
        Option("lower", column.name),
        " or ",
        Option("higher", column.name),
        ".",
        lower=column.name,
    )


def weight_values(cells: Sequence[str]) -> list[Fraction] | None:
    """The numbers as written, if every cell has one that can be a weight."""
    values = []
    for cell, digits in zip(cells, loose_numbers(cells)):
        if digits is None or digits < 0:
            return None
        ratio = FRACTION.fullmatch(cell)
        value = Fraction(int(ratio[1]), int(ratio[2])) if ratio else Fraction(digits)
        values.append(value / 100 if cell.endswith("%") else value)
    return values


def sum_to_whole(cells: Sequence[str]) -> bool:
    """Whether they sum to 1 or 100, as nearly as 0.33, 0.33 and 0.33 do."""
    values = weight_values(cells) or []
    total = sum(values, Fraction(0))
    is_whole = all(value.denominator == 1 for value in values) and len(set(values)) > 1
    slack = 0 if is_whole else Fraction(1, 100)
    return len(values) > 1 and any(abs(total / whole - 1) <= slack for whole in (1, 100))


def stated_weights(
    criteria: Sequence[Column], columns: Sequence[Column], notes: list[str]
) -> list[Fraction] | None:
    """From a row, a column or a key, or from headings such as "price (40%)"."""
    cells = [column.weight for column in criteria]
    if not any(cells):
        pattern = re.compile(r"[(\[](?:w(?:eight)? ?[=:]? ?)?([\d.,]+ ?%?)[)\]]", re.IGNORECASE)
        found = {c: match[1] for c in columns if (match := pattern.search(c.heading))}
        if not sum_to_whole(list(found.values())):
            return None
        cells = [found.get(column, "") for column in criteria]
    weights = weight_values(cells)
    if weights and any(weights):
        pairs = [f"{column.name} {cell}" for column, cell in zip(criteria, cells)]
        notes.append(f"The file's weights are the current weights: {listed(pairs, 24)}.")
        return weights
    lacking = next(
        (c for c, cell in zip(criteria, cells) if not weight_values([cell])), criteria[0]
    )
    notes.append(f"The file's weights are not used, as {quoted(lacking.name)} has none above 0.")
    return None
