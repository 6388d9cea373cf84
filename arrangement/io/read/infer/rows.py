"""The rows that are no items: directions, weights, and summaries such as a total.

In a table that has been turned, these rows are the file's columns.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import filterfalse, groupby

from arrangement.io.read import vocabulary
from arrangement.io.read.cells import (
    is_gap,
    is_number,
    is_word,
    loose_numbers,
    sum_to_whole,
    weight_values,
)
from arrangement.io.read.infer.derived import MOST_ROWS, derived_rows
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.options import Options
from arrangement.io.read.picking import Picker
from arrangement.io.read.tables import Column, Grid, Row, Table, cell_at, open_columns, propose_all
from arrangement.io.read.vocabulary import direction_asked, direction_in, direction_under
from arrangement.io.read.wording import bare, cited, named, refusal
from arrangement.remedies import Option

_EDGE = 8
"""How many rows at each end of a long table are looked at."""
_COMMONEST = {"total", "subtotal", "sum", "mean", "average", "median", "overall", "world"}
"""The summaries that are looked for in the middle of a long table too."""


def _near_the_ends(count: int) -> list[int]:
    return list(range(count)) if count <= 200 else [*range(_EDGE), *range(count - _EDGE, count)]


def are_directions(cells: Sequence[str], name: str) -> bool:
    """Return whether the cells beside this name give directions, beyond doubt."""
    filled = [cell for cell in cells if cell == "-" or not is_gap(cell)]
    if direction_asked(name):
        return bool(filled) and all(direction_under(name, cell) for cell in filled)
    is_named = bool(vocabulary.DIRECTION_NAME.fullmatch(bare(name)))
    if not filled or not all(direction_in(cell, is_named) for cell in filled):
        return False
    # Dashes alone are gaps, and "min" in a row of units is minutes.
    are_gaps = set(filled) == {"-"} or vocabulary.UNIT.fullmatch(bare(name))
    return is_named or (2 * len(filled) >= len(cells) and not are_gaps)


def _are_signs(cells: Sequence[str]) -> bool:
    """Return whether the cells hold both 1 and -1, and nothing else."""
    filled = list(filterfalse(is_gap, cells))
    if 2 * len(filled) < len(cells) or len(set(filled)) > 4:
        return False
    ways = {is_number(cell) and direction_in(cell, is_named=True) for cell in set(filled)}
    return ways == {"min", "max"}


def rows_that_hide_the_header(grid: Grid, numeric: Sequence[int], options: Options) -> set[int]:
    """Return the numbers of the rows of directions, and of weights that stand above the header."""
    rows = {i: [cell_at(grid.rows[i], j) for j in numeric] for i in _near_the_ends(len(grid.rows))}
    worded = [
        i
        for i, cells in rows.items()
        if i < _EDGE and all(map(is_word, cells)) and len(set(cells)) == len(cells)
    ]
    # A header may itself read "option, cost, benefit".
    header = min(worded, key=lambda i: all(map(direction_in, rows[i])), default=-1)
    found, is_numeric = set(), set(numeric)
    for i, cells in rows.items():
        number, filled = grid.numbers[i], list(filter(None, cells))
        if i == header or options.header == (range(number, number + 1),):
            continue
        texts = (cell for j, cell in enumerate(grid.rows[i]) if cell and j not in is_numeric)
        name = next(texts, "")
        is_above = i < header <= i + 3 and 2 * len(filled) > len(cells)
        is_named = vocabulary.names_weights(name) or options.is_weights_row(number)
        are_weights = is_above and weight_values(filled) and (is_named or sum_to_whole(filled))
        if are_weights or (is_above and _are_signs(cells)) or are_directions(cells, name):
            found.add(number)
    return found


class _Row:
    """A row that may hold directions or weights, with the signs that it does."""

    def __init__(self, table: Table, valued: Sequence[Column], index: int):
        self.valued, self._columns, self._count = valued, table.columns, len(table.rows)
        self.index, self.number = index, table.rows[index]
        self.name = table.names.cells[index] if table.names else ""
        self.cells = [column.cells[index] for column in valued]
        self.filled = list(filterfalse(is_gap, self.cells))
        self.is_at_an_end = index < 2 or index >= self._count - 2
        self.is_left_unnamed = bool(table.names) and not self.name
        self.noun = "column" if table.is_turned else "row"
        self.location = location = f"{self.noun} {self.number}"
        self.title = f"{cited(self.name)} in {location}" if self.name else location.capitalize()

    def by_column(self) -> list[tuple[Column, str]]:
        """Return (column, cell) for each of the row's filled cells, other than its name."""
        cells = ((column, column.cells[self.index]) for column in self._columns)
        return [(c, cell) for c, cell in cells if cell and c.role != "items"]

    @cached_property
    def others(self) -> list[list[float]]:
        """For each column, the values in the other rows. Rows of 1 and -1 are left out."""
        rows = [k for k in _near_the_ends(self._count) if k != self.index]
        rows = [k for k in rows if not _are_signs([column.cells[k] for column in self.valued])]
        numbers = (loose_numbers([column.cells[k] for k in rows]) for column in self.valued)
        return [[float(x) for x in own if x is not None] for own in numbers]

    def are_shares(self) -> bool:
        return sum_to_whole(self.filled) and max(weight_values(self.filled)) < 1

    def alone_sums_to_whole(self) -> bool:
        """Return whether this row sums to 1 or 100, while the average of the others does not."""
        usual = sum(sum(own) / len(own) for own in self.others if own)
        own = sum(float(x or 0) for x in loose_numbers(self.filled))
        return sum_to_whole(self.filled) and abs(usual - own) > own / 50

    def _beside_ranges(self) -> list[tuple[float, float, float]]:
        """Return each of its values with the least and the greatest of the other rows."""
        pairs = zip(loose_numbers(self.cells), self.others)
        return [(float(x), min(own), max(own)) for x, own in pairs if x is not None and own]

    def lies_among_the_items(self) -> bool:
        is_within = any(low < x < high for x, low, high in self._beside_ranges())
        return is_within and not self.lies_apart()

    def lies_apart(self) -> bool:
        """Return whether most of its values are far from the items', or one is very far below."""
        known = self._beside_ranges()
        far = sum(2 * x < low or x > 2 * high for x, low, high in known)
        return 2 * far > len(known) or any(20 * x < low for x, low, _ in known)


