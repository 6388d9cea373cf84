"""Which shape a table has, and the way from each shape to one row an item."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import filterfalse
from statistics import median

from arrangement.errors import InputError
from arrangement.io.read import vocabulary
from arrangement.io.read.cells import (
    is_quantity,
    is_ranking_text,
    likely_mark,
    loose_numbers,
    sum_to_whole,
    whole_numbers,
)
from arrangement.io.read.infer.items import is_row_index, one_group, rows_where, wide_entries
from arrangement.io.read.infer.orders import listed_entries, usual_spellings
from arrangement.io.read.infer.rows import are_directions
from arrangement.io.read.infer.uncertainty import uncertainty_key
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.options import Options
from arrangement.io.read.picking import Picker, pick_text, split_picks
from arrangement.io.read.tables import Column, Entries, Table, described, require_table_fits
from arrangement.io.read.vocabulary import direction_under, lazy_pattern
from arrangement.io.read.wording import advice, bare, cited, folded, refusal, tidy
from arrangement.remedies import Call
from arrangement.support.words import counted

_SURELY_UP = lazy_pattern(r"(?i)max|benefi|higher is|nutzen")
_MOST_CRITERIA = 200
"""A longer table is not suspected of being transposed."""


def table_entries(table: Table, layout: Layout) -> Entries:
    """Decide the table's shape, and return its items and the columns that may be criteria."""
    chosen, filters = rows_where(table, layout)
    if layout.options.where:
        kept, total = f"{len(chosen.rows):,}", counted(len(table.rows), "row")
        layout.note("Kept {} of {} by {where}.", kept, total)
    narrow, excluded_criteria = _without_excluded(chosen, filters, layout.options)
    if layout.options.long:
        layout.settings.propose(Evidence.OPTION, shape="long")
    for rule in (_propose_long, _propose_transposed):
        if "shape" not in layout.settings:
            rule(narrow, layout)
    layout.settings.propose(Evidence.DEFAULT, shape="table")
    if layout.settings["shape"].evidence <= Evidence.FILE:
        _warn_of_pairwise(narrow, layout)

    shape = layout.settings.value("shape")
    if shape == "table":
        return wide_entries(table, layout)
    if shape == "orders":
        return listed_entries(chosen, layout, filters)
    layout.options = replace(layout.options, exclude=excluded_criteria or None, where=None)
    if shape == "long":
        return _long_entries(narrow, layout)
    layout.options.reject("a transposed table", "items")
    return wide_entries(_turned(narrow, chosen, layout), layout)


def _warn_of_pairwise(table: Table, layout: Layout) -> None:
    """Warn if the table looks like games, or like a matrix of items against items."""
    if not table.filled:  # options left out every column, which is refused later
        return
    names, *others = table.filled
    headings = {column.folded_name for column in (names, *others)}
    is_square = len(others) == len(table.rows) > 1
    is_matrix = is_square and set(map(folded, names.cells)) <= headings
    words = (vocabulary.WINNER_HEADING, vocabulary.LOSER_HEADING)
    if is_matrix or all(any(map(word.fullmatch, headings)) for word in words):
        assumption = (
            "Assumed: the columns are criteria, though they look like {}. {shape} confirms that. "
            "To rank by pairwise data, use {}."
        )
        likeness = "the items again" if is_matrix else "the winners and losers of games"
        shape = layout.settings.value("shape")
        layout.assume(assumption, likeness, Call("optimal_rankings"), shape=shape)


def _without_excluded(
    table: Table, filters: Sequence[Column], options: Options
) -> tuple[Table, tuple[str, ...]]:
    """Drop the `filters` and excluded columns. Also return the `exclude` picks that name none."""
    dropped, criteria = set(filters), []
    if options.exclude:
        texts = {folded(x) for c in table.columns if c.is_text for x in set(c.cells[:5000])}
        picker = Picker(table.columns)
        for part in split_picks(options.exclude, [*(c.name for c in table.columns), *texts]):
            try:
                column = picker.one(part, "exclude")
            except InputError:
                column = None
            if column and (folded(part) == column.folded_name or folded(part) not in texts):
                dropped.add(column)
            else:
                criteria.append(part)
    return replace(table, columns=[c for c in table.columns if c not in dropped]), tuple(criteria)


