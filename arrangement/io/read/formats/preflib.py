"""PrefLib's soc, soi, toc and toi files, in the current layout and the one before 2022."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from arrangement.errors import InputError, TooLargeError
from arrangement.io.read.infer.orders import Order, order_entries
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import MAX_COLUMNS, Entries, require_at_most, require_table_fits
from arrangement.io.read.vocabulary import lazy_pattern
from arrangement.io.read.wording import advice, cited, tidy, told_apart
from arrangement.remedies import Option, Retry
from arrangement.support.words import counted

SUFFIXES = (".soc", ".soi", ".toc", ".toi")

_ID = r"\d{1,9}"
_GROUP = lazy_pattern(rf"{_ID}|\{{(?:{_ID}(?:,{_ID})*)?\}}")
_CURRENT_START = lazy_pattern(r"^# *(?:NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) *:", re.MULTILINE)
_DATA_TYPE = lazy_pattern(r"# *DATA TYPE *: *(\w+)", re.IGNORECASE)
_OLD_START = lazy_pattern(rf"\s*{_ID} *[\r\n]+1,.*[\r\n]+2,")

Lines = list[tuple[int, str]]
"""Lines, each with its number in the file."""


def looks_like_preflib(text: str) -> bool:
    return bool(_CURRENT_START.search(text[:5000].replace("\r", "\n")) or _OLD_START.match(text))


def preflib_entries(text: str, ending: str, layout: Layout) -> Entries:
    """Return the alternatives as items, and the voters' orders as criteria."""
    options = layout.options
    of_tables = ("shape", "long", "header", "rows", "delimiter", "decimal", "where", "levels")
    options.reject("a PrefLib file", "items", "ranges", *of_tables)
    if options.repeated == "number":
        options.reject("a PrefLib file unless it is 'first'", "repeated")
    items, ballots = ballots_in(text, ending, layout)
    return _criteria(ballots, items, layout)


def ballots_in(text: str, ending: str, layout: Layout) -> tuple[list[str], list[tuple[int, Order]]]:
    """Return the alternatives, and each order with its number of voters."""
    numbered = enumerate(map(str.strip, re.split(r"\r\n?|\n", text)), 1)
    lines = [(number, line) for number, line in numbered if line]
    is_old = bool(re.fullmatch(_ID, lines[0][1]))
    names, stated_voters, ballots = _old_parts(lines) if is_old else _current_parts(lines)
    if len(set(names.values())) < len(names):
        layout.note("Alternatives that share a name are told apart by their number.")
    names = dict(zip(names, told_apart(list(names.values()), names)))
    if len(set(names.values())) < len(names):
        raise InputError("Two alternatives have the same name. Rename one.")

    stated_type = _DATA_TYPE.search(text[:5000])
    is_complete = (stated_type[1].lower() if stated_type else ending[1:]) in ("soc", "toc")
    counted_orders = []
    for number, line in ballots:
        count, order = _ballot(number, line, "," if is_old else ":", names)
        if is_complete and (size := sum(map(len, order))) < len(names):
            raise InputError(
                f"Line {number} lists {size} of the {len(names)} alternatives, in a file that says "
                "its orders are complete. Get a whole copy, or call its type soi or toi."
            )
        counted_orders.append((count, order))
    voters = sum(count for count, _ in counted_orders)
    if stated_voters not in (None, voters):
        raise InputError(
            f"The file states {stated_voters} voters and lists {voters}. It may be cut "
            "short: get a whole copy, or correct the count."
        )
    return list(names.values()), counted_orders