# What a rule can make of a row: whether it holds what is sought, and on what evidence.
_SURE = Decision(True, Evidence.FILE)
_IN_DOUBT = Decision(True, Evidence.ASKED)
_LIKELY = Decision(True, Evidence.ASSUMED)
_UNLIKELY = Decision(False, Evidence.ASSUMED)


def _as_weights(row: _Row, beside_directions: bool) -> Decision | None:
    """Weigh the signs that a row holds weights. A name such as Peso is too weak alone."""
    name = bare(row.name)
    if not vocabulary.WEIGHT_NAME.fullmatch(name):
        if row.is_left_unnamed and row.is_at_an_end and sum_to_whole(row.filled):
            return _SURE
        is_expected = row.name == "w" or (beside_directions and row.is_at_an_end)
        return _SURE if is_expected and row.are_shares() and row.alone_sums_to_whole() else None
    if not (values := weight_values(row.filled)):
        return None
    are_points = max(values) <= 10
    if not vocabulary.ORDINARY_WORD.fullmatch(name):  # such as Weights or Wj
        return _SURE if row.is_at_an_end or are_points or sum_to_whole(row.filled) else _UNLIKELY
    are_round = are_points or all(value.denominator == 1 for value in values)
    if row.alone_sums_to_whole() or (are_round and (beside_directions or row.lies_apart())):
        return _SURE
    if row.is_at_an_end and are_points:
        return {"weight": _LIKELY, "importance": _IN_DOUBT}.get(name, _UNLIKELY)
    return _UNLIKELY