def _holds_directions(column: Column) -> bool:
    return are_directions(column.cells[:_MOST_CRITERIA], column.name)


def _is_headed_weights(column: Column) -> bool:
    return vocabulary.names_weights(column.name)


# A long table has an item, a criterion and a value in each row.


def _propose_long(table: Table, layout: Layout) -> None:
    filled = table.filled
    texts = [column for column in filled if column.is_text]
    repeating = [column for column in texts if column.has_repeats]
    has_values = any(column.is_called(vocabulary.VALUE_HEADING) for column in filled)
    has_criteria = any(c.is_called(vocabulary.CRITERION_HEADING) and c.has_repeats for c in filled)
    if (has_values and has_criteria) or (len(filled) == 3 and len(texts) == len(repeating) == 2):
        layout.settings.propose(Evidence.FILE, "items and criteria both repeat", shape="long")
        return
    # Without such headings: nothing names the rows, but a pair of texts tells them apart.
    keys = [column for column in texts if column.distinct > 1]
    if len(keys) != 2 or repeating != texts or layout.options.items or layout.options.criteria:
        return
    numeric = [column for column in filled if column.is_numeric and column.distinct > 1]
    values = [column for column in numeric if 2 * column.distinct > len(table.rows)]
    groups = [column for column in numeric if 2 * column.distinct <= len(table.rows)][:1]
    pairs = set(zip(*(column.cells for column in (*keys, *groups))))
    is_one_value = len(values) == 1 or (values and not any(c.heading for c in filled))
    if len(pairs) == len(table.rows) and is_one_value and not filled[0].is_key:
        roles = _by_long_role([*keys, max(values, key=lambda column: column.distinct)], None)
        parts = advice(" {} splits it into parts; {where} picks one.", described(groups))
        layout.ask(
            "No column names the rows, so this may be a long table, with items, criteria and "
            "values in {}. Give {long} if it is, or else {shape:table}.{}",
            described(roles),
            parts if groups else "",
            long=pick_text(roles, table.columns),
        )
        layout.settings.propose(Evidence.ASKED, shape="long")


def _long_roles(table: Table, layout: Layout) -> Sequence[Column]:
    """Return the columns of items, of criteria and of values."""
    filled, stated = table.filled, layout.settings.value("long")
    if stated:
        roles = Picker(table.columns).several(layout.options.long or [stated], "long")
    else:
        headed = [column for column in filled if column.heading]
        about = (uncertainty_key, _is_headed_weights, _holds_directions)
        plain = [c for c in filled if not any(test(c) for test in about)]
        headings = (vocabulary.NAME_HEADING, vocabulary.CRITERION_HEADING, vocabulary.VALUE_HEADING)
        known = [column for column in filled if column.is_called(*headings)]
        roles = next((three for three in (filled, headed, plain, known) if len(three) == 3), filled)
    if len(roles) != 3:
        raise refusal(
            "A long table has one column each of items, criteria and values. Pick the three, in "
            "that order, with {long} from: {}. If the table is not long, give {shape:table}.",
            described(filled, 30),
        )
    if not stated:
        items = layout.options.items
        roles = _by_long_role(roles, None if items is None else Picker(roles).one(items, "items"))
    layout.settings.propose(Evidence.FILE, long=pick_text(roles, table.columns))
    return roles


