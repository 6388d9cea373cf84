"""Tables of items by criteria: which column names the items, and which are criteria."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.companions import (
    Companions,
    accompanied,
    find_companions,
    find_totals,
    out_of,
)
from arrangement.io.read.layout.picking import (
    described,
    handle,
    note_skipped,
    pick,
    pick_all,
    without_excluded,
)
from arrangement.io.read.layout.selection import chosen_rows, require_one_group, with_levels
from arrangement.io.read.layout.summaries import odd_columns, require_only_items
from arrangement.io.read.layout.terms import without_terms
from arrangement.io.read.naming import both, choice, folded, named, quoted, refusal, tidy
from arrangement.io.read.stages import Column, Entries, Table
from arrangement.io.read.values.conversions import kind_of, likely_levels
from arrangement.io.read.values.directions import heading_mark
from arrangement.io.read.values.notation import is_quantity
from arrangement.io.read.vocabulary import (
    ID_HEADING,
    INDEX_HEADING,
    NAME_HEADING,
)
from arrangement.remedies import Message, Option
from arrangement.support.words import counted

MOST_CRITERIA_UNASKED = 24


def wide_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    at = _name_index(chosen_rows(table, options), options)
    table = without_terms(table, None if at is None else table.columns[at], notes)
    table = chosen_rows(table, options)
    if table.may_hold_totals:
        picked = pick_all(table.columns, options.criteria, "criteria") if options.criteria else []
        require_only_items(table, None if at is None else table.columns[at], picked)
    items = list(map(str, table.ordinals)) if at is None else []
    if at is not None:
        items, kept = _distinct_names(table, table.columns[at], options, notes)
        table = table.only(kept)

    columns = with_levels(table.columns, options)
    names = None if at is None else columns[at]
    columns = _with_rates(columns, options, notes)
    if names is None:
        notes.append(
            Message("Items are numbered from 1; ", Option("items"), " picks a column of names.")
        )
    elif options.items is None and at:
        notes.append(choice(f"Items are named by {described([names])}", "items"))
    criteria, companions = _criteria(columns, names, table.is_turned, options)
    criteria = without_excluded(criteria, columns, options)
    excluded = pick_all(columns, options.exclude or (), "exclude")
    companions = {
        c: pair for c, pair in companions.items() if pair[1] in criteria and c not in excluded
    }
    if companions:
        notes.append(f"The errors or bounds in {described(list(companions))} are no criteria.")
    note_skipped(columns, [names, *criteria, *companions], options, notes)
    if not options.criteria:
        notes.extend(_offers([c for c in columns if c not in (names, *criteria, *excluded)]))
    whole = {column: accompanied(column, companions) for column in columns}
    return Entries(items, [whole[column] for column in criteria], list(whole.values()))


def _with_rates(columns: list[Column], options: Options, notes: list[str]) -> list[Column]:
    """Events out of their totals in place of both, unless an option picks among them."""
    totals = {} if options.criteria else find_totals(columns)
    roles = ("lower", "higher", "ranks", "exclude") if totals else ()
    apart = [c for role in roles for c in pick_all(columns, options.named_in(role), role)]
    totals = {events: total for events, total in totals.items() if total not in apart}
    for events, total in totals.items():
        said = f"{quoted(events.name)} counts as a share of {quoted(total.name)}; "
        notes.append(Message(said, Option("criteria"), " takes columns as they are."))
    kept = [column for column in columns if column not in totals.values()]
    return [out_of(column, totals[column]) if column in totals else column for column in kept]


def _headed(pattern: re.Pattern[str]) -> Callable[[Column], bool]:
    return lambda column: bool(column.heading and pattern.fullmatch(folded(column.name)))


def is_index(column: Column, columns: Sequence[Column]) -> bool:
    """Such as the first column that pandas and R write: distinct whole numbers with no name."""
    return (
        column is columns[0]
        and bool(INDEX_HEADING.fullmatch(folded(column.heading)))
        and any(other.heading for other in columns)
        and all(map(str.isdecimal, column.cells))
        and len(set(column.cells)) == len(column.cells)
    )


def _name_index(table: Table, options: Options) -> int | None:
    columns = table.columns
    if table.is_turned:
        return 0
    picked = pick_all(columns, options.criteria, "criteria") if options.criteria else []
    if options.items is not None:
        names = None if options.items == "0" else pick(columns, options.items, "items")
        if names in picked:
            raise refusal("One column is given as both ", both("items", "criteria"), ". Pick two.")
    else:
        taken = [*picked, *pick_all(columns, options.exclude or (), "exclude")]
        names = _name_column([column for column in columns if column not in taken], columns)
    return None if names is None else columns.index(names)


def _name_column(free: Sequence[Column], columns: Sequence[Column]) -> Column | None:
    filled = [column for column in free if any(column.cells)]
    texts = [column for column in filled if column.is_text]
    labelled = list(filter(_headed(NAME_HEADING), filled))
    ids = [c for c in filled[:1] if _headed(ID_HEADING)(c) or is_index(c, columns)]
    words = [column for column in texts if column.share(lambda cell: cell[0].isdigit()) < 1 / 2]
    codes = [
        column for column in texts if column is columns[0] or column.share(is_quantity) < 1 / 2
    ]
    ranked = [*labelled, *words, *codes, *ids]
    varied = (c for c in ranked if 2 * len(set(c.cells) - {""}) > len(c.cells))
    # Text that mostly repeats is a remark or a group, unless it stands where names do.
    in_place = (c for c in ranked if c in labelled or c in filled[: 1 + len(ids)])
    return next(varied, None) or next(in_place, None)


def _criteria(
    columns: list[Column], names: Column | None, is_turned: bool, options: Options
) -> tuple[list[Column], Companions]:
    """Those that are picked, or else all that hold values, unless some are unlikely to be meant."""
    free = [c for c in columns if c is not names and not is_index(c, columns)]
    companions = find_companions(free)
    if options.criteria:
        picked = pick_all(columns, options.criteria, "criteria")
        return picked, {c: pair for c, pair in companions.items() if c not in picked}
    likely = [column for column in free if column.holds_quantities and column not in companions]
    meant = [
        column
        for role in ("lower", "higher", "ranks")
        for column in pick_all(columns, options.named_in(role), role, likely)
    ]
    companions = {c: pair for c, pair in companions.items() if c not in meant}
    owned = [column for column, (_, owner) in companions.items() if owner]
    free = without_excluded([column for column in free if column not in owned], columns, options)
    criteria = [column for column in free if column in meant or _is_criterion(column)]
    # Times, dates and words are mostly remarks, unless the table has little else.
    if len(criteria) < 2 or options.levels:
        kinds = ["times", "yes or no"] if criteria else ["times", "yes or no", "dates"]
        criteria = [
            c
            for c in free
            if c in criteria or kind_of(c.sample) in kinds or likely_levels(c.sample)
        ]
    if not criteria:
        raise refusal(
            f"No column holds numbers; the columns are {described(columns)}. Check ",
            both("delimiter", "header"),
            ". Words can be criteria with ",
            Option("levels"),
            ", which lists them from lowest to highest.",
        )

    numeric = [column for column in criteria if column.holds_quantities]
    if len(numeric) > MOST_CRITERIA_UNASKED and not is_turned:
        raise refusal(
            f"{len(numeric):,} of the columns hold numbers, which is more than are likely to be "
            "criteria. Pick the criteria with ",
            Option("criteria"),
            f" from: {described(numeric, 70)}.",
        )
    first = next(column for column in columns if any(column.cells))
    odd = odd_columns(numeric, first) if numeric else []
    if odd := [c for c in numeric if (c in odd or c in companions) and c not in meant]:
        leave_out = handle(odd, columns)
        answer = Message(" Give ", Option("exclude", leave_out), ", or pick the criteria with ")
        if len(odd) == len(criteria):
            answer = Message(" Pick the criteria with ")
        raise Doubt(
            f"{described(odd)} may be an id or a summary rather than a criterion.",
            answer,
            Option("criteria"),
            f" from: {described(criteria, 70)}.",
            **({"exclude": leave_out} if len(odd) < len(criteria) else {}),
        )
    return criteria, companions


def _is_criterion(column: Column) -> bool:
    """It holds numbers, or its words have an order, or the file gives it a direction or weight."""
    is_marked = column.direction or is_quantity(column.weight) or heading_mark(column)
    return column.holds_quantities or bool(column.sample and (column.levels or is_marked))


def _offers(skipped: Sequence[Column]) -> Iterator[str]:
    """How the skipped columns that have an order can be criteria."""
    for column in skipped:
        if kind := kind_of(column.sample):
            role = "lower" if kind == "times" else "higher"
            way = Option(role, column.name)
        elif levels := likely_levels(column.sample):
            kind, way = "words", Option("levels", f"{column.name}={levels}")
        else:
            continue
        yield Message(f"{quoted(column.name)} holds {kind}; ", way, " makes it a criterion.")


def _distinct_names(
    table: Table, column: Column, options: Options, notes: list[str]
) -> tuple[list[str], Sequence[int]]:
    """The items' names, and the indexes of the cells that they come from."""
    names, numbers = list(map(tidy, column.cells)), table.rows
    if "" in names:
        keyword, value = table.leaving_out([k for k, name in enumerate(names) if not name])
        raise Doubt(
            f"{column.cell(names.index(''))}, and an item needs a name. Fill it in, leave it "
            "out with ",
            Option(keyword, value or None),
            ", or number the items with ",
            Option("items", 0),
            ".",
            **{keyword: value},
        )
    times = Counter(names)
    repeated = [name for name, count in times.items() if count > 1]
    if not repeated:
        return names, range(len(names))
    if options.repeated == "first":
        first = {name: k for k, name in reversed(list(enumerate(names)))}
        notes.append(f"Skipped {counted(len(names) - len(first), 'repeat')} of {named(repeated)}.")
        return list(times), sorted(first.values())
    numbered = [f"{name} ({n})" if times[name] > 1 else name for name, n in zip(names, numbers)]
    if options.repeated == "number" and len(set(numbered)) == len(names):
        notes.append(f"Repeated names are told apart by their row: {named(repeated)}.")
        return numbered, range(len(names))
    others = [other for other in table.columns if other is not column]
    if not table.is_turned:
        require_one_group(table, names, others)
    first_use = names.index(repeated[0])
    are_copies = len(set(zip(names, *(other.cells for other in others)))) == len(times)
    raise Doubt(
        f"The name {quoted(repeated[0])} is repeated. {column.where(first_use)} has it, "
        f"and {column.cell(names.index(repeated[0], first_use + 1))} too. Rename one, "
        "pick other names with ",
        Option("items"),
        ", or keep all with ",
        Option("repeated", "number"),
        " or one with 'first'. If each row holds one value, see ",
        Option("long"),
        ".",
        repeated="first" if are_copies else "number",
    )