def _criteria(ballots: list[tuple[int, Order]], items: list[str], layout: Layout) -> Entries:
    """Make a criterion of each voter, or of each distinct order with its voters as its weight."""
    distinct: Counter[tuple[tuple[str, ...], ...]] = Counter()
    for count, order in ballots:
        if count:
            distinct[tuple(tuple(sorted(tied)) for tied in order if tied)] += count
    voters, merge = distinct.total(), Option("repeated", "first")
    if layout.options.repeated == "first":
        require_table_fits(len(items), len(distinct))
        layout.note(
            "Each of the {} is one criterion. So shares treat the orders alike, however many "
            "voters gave each; the regions are the same.",
            counted(len(distinct), "distinct order"),
        )
        made = order_entries([(f"order {k}", order) for k, order in enumerate(distinct, 1)], items)
        columns = [replace(c, voters=count) for c, count in zip(made.columns, distinct.values())]
        for column in columns:
            column.decisions.propose(Evidence.FILE, "its voters", weight=str(column.voters))
        return Entries(items, columns)
    offer = advice("; {} makes one of each distinct order, {} in all", merge, f"{len(distinct):,}")
    if voters > MAX_COLUMNS >= len(distinct):
        limit = f"The file has {voters:,} voters, and at most {MAX_COLUMNS:,} can be criteria"
        message = advice("{}{}.\nTo read it so:\n  {}", limit, offer, Retry((merge,)))
        raise TooLargeError(message, voters, MAX_COLUMNS)
    require_at_most(MAX_COLUMNS, voters, "voters")
    require_table_fits(len(items), voters)
    note = "Each of PrefLib's {} is one criterion{}."
    layout.note(note, counted(voters, "voter"), offer if 1 < len(distinct) < voters else "")
    orders = [order for count, order in ballots for _ in range(count)]
    return order_entries([(f"voter {k}", order) for k, order in enumerate(orders, 1)], items)


def _current_parts(lines: Lines) -> tuple[dict[int, str], int | None, Lines]:
    """Return the names by id, the stated number of voters, and the lines that hold orders."""
    comments = (line[1:].partition(":") for _, line in lines if line.startswith("#"))
    facts = {tidy(key).upper(): tidy(value) for key, _, value in comments}
    matches = ((re.fullmatch(rf"ALTERNATIVE NAME ({_ID})", key), facts[key]) for key in facts)
    names = {int(match[1]): name or match[1] for match, name in matches if match}
    size, voters = (_count(facts.get(f"NUMBER {what}", "")) for what in ("ALTERNATIVES", "VOTERS"))
    if size and not names:
        require_table_fits(size, 1)
        names = {k: str(k) for k in range(1, size + 1)}
    if not names or size not in (None, len(names)):
        raise InputError(
            f"The file names {counted(len(names), 'alternative')} and states {size or 'no count'}. "
            "PrefLib has a line '# ALTERNATIVE NAME 1: ...' for each."
        )
    if facts.get("DATA TYPE", "soc").lower() not in ("soc", "soi", "toc", "toi"):
        raise InputError(
            f"PrefLib's {cited(facts['DATA TYPE'])} data holds no orders. Give a soc, soi, toc "
            "or toi file."
        )
    return names, voters, [(number, line) for number, line in lines if not line.startswith("#")]


def _old_parts(lines: Lines) -> tuple[dict[int, str], int | None, Lines]:
    size = int(lines[0][1])
    if len(lines) < size + 2:
        raise InputError(f"The file ends before its {size:,} alternatives do. Get a whole copy.")
    names = {}
    for number, line in lines[1 : size + 1]:
        digits, _, name = line.partition(",")
        key = _count(digits.strip())
        if key is None or key in names:
            raise InputError(f"Line {number} is {cited(line)}. Expected a new 'number,name'.")
        names[key] = tidy(name) or str(key)
    return names, _count(lines[size + 1][1].partition(",")[0].strip()), lines[size + 2 :]


def _count(text: str) -> int | None:
    return int(text) if re.fullmatch(_ID, text) else None


def _ballot(number: int, line: str, separator: str, names: dict[int, str]) -> tuple[int, Order]:
    """Return how many voters gave this line's order, and the order."""
    digits, found, rest = re.sub(r" ?([,:{}]) ?", r"\1", tidy(line)).partition(separator)
    count, groups = _count(digits), _GROUP.findall(rest)
    if count is None or not found or ",".join(groups) != rest.rstrip(","):
        raise InputError(
            f"Line {number} is {cited(line)}. Expected a count and an order, as in "
            f"'2{separator} 1,{{4,3}},2'."
        )
    ids = [[int(digits) for digits in re.findall(_ID, group)] for group in groups]
    for key, times in Counter(key for tied in ids for key in tied).items():
        if key not in names or times > 1:
            fault = "twice" if key in names else "but the file names no such alternative"
            raise InputError(f"Line {number} lists {key} {fault}. Correct the line.")
    return count, [[names[key] for key in tied] for tied in ids]
