"""Which column names the items, which rows the user wants, and what becomes of repeated names."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal

from arrangement.errors import unknown_name
from arrangement.io.read.cells import is_quantity
from arrangement.io.read.infer.rows import ask_to_leave_out, without_preferences, without_summaries
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.options import pair_texts
from arrangement.io.read.picking import Picker, pick_text
from arrangement.io.read.tables import Column, Entries, Table, described, open_columns, propose_all
from arrangement.io.read.vocabulary import ID_HEADING, INDEX_HEADING, NAME_HEADING, YEAR
from arrangement.io.read.wording import bare, cited, folded, named, refusal, tidy, told_apart
from arrangement.support.words import counted


def wide_entries(table: Table, layout: Layout) -> Entries:
    """Return the items and the columns of a table that has an item in each row."""
    layout.adopt(table.columns)
    if not table.is_turned:
        chosen, filters = rows_where(table, layout)
        propose_all(filters, Evidence.OPTION, role="skip")
        names = _names_column(chosen, layout)
        table = replace(table, names=names and table.columns[chosen.columns.index(names)])
    if not layout.study:
        table = without_preferences(table, layout)
    table = rows_where(table, layout)[0]
    if not layout.study and layout.options.rows is None:
        table = without_summaries(table, layout)
    if table.names is None:
        layout.note("Items are numbered from 1; {items} picks a column of names.")
        return Entries(list(map(str, table.ordinals)), table.columns)
    if table.names.number > 1 and table.names.decisions["role"].evidence < Evidence.STUDY:
        layout.note("Items are named by {}; {items} changes that.", described([table.names]))
    return _named_entries(table, layout)


def rows_where(table: Table, layout: Layout) -> tuple[Table, list[Column]]:
    """Keep the rows that meet `where`. Return too the columns that it narrows to one value."""
    wanted, picker = defaultdict(list), Picker(table.columns)
    for text, value in layout.options.where or ():
        wanted[picker.one(text, "where")].append(value)
    kept: Sequence[int] = range(len(table.rows))
    for column, values in wanted.items():
        keys = {cell: _comparable(cell) for cell in dict.fromkeys(column.cells)}
        for value in values:
            if _comparable(value) not in keys.values():
                what = f"row with the {cited(column.name)}"
                raise refusal("{where}: {}", unknown_name(what, value, map(folded, keys)))
        allowed = set(map(_comparable, values))
        kept = [k for k in kept if keys[column.cells[k]] in allowed]
    if not kept:
        raise refusal("No row meets every {where}. Leave one out.")
    chosen = table.only(kept)
    narrowed = [new for new, old in zip(chosen.columns, table.columns) if old in wanted]
    return chosen, [c for c in narrowed if c.distinct == 1 and (c.is_numeric or len(kept) > 1)]


def _comparable(cell: str) -> Hashable:
    """Make 2022 equal to 2022.0, and ignore letter case."""
    return Decimal(cell) if re.fullmatch(r"-?\d{1,30}(\.\d{1,30})?", cell) else folded(cell)


def is_row_index(column: Column, columns: Sequence[Column]) -> bool:
    """Return whether this is the first column that pandas and R write: numbers with no name."""
    if column is not columns[0] or not INDEX_HEADING.fullmatch(folded(column.heading)):
        return False
    return column.is_key and any(other.heading for other in columns)


def _names_column(table: Table, layout: Layout) -> Column | None:
    """Decide which column names the items, and that an index is no criterion."""
    options, picker = layout.options, Picker(table.columns)
    picked = set(picker.several(options.criteria, "criteria"))
    by_study = [column for column in table.columns if column.role == "items"]
    if options.items is not None:
        names = None if options.items == "0" else picker.one(options.items, "items")
        if names in picked:
            raise refusal("One column is given as both {items} and {criteria}. Pick two.")
        propose_all([names] if names else [], Evidence.OPTION, role="items")
        propose_all(by_study, Evidence.OPTION, role="skip")
    elif layout.study:
        names = next(iter(by_study), None)
    else:
        taken = picked | set(picker.several(options.exclude, "exclude"))
        free = [column for column in open_columns(table.filled) if column not in taken]
        names = _index_names(free) or _likeliest_names(free, table.columns)
        propose_all([names] if names else [], Evidence.FILE, "it holds names", role="items")
    indexes = [c for c in table.columns if c.is_index or is_row_index(c, table.columns)]
    propose_all(indexes, Evidence.FILE, "it is the table's index", role="skip")
    return names


def _index_names(columns: Sequence[Column]) -> Column | None:
    """Return the level of a DataFrame's index that names the rows. The last may join all levels.

    Numbers with no name may be left over from a filter, so they are not preferred to text.
    """
    levels = [c for c in columns if c.is_index and not c.has_repeats]
    innermost_named = next((c for c in reversed(levels) if c.heading), None)
    return next((c for c in levels if c.is_text), innermost_named)


def _likeliest_names(free: Sequence[Column], columns: Sequence[Column]) -> Column | None:
    texts = [column for column in free if column.is_text]
    headed = [column for column in free if column.heading]
    labelled = [column for column in headed if column.is_called(NAME_HEADING)]
    words = [column for column in texts if column.part(lambda cell: cell[0].isdigit()) < 1 / 2]
    codes = [c for c in texts if c is columns[0] or c.part(is_quantity) < 1 / 2]
    called_id = [column for column in headed if column.is_called(ID_HEADING)]
    ids = [column for column in free[:1] if column in called_id or is_row_index(column, columns)]
    ranked = [*labelled, *words, *codes, *ids, *(column for column in free if column.is_index)]
    varied = (c for c in ranked if 2 * len(set(c.cells) - {""}) > len(c.cells))
    # Text that mostly repeats is a remark or a group, unless it stands where names do.
    in_front = (c for c in ranked if c in labelled or c in free[: 1 + len(ids)] or c.is_index)
    return next(varied, None) or next(in_front, None)


def _named_entries(table: Table, layout: Layout) -> Entries:
    """Give every item a name of its own."""
    column = table.names
    assert column
    names = list(map(tidy, column.cells))
    if "" in names:
        return _named_entries(_without_nameless(table, column, layout), layout)
    times = Counter(names)
    repeated = [name for name, count in times.items() if count > 1]
    if not repeated:
        return Entries(names, table.columns)

    if "repeated" not in layout.settings:
        others = [other for other in table.columns if other.number != column.number]
        if not table.is_turned and (narrowed := one_group(table, names, others, layout)):
            return _named_entries(narrowed, layout)
        first = names.index(repeated[0])
        second = names.index(repeated[0], first + 1)
        are_copies = len(set(zip(names, *(other.cells for other in others)))) == len(times)
        layout.ask(
            "The name {} is repeated. {} has it, and {} too. Rename one, pick other names with "
            "{items} or some rows with {where}, or keep all with {repeated:number} or one with "
            "'first'. If each row holds one value, see {long}.",
            cited(repeated[0]),
            column.where(first),
            column.cell(second),
            repeated="first" if are_copies else "number",
        )
    if layout.settings.value("repeated") == "first":
        firsts = {name: k for k, name in reversed(list(enumerate(names)))}
        repeats = counted(len(names) - len(firsts), "repeat")
        layout.note("Skipped {} of {}.", repeats, named(repeated))
        kept = sorted(firsts.values())
        return Entries(list(times), [_without_repeats(c, names, kept) for c in table.columns])
    numbered = told_apart(names, table.rows)
    if len(set(numbered)) < len(names):
        raise refusal("Even with its row's number, {} is repeated. Rename it.", named(repeated))
    layout.note("Repeated names are told apart by their row: {}.", named(repeated))
    return Entries(numbered, table.columns)


def _without_nameless(table: Table, names: Column, layout: Layout) -> Table:
    """Drop the rows with no name, and ask about those that a study does not skip.

    Unlike a total, such a row may hold one position of a ranking, so it stays as `unselected`.
    """
    kept = [k for k, cell in enumerate(names.cells) if tidy(cell)]
    nameless = sorted(set(range(len(table.rows))) - set(kept))
    new = [k for k in nameless if not kept or ("row", table.rows[k]) not in layout.skipped]
    if numbers := [table.rows[k] for k in new]:
        question = (
            "{}, and an item needs a name. Fill it in, leave it out with {}, or number the items "
            "with {items:0}."
        )
        ask_to_leave_out(table, numbers, layout, question, names.cell(new[0]))
    for number in numbers:
        layout.skip("row", number, [""], Evidence.ASKED, "it has no name")
    return table.only(kept)


def _without_repeats(column: Column, names: Sequence[str], kept: Sequence[int]) -> Column:
    """Keep the cells at these indexes. A copy of an item's value is not one more of a ranking."""
    others = dict.fromkeys(zip(names, column.cells))
    for k in kept:
        del others[names[k], column.cells[k]]
    unselected = [*column.unselected, *(cell for _, cell in others)]
    return replace(column.only(kept, as_unselected=False), unselected=unselected)