def _by_long_role(columns: Sequence[Column], given_items: Column | None) -> list[Column]:
    """Sort three columns into items, criteria and values."""

    def as_values(column: Column) -> tuple[bool, bool, bool, int]:
        is_named = column.is_called(vocabulary.VALUE_HEADING)
        return column is not given_items, column.is_numeric, is_named, column.number

    def as_items(column: Column) -> tuple[bool, bool, bool, int]:
        is_criteria = column.is_called(vocabulary.CRITERION_HEADING)
        is_named = column.is_called(vocabulary.NAME_HEADING)
        return column is given_items, not is_criteria, is_named, column.distinct

    values = max(columns, key=as_values)
    return [*sorted((c for c in columns if c is not values), key=as_items, reverse=True), values]


def _long_entries(table: Table, layout: Layout) -> Entries:
    item_column, criterion_column, values = roles = _long_roles(table, layout)
    items, criteria = _filled_names(item_column), _filled_names(criterion_column)
    extras = [column for column in table.filled if column not in roles]
    keys = list(zip(items, criteria))
    if layout.options.repeated != "first" and (narrowed := one_group(table, keys, extras, layout)):
        return _long_entries(narrowed, layout)
    note = "The table is long, with items, criteria and values in {}; {long} changes that."
    layout.note(note, described(roles))
    errors = {key: column for column in extras if (key := uncertainty_key(column))}
    weights = next(filter(_is_headed_weights, extras), None)
    directions = next(filter(_holds_directions, extras), None)
    if others := [c for c in extras if c not in (*errors.values(), weights, directions)]:
        layout.note("Skipped {}: {}.", counted(len(others), "column"), described(others))
    criteria = _respelt(criteria, items, layout)
    items = _respelt(items, criteria, layout)
    rows = _rows_by_criterion(items, criteria, values, layout)
    everyone = list(dict.fromkeys(items))
    require_table_fits(len(everyone), len(rows))

    def where(source: Column, criterion: str, index: int) -> str:
        row = rows[criterion].get(everyone[index])
        return f"The value of {cited(everyone[index])}" if row is None else source.where(row)

    def collected(source: Column, criterion: str, number: int) -> Column:
        own, heading = rows[criterion], f"{criterion} {source.heading}"
        cells = [source.cells[own[item]] if item in own else "" for item in everyone]
        name = criterion if source is values else f"{criterion} {source.name}"
        return Column(name, number, cells, partial(where, source, criterion), heading)

    def shared_cell(source: Column | None, criterion: str) -> str:
        cells = {source.cells[row] for row in rows[criterion].values()} - {""} if source else set()
        return cells.pop() if len(cells) == 1 else ""

    columns = [collected(values, criterion, number) for number, criterion in enumerate(rows, 1)]
    for column, criterion in zip(columns.copy(), rows):
        stated = {"role": "criterion", "weight": shared_cell(weights, criterion)}
        if directions:
            cell = shared_cell(directions, criterion)
            stated["direction"] = direction_under(directions.name, cell) or ""
        for key, source in errors.items():
            columns.append(collected(source, criterion, len(columns) + 1))
            columns[-1].decisions.propose(Evidence.FILE, role="uncertainty")
            stated[key] = columns[-1].name
        column.decisions.propose(Evidence.FILE, **{k: v for k, v in stated.items() if v})
    layout.adopt(columns)
    return Entries(everyone, columns)


def _filled_names(column: Column) -> list[str]:
    tidied = {cell: tidy(cell) for cell in set(column.cells)}
    names = [tidied[cell] for cell in column.cells]
    if "" in names:
        raise refusal(
            "{}, and a value needs both its item and its criterion. Fill it in, or leave it out "
            "with {rows}.",
            column.cell(names.index("")),
        )
    return names


def _respelt(names: list[str], groups: list[str], layout: Layout) -> list[str]:
    lists = defaultdict(list)
    for name, group in zip(names, groups):
        lists[group].append(name)
    usual = usual_spellings(lists.values(), layout)
    return [usual[name] for name in names]


