"""The one way from a file to a profile.

    bytes --decode--> grid --infer--> entries --parse--> criteria --check--> Profile

Every stage takes what is already decided from the `Layout`, and adds what it decides. Options and
a study file go in first, so the rules only fill what those leave open. A rule that is in doubt
records a question and goes on with the likeliest answer, so one pass finds all the questions.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from arrangement.errors import ArrangementError, InputError
from arrangement.io.read.criteria import build_profile
from arrangement.io.read.formats.decoding import decoded_entries
from arrangement.io.read.formats.loading import InputFile, load
from arrangement.io.read.infer.columns import choose_criteria
from arrangement.io.read.layout import Layout, Study
from arrangement.io.read.options import Levels, Options, Picks, RowFilter
from arrangement.io.read.study import is_study, parse_study
from arrangement.profile import Profile
from arrangement.remedies import Message, Option, Retry, message_of, parts_of

_MOST_QUESTIONS = 20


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
    brackets: str | Iterable[str] | Mapping[Any, str] | None = None,
    keep_rows: str | int | range | None = None,
    weights_row: int | None = None,
) -> Profile:
    """Read a CSV, TSV, Markdown, xlsx, xls, ods, JSON, Parquet, PrefLib or study file.

    What the file states is used, and options overrule it. What neither states is in the profile's
    `assumptions`. What is too doubtful to assume is asked in one `InputError`, with the options
    that would settle it all. A study file, which `arrangement describe` writes, states everything.

    Columns are picked by name, by a part of it, by number or by letter. All numbers count from 1.

    Args:
        source: A path, "-" for standard input, or an open file. It may be gzipped.
        criteria: The columns to rank by, in the order that weights will follow.
        exclude: Columns to leave out, or criteria in a long or transposed table.
        where: The rows to read: "year=2022", a list of such, or a dict. Values for one column are
            alternatives.
        items: The column of names, or 0 to number the items.
        lower, higher: The ratings where lower or higher is better, or "all".
        ranks: The criteria that hold ranks, where a gap means unranked, or "all".
        levels: Words from lowest to highest, which count as 1, 2, 3: "Low,Medium,High" for every
            column that holds them, "safety=Low,Medium,High" for one, a list of such, or a dict.
        normalize: "minmax", "max", "zscore", "none" (or None), "rank", "log" or "rrf", as for
            `Profile.from_ratings`. With "auto", ranks alone are left as they are, and everything
            is min-max scaled once there is a rating.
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
        brackets: What the brackets after numbers hold: "se", "sd", "ci", "iqr", "range", the
            "percent" that belongs to a count, "plain" for a standard error or a 95% interval, or
            "none" of these. For one column, "age=sd", a list of such, or a dict.
        keep_rows: Rows that are items, though they look like weights, directions or summaries.
        weights_row: The row that holds the weights.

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
    given = dict(locals())  # the keywords, as no other name is bound yet
    file = _File.of(given.pop("source"), given)
    layout, profile = file.read(given)
    if layout.questions:
        raise InputError(Message(_numbered_list(layout.questions), file.likeliest_reading(layout)))
    return profile


def read_layout(source: InputFile, **given: Any) -> tuple[Layout, Profile]:
    """Read as `read` does, but give each question its likeliest answer. Return the layout too."""
    return _File.of(source, given).read(given)


class _File(NamedTuple):
    """The content of a data file, its path, and the study that led to it."""

    content: bytes | str
    path: Path | None
    study: Study | None = None

    @classmethod
    def of(cls, source: InputFile, given: dict[str, Any]) -> _File:
        Options.of(given)  # a malformed option is named before any wait for the file
        content, path = load(source)
        if not is_study(content, path):
            return cls(content, path)
        study, data = parse_study(content, path)
        return cls(*load(data), study)

    def read(self, given: dict[str, Any]) -> tuple[Layout, Profile]:
        layout = Layout(given, self.study)
        try:
            items, layout.columns = decoded_entries(self.content, self.path, layout)
            return layout, build_profile(items, choose_criteria(layout), layout, self.path)
        except ArrangementError as error:
            if not isinstance(error, InputError) and not layout.questions:
                raise
            # The trouble may be the wrong sheet.
            sheets = [Message(n, " ") for n in layout.notes if Option("sheet") in parts_of(n)]
            problems = _numbered_list([*layout.questions, message_of(error)])
            raise InputError(Message(*sheets, problems)) from None

    def likeliest_reading(self, layout: Layout) -> str:
        """Return the options that answer all the questions, if they do read the file."""
        if not layout.answered:
            return ""
        try:
            again, profile = self.read(layout.answered)
        except ArrangementError:
            return ""
        if again.questions or min(len(profile.items), len(profile.criteria)) < 2:
            return ""
        changed = (Option(k, v) for k, v in layout.answered.items() if v is not layout.given[k])
        return Message("\nThe likeliest reading is:\n  ", Retry(tuple(changed)))


def _numbered_list(problems: list[str]) -> str:
    if len(problems) == 1:
        return problems[0]
    lines = (Message(f"\n{k}. ", text) for k, text in enumerate(problems[:_MOST_QUESTIONS], 1))
    return Message(f"There are {len(problems)} things to settle.", *lines)