def one_group(
    table: Table, keys: Sequence[Hashable], others: Sequence[Column], layout: Layout
) -> Table | None:
    """If the keys repeat for each year or group, ask which is meant and return the likeliest.

    The filter is on the column that explains the most repeats. Unless that is a year or another
    label, it must also keep nearly every item: a region would drop those that lie in another.
    """
    count = len(set(keys))
    if 4 * (len(keys) - count) < len(keys):
        return None
    candidates = []
    for column in others:
        are_years = column.part(YEAR.fullmatch) == 1
        is_label = are_years or bool(ID_HEADING.fullmatch(bare(column.name)))
        if (column.holds_quantities and not is_label) or 2 * column.distinct > len(keys) + 1:
            continue
        pairs = set(zip(keys, column.cells))
        covered = Counter(cell for _, cell in pairs)
        values = list(dict.fromkeys(column.cells))
        value = max(values, key=lambda x: (YEAR.fullmatch(x) and int(x[:4])) or covered[x])
        keeps_enough = is_label or table.names is None or 10 * covered[value] >= 9 * count
        if len(pairs) > count and keeps_enough:
            candidates.append(((len(pairs), is_label, covered[value]), column, value))
    if not candidates:
        return None
    _, column, value = max(candidates, key=lambda candidate: candidate[0])
    condition = f"{pick_text([column], table.columns)}={value}"
    layout.ask(
        "The items repeat for each value in {}: {}. Pick one, as in {where}, or keep all with "
        "{repeated}.",
        described([column]),
        named(dict.fromkeys(column.cells)),
        where=condition,
    )
    earlier = pair_texts(layout.settings.value("where") or [])
    layout.settings["where"] = Decision([*filter(None, earlier), condition], Evidence.ASKED)
    column.decisions.propose(Evidence.ASKED, role="skip")
    return table.only([k for k, cell in enumerate(column.cells) if cell == value])
