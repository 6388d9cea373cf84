"""The one way from a file to a profile."""

from __future__ import annotations

from collections import Counter
from typing import cast

from arrangement.io.read.formats.detection import entries_of
from arrangement.io.read.formats.loading import InputFile, load
from arrangement.io.read.keywords import Options, Picks, picks, row_spans
from arrangement.io.read.layout.picking import described
from arrangement.io.read.naming import letters, refusal
from arrangement.io.read.stages import Column
from arrangement.io.read.values.gaps import filled_columns
from arrangement.io.read.values.numerals import Numerals
from arrangement.io.read.values.roles import Criterion, readings_of
from arrangement.profile import Missing, Profile, scaling_of
from arrangement.remedies import Option


def read(
    source: InputFile,
    *,
    criteria: Picks | None = None,
    items: str | int | None = None,
    lower: Picks | None = None,
    higher: Picks | None = None,
    ranks: Picks | None = None,
    normalize: str | None = "auto",
    missing: str = "error",
    ranges: str = "error",
    repeated: str = "error",
    shape: str | None = None,
    long: Picks | None = None,
    sheet: str | int | None = None,
    header: str | int | range | None = None,
    rows: str | int | range | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    snap: bool = False,
) -> Profile:
    """Read a CSV, TSV, xlsx, xls, ods, JSON or PrefLib file, gzipped or not.

    An option left out is decided from the file, and the profile's `readings` and `notes` say
    how. What the file leaves in doubt is an `InputError` that names the option to give. Columns
    are picked by name, by a part of it, by number or by letter. All numbers count from 1.

    Args:
        source: A path, "-" for standard input, or an open file.
        criteria: The columns to rank by, in the order that weights will follow.
        items: The column of names, or 0 to number the items.
        lower, higher: The ratings where lower or higher is better, or "all".
        ranks: The criteria that hold ranks, where a gap means unranked, or "all".
        normalize: "minmax", "none" (or None) or "rank". With "auto", ranks alone are left as
            they are, and everything is min-max scaled once there is a rating.
        missing: A missing rating is an "error", makes the item "drop" out, or is the "worst".
        ranges: 601-610 is an "error", or counts as its "low" end, "middle" or "high" end.
        repeated: A repeated name is an "error", is read the "first" time only, or gets its row's
            "number".
        shape: "table" (an item a row), "transposed" (an item a column), "orders" (a list of names
            a column) or "long" (a value a row).
        long: A long table's columns of items, criteria and values.
        sheet: A workbook's sheet, by name or number.
        header: The header's row or rows, such as 3 or "5-7", or 0 if there is none.
        rows: The rows to read, by the file's own numbers, such as "9-204" or "2-5,8-".
        delimiter: The character between cells, or "tab" or "space".
        decimal: The decimal mark, "." or ",".
        encoding: The text's encoding, such as "cp1251".
        snap: Read each long decimal as the simplest fraction within its rounding error.

    Returns:
        The profile.

    Raises:
        InputError: If the file cannot be read, leaves a doubt, or an option cannot apply to it.
        TooLargeError: If it passes a limit on bytes, rows, columns or cells.

    Examples:
        >>> import io
        >>> import arrangement as ar
        >>> file = io.StringIO("car;price;range\\nA;31.500,00;410\\nB;28.900,00;350")
        >>> profile = ar.read(file, lower="price")
        >>> for criterion, reading in zip(profile.criteria, profile.readings):
        ...     print(criterion, "-", reading)
        price - rating, lower is better, min-max scaled
        range - rating, higher is better, min-max scaled
    """
    options = Options(
        criteria=picks(criteria),
        items=_text(items),
        lower=picks(lower),
        higher=picks(higher),
        ranks=picks(ranks),
        normalize=None if normalize == "auto" else scaling_of(normalize),
        missing=missing,
        ranges=ranges,
        repeated=repeated,
        shape=shape,
        long=picks(long),
        sheet=_text(sheet),
        header=row_spans(header, "header"),
        rows=row_spans(rows, "rows"),
        delimiter=_text(delimiter),
        decimal=decimal,
        encoding=_text(encoding),
    )
    notes: list[str] = []
    content, path = load(source)
    entries = entries_of(content, path, options, notes)
    names = _criterion_names(entries.criteria, options)
    numerals = Numerals(entries.columns, options, entries.delimiter, notes)
    parsed = [Criterion(column, numerals.read(column)) for column in entries.criteria]
    readings = readings_of(parsed, entries, options, notes)
    columns = filled_columns(entries.items, parsed, readings, missing, notes)
    table = (tuple(entries.items), names, columns)
    return Profile(table, readings, cast(Missing, missing), notes, path, bool(snap))


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _criterion_names(columns: list[Column], options: Options) -> tuple[str, ...]:
    times = Counter(column.name for column in columns)
    alike = [column for column in columns if times[column.name] > 1]
    names = [f"{c.name} ({letters(c.number)})" if times[c.name] > 1 else c.name for c in columns]
    if alike and (options.repeated != "number" or len(set(names)) < len(names)):
        raise refusal(
            f"The criteria {described(alike)} share a name. Rename them, pick by letter with ",
            Option("criteria"),
            ", or keep all with ",
            Option("repeated", "number"),
            ".",
        )
    return tuple(names)