def _as_signs(row: _Row, beside_weights: bool) -> Decision | None:
    """Weigh a row of 1 and -1 that is not named as directions, or one of 0 and 1 that is."""
    if vocabulary.DIRECTION_NAME.fullmatch(bare(row.name)) and set(row.cells) == {"0", "1"}:
        return _IN_DOUBT  # either may be the cost
    if not row.is_at_an_end or not _are_signs(row.cells):
        return None
    if row.is_left_unnamed or beside_weights:
        return _SURE
    values = [value for own in row.others for value in own]
    if not values or min(values) < 0:
        return _UNLIKELY
    if max(values) > 10 or (1 not in values and any(value % 1 for value in values)):
        return _SURE  # no item is like it
    return _UNLIKELY if max(values) <= 1 else _IN_DOUBT


def without_preferences(table: Table, layout: Layout) -> Table:
    """Find the rows of directions and weights, record them on the columns, and drop them."""
    options = layout.options
    others = [column for column in table.columns if column.role != "items"]
    valued = [column for column in others if column.holds_quantities] or others
    stated = []
    if options.weights_row:
        stated = [k for k, number in enumerate(table.rows) if options.is_weights_row(number)]
        if not stated:
            raise refusal("{weights_row} points at no row of the table. Rows count from 1.")
    looked_at = sorted({*_near_the_ends(len(table.rows)), *stated}) if valued else []
    rows = [_Row(table, valued, k) for k in looked_at if not options.keeps_row(table.rows[k])]

    directions = {row: _SURE for row in rows if are_directions(row.cells, row.name)}
    signs = [row for row in rows if _are_signs(row.cells)]
    if stated:
        weights = {row: Decision(True, Evidence.OPTION) for row in rows if row.index in stated}
    else:
        rest = [row for row in rows if row not in directions]
        weights = _verdicts(_as_weights, rest, [*directions, *signs])
    if not directions:
        _require_known_words(table, rows, layout)
    if not directions and len(signs) < 2:
        directions = _verdicts(_as_signs, rows, [row for row in weights if weights[row] == _SURE])
    if len({*directions, *weights}) == len(table.rows):
        return table
    table = _use_first("directions", directions, table, layout)
    return _use_first("weights", weights, table, layout)


def _verdicts(
    rule: Callable[[_Row, bool], Decision | None], rows: Sequence[_Row], neighbors: Sequence[_Row]
) -> dict[_Row, Decision]:
    """Apply the rule to each row, telling it whether the row is next to one of `neighbors`."""
    beside = {row.index + step for row in neighbors for step in (-1, 1)}
    return {row: verdict for row in rows if (verdict := rule(row, row.index in beside))}


def _use_first(kind: str, found: dict[_Row, Decision], table: Table, layout: Layout) -> Table:
    """Use the first row found to hold this `kind`, "directions" or "weights". Report the rest."""
    if layout.options.rows and layout.options.wants_row(1):  # the user has asked for all the rows
        found = {row: one for row, one in found.items() if one.evidence >= Evidence.FILE}
    assumption = (
        "Assumed: {} is an item, and not the {}. {keep_rows} confirms that, and {} changes it."
    )
    for row in (row for row in found if not found[row].value):
        as_weights = Option("weights_row", row.number)
        change = as_weights if kind == "weights" else _leaving(table, [row.number], layout)
        layout.assume(assumption, row.title, kind, change, keep_rows=row.number)
    if not (rows := [row for row in found if found[row].value]):
        return table
    use = _use_weights if kind == "weights" else _use_directions
    table = use(rows[0], found[rows[0]].evidence, table, layout)
    for row in rows[1:]:
        question = "More than one {} holds {}. Keep one: {}."
        table = ask_to_leave_out(table, [row.number], layout, question, row.noun, kind)
    return table