def _rows_by_criterion(
    items: list[str], criteria: list[str], values: Column, layout: Layout
) -> dict[str, dict[str, int]]:
    """Return, for each criterion, the index of each item's value."""
    rows: dict[str, dict[str, int]] = defaultdict(dict)
    for row, (item, criterion) in enumerate(zip(items, criteria)):
        first = rows[criterion].setdefault(item, row)
        if first != row and layout.settings.value("repeated") != "first":
            layout.ask(
                "{} has two values for {}. {}. {}. Remove one, or give {repeated}.",
                cited(item),
                cited(criterion),
                values.cell(first),
                values.cell(row),
                repeated="first",
            )
    if repeats := len(items) - sum(map(len, rows.values())):
        layout.note("Skipped {} of an item and criterion.", counted(repeats, "repeat"))
    return rows


# A transposed table has an item in each column, and a criterion in each row.


def _propose_transposed(table: Table, layout: Layout) -> None:
    labels = _criterion_labels(table)
    if not labels or not _may_be_turned(table, labels, layout.options):
        return
    heading = bare(labels.name)
    weights = list(filter(_is_headed_weights, table.columns))
    directions = list(filter(_has_an_upward_direction, table.columns))
    about_criteria = {*weights, *directions}
    values = [c for c in table.columns if c.number >= labels.number and c not in about_criteria]
    sizes_differ = _sizes_differ(values)

    has_direction_words = any(_SURELY_UP.match(cell) for c in directions for cell in c.sample)
    has_shares = any(sum_to_whole(column.cells) for column in weights)
    has_weights_row = not weights and any(map(vocabulary.names_weights, labels.cells))
    is_headed = bool(vocabulary.CRITERION_HEADING.fullmatch(heading))
    # A corner that says Criteria may as well head the row as the column.
    is_upright = sizes_differ == "by column" or (has_weights_row and not sizes_differ)
    if is_upright and not (has_direction_words or (has_shares and is_headed)):
        return

    is_called_criteria = bool(vocabulary.SURE_CRITERION_HEADING.fullmatch(heading))
    is_borne_out = about_criteria or sizes_differ == "by row" or heading.endswith(("on", "um"))
    weak_signs = [
        _rows_are_rankings([column for column in values if column.is_numeric]),
        is_called_criteria or heading in ("metric", "attribute", "benchmark"),
        has_shares or (weights and is_headed),
        any(vocabulary.names_directions(column.name) for column in directions),
        labels.part(lambda cell: "↑" in cell or "↓" in cell or "is better" in cell) > 1 / 2,
    ]
    if (is_called_criteria and is_borne_out) or has_direction_words or (directions and weights):
        note = "The rows are criteria, named by {}; {shape:table} takes them as items."
        layout.note(note, described([labels]))
        layout.settings.propose(Evidence.FILE, "the rows are criteria", shape="transposed")
    elif any(weak_signs):
        layout.ask(
            "The rows, such as {}, may be criteria rather than items. Give {shape} if they are, "
            "or else {shape:table}.",
            cited(labels.cells[0]),
            shape="transposed",
        )


def _may_be_turned(table: Table, labels: Column, options: Options) -> bool:
    """Return false if the table's size, or the user's picks, show that columns are criteria."""
    if options.items or len(table.rows) > _MOST_CRITERIA or len(table.columns) < 3:
        return False
    headings = {column.folded_name for column in table.columns}
    rows = list(map(folded, labels.cells))
    picks = split_picks(options.named_in("criteria", "lower", "higher", "ranks"), labels.cells)
    return all(p not in headings and any(p in row for row in rows) for p in map(folded, picks))


def _rows_are_rankings(columns: Sequence[Column]) -> bool:
    """Return whether each row ranks the columns, as a voter does, and not the reverse."""
    if len(columns) < 3 or len(columns[0].cells) < 3:
        return False
    rows = zip(*(column.cells for column in columns))
    positions = list(range(1, len(columns) + 1))
    are_strict = all(sorted(whole_numbers(row)) == positions for row in rows)
    return are_strict and not all(is_ranking_text(column.cells) for column in columns)


