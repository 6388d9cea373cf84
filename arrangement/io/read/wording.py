"""Cleaning and comparing names, and wording the reader's notes, questions and errors."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from string import Formatter

from arrangement.errors import InputError
from arrangement.remedies import Message, Option, Remedy
from arrangement.support.words import listed

COLOUR_CODE = r"\x1b\[[\d;]*m"
_INVISIBLE = r"[\x00-\x1f\x7f-\x9f\xad\u200b\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]"
_REMARKS = re.compile(r"[(\[][^()\[\]]*[)\]]|[↑↓▲▼⬆⬇†‡\ufe0f]")
_NOT_TEXT = re.compile(f"{COLOUR_CODE}|{_INVISIBLE}")
_PLAIN_FORMS = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−–—’\xa0\u2009\u202f", "---'   ", "\u200b\u200e\u200f\ufeff"
)


def asciify(cell: str) -> str:
    """Return the cell with ASCII for full-width digits, typographic dashes and no-break spaces."""
    return cell if cell.isascii() else cell.translate(_PLAIN_FORMS).strip()


def tidy(name: str) -> str:
    """Return the name as it looks: single spaces, composed accents, and no control characters."""
    visible = _NOT_TEXT.sub("", " ".join(name.split()))
    return unicodedata.normalize("NFC", visible).strip()


def folded(name: str) -> str:
    """Return the name in the form that is compared: lower case, with spaces for underscores."""
    return tidy(name.replace("_", " ")).casefold()


def bare(name: str) -> str:
    """Return the name in lower case, without its brackets, arrows and closing punctuation.

    >>> bare("Avg. ⬆️"), bare("Weights (%):")
    ('avg', 'weights')
    """
    return _REMARKS.sub("", name.replace("_", " ").casefold()).strip(" .:*%")


def told_apart(names: Sequence[str], marks: Iterable[object]) -> list[str]:
    """Return the names, where each that is repeated is followed by its own mark.

    >>> told_apart(["cost", "size", "cost"], "ABC")
    ['cost (A)', 'size', 'cost (C)']
    """
    times = Counter(names)
    return [f"{name} ({mark})" if times[name] > 1 else name for name, mark in zip(names, marks)]


def cited(text: str) -> str:
    """Return a text from the file in quotes, cut to 50 characters."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def named(names: Iterable[str], most: int = 6) -> str:
    """Return the first few names in quotes, and the number of the others."""
    return listed([cited(name) for name in names], most)


def row_runs(rows: Iterable[int]) -> list[str]:
    """Write increasing row numbers as runs.

    >>> row_runs([1, 2, 3, 7])
    ['1-3', '7']
    """
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]


def advice(template: str, /, *facts: object, **values: object) -> Message:
    """Fill in a message that names options of `read`.

    In the template, {} takes the next of the `facts`, and {keyword} is that option, with its value
    from `values` or after a colon. A user's text goes in as a fact, and never into the template.

    >>> advice("{} is empty. Give {missing:drop}, {rows} or {items}.", "B2", rows="3-")
    "B2 is empty. Give missing='drop', rows='3-' or items=."
    """
    parts: list[str | Remedy] = []
    unused = iter(facts)
    for text, keyword, value, _ in Formatter().parse(template):
        parts.append(text)
        if keyword:
            parts.append(Option(keyword, value or values.get(keyword)))
        elif keyword is not None:
            fact = next(unused)
            parts.append(fact if isinstance(fact, str | Remedy) else str(fact))
    return Message(*parts)


def refusal(template: str, /, *facts: object, **values: object) -> InputError:
    """Return an error whose message is filled in as by `advice`."""
    return InputError(advice(template, *facts, **values))