def _use_directions(row: _Row, evidence: Evidence, table: Table, layout: Layout) -> Table:
    if evidence == Evidence.ASKED:
        lower = [c for c, cell in zip(row.valued, row.cells) if cell.startswith(("0", "-", "−"))]
        propose_all(lower, evidence, direction="min")
        question = "{} may hold directions. If so, give {lower} and {}."
        picks = layout.pick(lower)
        return ask_to_leave_out(table, [row.number], layout, question, row.title, lower=picks)
    for column, cell in row.by_column():
        if direction := direction_under(row.name, cell):
            column.decisions.propose(evidence, row.location, direction=direction)
    return _without_used_row(row, "directions", evidence, table, layout)


def _use_weights(row: _Row, evidence: Evidence, table: Table, layout: Layout) -> Table:
    keep = Option("keep_rows", row.number)
    if evidence == Evidence.ASKED:
        question = "{} may be the weights or an item. Give {weights_row} or {}."
        layout.ask(question, row.title, keep, weights_row=row.number)
    elif evidence == Evidence.ASSUMED:
        assumption = (
            "Assumed: {} is the weights. {weights_row} confirms that, and {} makes it an item."
        )
        layout.assume(assumption, row.title, keep, weights_row=row.number)
    for column, cell in row.by_column():
        column.decisions.propose(evidence, row.location, weight=cell)
    return _without_used_row(row, "weights", evidence, table, layout)


def _without_used_row(
    row: _Row, kind: str, evidence: Evidence, table: Table, layout: Layout
) -> Table:
    name = f" ({cited(row.name)})" if row.name else ""
    layout.note("The {} are in {}{}, which is not an item.", kind, row.location, name)
    return _without(table, [row.number], layout, evidence, kind)


def _require_known_words(table: Table, rows: Sequence[_Row], layout: Layout) -> None:
    """Refuse a row of two words across the numbers: directions in a language that is unknown."""
    for row in rows:
        are_two = row.is_at_an_end and len(row.cells) > 2 and len(set(row.cells)) == 2
        are_words = are_two and all(cell.isalpha() and is_word(cell) for cell in row.cells)
        if are_words and all(column.is_numeric for column in row.valued):
            raise refusal(
                "{}, which is not a number. Correct it, or leave it out with {}. If the words are "
                "directions, also give {lower}, or write them as min and max.",
                row.valued[0].cell(row.index),
                _leaving(table, [row.number], layout),
            )


def without_summaries(table: Table, layout: Layout) -> Table:
    """Ask about the rows that may be totals, means or ideals, and go on without them."""
    options = layout.options
    likely, unlikely = _summary_rows(table, options)
    assumption = (
        "Assumed: {} is an item, and not a summary. {keep_rows} confirms that, and {} changes it."
    )
    for row in unlikely:
        if not options.keeps_row(row.number):
            change = _leaving(table, [row.number], layout)
            layout.assume(assumption, cited(row.name), change, keep_rows=row.number)
    doubted = [k for k in sorted(likely) if not options.keeps_row(table.rows[k])]
    if len(doubted) in (0, len(table.rows)):
        return table
    numbers, names = [table.rows[k] for k in doubted], table.names
    first = (names or table.columns[0]).cell(doubted[0])
    more = f", as may {named(names.cells[k] for k in doubted[1:])}" if names and doubted[1:] else ""
    keep = Option("keep_rows", numbers[0]) if table.is_turned else Option("rows", "1-")
    question = (
        "{}, which may be a summary or weights rather than an item{}. Keep all with {}, or only "
        "the items with {}."
    )
    return ask_to_leave_out(table, numbers, layout, question, first, more, keep)


