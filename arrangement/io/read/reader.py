"""The one way from a file to a profile."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

from arrangement.errors import InputError
from arrangement.io.read.doubts import Doubt, read_or_ask
from arrangement.io.read.formats.detection import Content, entries_of, opened
from arrangement.io.read.formats.loading import InputFile
from arrangement.io.read.keywords import Levels, Options, Picks, RowFilter
from arrangement.io.read.layout.picking import described, handle
from arrangement.io.read.naming import named, refusal
from arrangement.io.read.stages import Column, Entries
from arrangement.io.read.values.conversions import converted, require_levels
from arrangement.io.read.values.directions import stated_weights
from arrangement.io.read.values.gaps import filled_columns
from arrangement.io.read.values.notation import is_attempted_number
from arrangement.io.read.values.numerals import Numerals
from arrangement.io.read.values.qualifiers import stated_of
from arrangement.io.read.values.roles import Criterion, readings_of
from arrangement.io.read.values.typed_scales import scales_by_name
from arrangement.profile import Missing, Profile
from arrangement.remedies import Message, Option, message_of, parts_of
from arrangement.support.words import letters


def read(
    source: InputFile,
    *,
    criteria: Picks | None = None,
    exclude: Picks | None = None,
    where: RowFilter | None = None,
    items: str | int | None = None,
    lower: Picks | None = None,
    higher: Picks | None = None,
    ranks: Picks | None = None,
    levels: Levels | None = None,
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
    scales: Mapping[Any, Any] | str | Iterable[str] | None = None,
) -> Profile:
    """Read a CSV, TSV, Markdown, xlsx, xls, ods, JSON, Parquet or PrefLib file, gzipped or not.

    An option left out is decided from the file, and the profile's `readings` and `notes` say
    how. Directions and weights that the file gives are used, and options overrule them. What the
    file leaves in doubt is one `InputError`, with the options that would settle it all. Columns
    are picked by name, by a part of it, by number or by letter. All numbers count from 1.

    Args:
        source: A path, "-" for standard input, or an open file.
        criteria: The columns to rank by, in the order that weights will follow.
        exclude: Columns to leave out, or criteria in a long or transposed table.
        where: The rows to read: "year=2022", a list of such, or a dict. Values for one column are
            alternatives.
        items: The column of names, or 0 to number the items.
        lower, higher: The ratings where lower or higher is better, or "all".
        ranks: The criteria that hold ranks, where a gap means unranked, or "all".
        levels: Words from lowest to highest, which count as 1, 2, 3: "Low,Medium,High" for every
            column that holds them, "safety=Low,Medium,High" for one, a list of such, or a dict.
        normalize: "minmax", "max", "zscore", "none" (or None) or "rank". With "auto", ranks alone
            are left as they are, and everything is min-max scaled once there is a rating.
        missing: A missing rating is an "error", makes the item "drop" out, or is the "worst".
        ranges: 601-610 is an "error", or counts as its "low" end, "middle" or "high" end.
        repeated: A repeated name is an "error", is read the "first" time only, or gets its row's
            "number". In a PrefLib file, "first" makes one criterion of each distinct order.
        shape: "table" (an item a row), "transposed" (an item a column), "orders" (a list of names
            a column) or "long" (a value a row).
        long: A long table's columns of items, criteria and values.
        sheet: A workbook's sheet, by name or number, or the number of a table in a Markdown page.
        header: The header's row or rows, such as 3 or "5-7", or 0 if there is none.
        rows: The rows to read, by the file's own numbers, such as "9-204" or "2-5,8-".
        delimiter: The character between cells, or "tab" or "space".
        decimal: The decimal mark, "." or ",".
        encoding: The text's encoding, such as "cp1251".
        snap: Read each long decimal as the simplest fraction within its rounding error.
        scales: Fixed ranges and value functions, in place of `normalize`: a dict by column as for
            `Profile.from_ratings`, or texts such as "risk=0,0.1" and "dose=0:0,5:0.8,10:1".

    Returns:
        The profile. Its `current_weights` are the file's, if it gives any.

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
    given = dict(locals())  # the keywords, which nothing has joined yet
    del given["source"]
    content = opened(source, Options.of(given))
    try:
        return read_or_ask(lambda keywords: _profile(content, Options.of(keywords)), given)
    except InputError as error:  # the trouble may be the wrong sheet
        choices = [
            Message(note, " ") for note in content.notes if Option("sheet") in parts_of(note)
        ]
        raise refusal(*choices, message_of(error)) from None


def _profile(content: Content, options: Options) -> Profile:
    notes = list(content.notes)
    entries = entries_of(content, options, notes)
    names = _criterion_names(entries.criteria, options)
    numerals = Numerals(entries.columns, options, entries.delimiter, notes)
    parsed = [_criterion(column, entries, numerals, notes) for column in entries.criteria]
    readings = readings_of(parsed, entries, options, notes)
    columns = filled_columns(entries.items, parsed, readings, options.missing, notes)
    stated = [stated_of(c.column, c.numbers, entries.items, notes) for c in parsed]
    if unsure := [name for name, own in zip(names, stated) if own.uncertainty]:
        notes.append(f"The uncertainty given for {named(unsure)} is kept apart from the estimates.")
    weights = stated_weights(entries.criteria, entries.columns, notes)
    constant = [name for name, values in zip(names, columns) if _is_constant(values)]
    if constant and len(entries.items) > 1:
        notes.append(f"All items have the same value in {named(constant)}, which decides nothing.")
    return Profile(
        (tuple(entries.items), names, columns),
        readings,
        cast(Missing, options.missing),
        notes,
        content.path,
        bool(options.snap),
        current_weights=weights,
        stated=stated,
        assumptions=_assumed(parsed, readings, options),
        scales=None if options.scales is None else scales_by_name(options.scales, entries, names),
    )


def _criterion(column: Column, entries: Entries, numerals: Numerals, notes: list[str]) -> Criterion:
    """A column that cannot be read can be left out, if enough others remain."""
    try:
        numbers = converted(column, notes)
        if numbers is None and column.sample and not column.share(is_attempted_number):
            require_levels([column])
        return Criterion(column, numbers or numerals.read(column))
    except InputError as error:
        if isinstance(error, Doubt) or len(entries.criteria) < 3:
            raise
        name = handle([column], entries.columns)
        way_out = Message(" Or leave the column out: ", Option("exclude", name), ".")
        raise Doubt(message_of(error), way_out, exclude=name) from None


def _assumed(parsed: list[Criterion], readings: list[Any], options: Options) -> list[str]:
    if options.lower or options.higher or any(c.column.direction for c in parsed):
        return []
    names = [c.column.name for c, reading in zip(parsed, readings) if reading.direction == "max"]
    confirm, change = Option("higher", "all"), Option("lower")
    said = f"Assumed: higher is better for {named(names)}. "
    return [Message(said, confirm, " confirms that, and ", change, " changes it.")] if names else []


def _is_constant(values: Sequence[object]) -> bool:
    return all(value == values[0] for value in values)


def _criterion_names(columns: list[Column], options: Options) -> tuple[str, ...]:
    times = Counter(column.name for column in columns)
    alike = [column for column in columns if times[column.name] > 1]
    names = [f"{c.name} ({letters(c.number)})" if times[c.name] > 1 else c.name for c in columns]
    if alike and (options.repeated != "number" or len(set(names)) < len(names)):
        raise Doubt(
            f"The criteria {described(alike)} share a name. Rename them, pick by letter with ",
            Option("criteria"),
            ", or keep all with ",
            Option("repeated", "number"),
            ".",
            repeated="number",
        )
    return tuple(names)