def _sizes_differ(columns: list[Column]) -> str | None:
    """Return whether magnitudes vary "by row", "by column" or neither. They vary by criterion."""
    valued = [column.cells for column in columns if column.holds_quantities]
    mark = likely_mark([cell for cells in valued for cell in cells])
    lines = [loose_numbers(cells, mark) for cells in valued]

    def spread(lines: Iterable[Sequence[Decimal | None]]) -> float:
        sizes = [[abs(value) for value in line if value] for line in lines]
        middles = [median(own) for own in sizes if own]
        return float(max(middles) / min(middles)) if middles else 1

    by_column, by_row = spread(lines), spread(zip(*lines))
    if by_column > 3 * by_row:
        return "by column"
    return "by row" if by_row > 3 * by_column else None


def _has_an_upward_direction(column: Column) -> bool:
    # A column called Type with only 1, or with B and C, may be anything.
    cells = column.cells[:_MOST_CRITERIA]
    if set(map(folded, cells)) <= {"high", "low", "b", "c", "1"}:
        return False
    says_up = any(direction_under(column.name, cell) == "max" for cell in cells)
    return says_up and _holds_directions(column)


def _criterion_labels(table: Table) -> Column | None:
    """Return the column that would name the criteria."""
    texts = [column for column in table.columns if column.is_text]
    headed = (c for c in texts if vocabulary.SURE_CRITERION_HEADING.fullmatch(bare(c.name)))
    return next(headed, None) or next(filterfalse(_holds_directions, texts), None)


def _turned(table: Table, whole: Table, layout: Layout) -> Table:
    """Transpose a table, so that its rows become columns. `whole` also has the excluded ones."""
    stated, labels = layout.settings.value("criteria_column"), _criterion_labels(table)
    if stated is not None:
        labels = Picker(table.columns).one(str(stated), "shape")
    if labels:
        layout.settings.propose(Evidence.FILE, criteria_column=pick_text([labels], table.columns))
    columns, remarks = _items_and_remarks(table, whole, labels, layout)

    def where(row: int, item: int) -> str:
        return columns[item].where(row)

    blanks = [""] * len(table.rows)
    titles = map(tidy, labels.cells if labels else blanks)
    units = next((c.cells for c in remarks if bare(c.name) in ("unit", "units")), blanks)
    rows = zip(titles, units, table.ordinals, zip(*(column.cells for column in columns)))
    criteria = [
        Column(title or str(ordinal), k + 1, cells, partial(where, k), title, unit=tidy(unit))
        for k, (title, unit, ordinal, cells) in enumerate(rows)
    ]
    numbers = [column.number for column in columns]
    names = Column("item", 0, [c.name for c in columns], lambda k: f"Column {numbers[k]}")
    return Table(criteria, numbers, numbers, numbers, names, is_turned=True)


def _items_and_remarks(
    table: Table, whole: Table, labels: Column | None, layout: Layout
) -> tuple[list[Column], list[Column]]:
    """Split a transposed table's columns, other than `labels`, into items and skipped ones."""
    by_study = layout.skipped_by_study("column", ((c.number, [c.name]) for c in whole.columns))
    for column in set(whole.columns) - set(table.columns):
        layout.skip("column", column.number, [column.name], Evidence.OPTION)
    columns = [c for c in table.columns if c is not labels and (c.heading or any(c.cells))]
    has_numbers = any(column.holds_quantities for column in columns)
    items, remarks = [], []
    for column in columns:
        is_words = has_numbers and column.sample and not column.part(is_quantity)
        if column.number in by_study:
            remarks.append(column)
        elif layout.study or layout.options.keeps_row(column.number):
            items.append(column)
        elif (is_words or is_row_index(column, table.columns)) and not _holds_directions(column):
            remarks.append(column)
            layout.skip("column", column.number, [column.name], Evidence.FILE, "no values")
        else:
            items.append(column)
    if not items:
        raise refusal("The table has no column for any item. Check {shape}.")
    if remarks:
        layout.note("Skipped {}: {}.", counted(len(remarks), "column"), described(remarks))
    return items, remarks