def _summary_rows(table: Table, options: Options) -> tuple[set[int], list[_Row]]:
    """Return the indexes of the likely summaries, and the rows that only have a name like one."""
    picked = Picker(table.columns).several(options.criteria, "criteria")
    valued = picked or [c for c in open_columns(table.columns) if c.holds_quantities]
    names = table.names.cells if table.names else ()
    found = set(_after_the_items(table, picked))
    found.update(k for k, name in enumerate(names) if name.lower() in _COMMONEST)
    looked_at = range(len(names)) if len(names) <= MOST_ROWS else _near_the_ends(len(names))
    patterns = [vocabulary.SUMMARY_ROW]
    if table.is_turned:
        patterns += [vocabulary.DIRECTION_NAME, vocabulary.ID_HEADING, vocabulary.SUMMARY_HEADING]
    rare, extreme = [], set()
    for k in looked_at:
        name = bare(names[k])
        if any(pattern.fullmatch(name) for pattern in patterns):
            found.add(k)
        elif vocabulary.RARE_SUMMARY_ROW.fullmatch(name) and valued:
            rare.append(_Row(table, valued, k))
        elif vocabulary.EXTREME_ROW.fullmatch(name):
            extreme.add(k)
    found.update(row.index for row in rare if not row.lies_among_the_items())
    found |= derived_rows(valued, found, extreme)
    return found, [row for row in rare if row.index not in found]


def without_named_summaries(rows: Sequence[Row]) -> list[Row]:
    """Drop the rows that start with a name such as Total. Of many, only the ends are looked at."""
    names = {k: bare(next(filter(None, rows[k]))) for k in _near_the_ends(len(rows))}
    found = {k for k, name in names.items() if vocabulary.SUMMARY_ROW.fullmatch(name)}
    return [row for k, row in enumerate(rows) if k not in found]


def _after_the_items(table: Table, picked: Sequence[Column]) -> range:
    """Return the indexes of the last rows, if a gap sets them off and a column ends above them."""
    rows, criteria = table.rows, set(picked)
    for column in table.columns if picked else table.columns[:2]:
        if column in criteria or column.cells[-1] or not column.is_numeric:
            continue
        end = column.cells.index("")
        if 2 * end > len(rows) and rows[end] > rows[end - 1] + 1 and not any(column.cells[end:]):
            return range(end, len(rows))
    return range(0)


def ask_to_leave_out(
    table: Table,
    numbers: Collection[int],
    layout: Layout,
    question: str,
    *facts: object,
    **more: str,
) -> Table:
    """Ask a question whose likeliest answer leaves out these rows, and go on without them.

    The option that does so fills the last {} of the question. `more` joins the answer.
    """
    option = _leaving(table, numbers, layout)
    layout.ask(question, *facts, option, **{option.keyword: option.value}, **more)
    rest = _without(table, numbers, layout, Evidence.ASKED)
    return replace(rest, asked_out=[*table.asked_out, *numbers])


def _leaving(table: Table, numbers: Collection[int], layout: Layout) -> Option:
    """Return the option that leaves out these rows, with those that are already left out."""
    out = set(numbers)
    if table.is_turned and table.names:
        names = [name for name, n in zip(table.names.cells, table.rows) if n in out]
        return Option("exclude", ",".join(names))
    span = range(table.all_rows[0], table.all_rows[-1] + 1)
    out.update(filterfalse(layout.options.wants_row, span), table.asked_out)
    groups = groupby(sorted({*table.all_rows, *out}), out.__contains__)
    runs = [list(run) for is_out, run in groups if not is_out]
    return Option("rows", ",".join(f"{r[0]}-{r[-1]}" if r[1:] else str(r[0]) for r in runs))


def _without(
    table: Table, numbers: Collection[int], layout: Layout, evidence: Evidence, reason: str = ""
) -> Table:
    """Record that the rows with these numbers are no items, and drop them from the numbering."""
    out, ordinals = set(numbers), []
    kept: list[int] = []
    what = "column" if table.is_turned else "row"
    columns = [table.names, *table.columns] if table.names else table.columns
    for k, number in enumerate(table.rows):
        if number in out:
            layout.skip(what, number, (column.cells[k] for column in columns), evidence, reason)
        else:
            ordinals.append(table.ordinals[k] - (k - len(kept)))
            kept.append(k)
    if not kept:
        raise refusal("No row is left that could be an item. Check {rows} and {items}.")
    return replace(table.only(kept, as_unselected=False), ordinals=ordinals)
