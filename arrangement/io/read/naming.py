"""Names as they are kept, and the phrases that notes and errors share."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from arrangement.errors import InputError
from arrangement.remedies import Message, Option, Remedy
from arrangement.support.words import listed

COLOUR_CODE = r"\x1b\[[\d;]*m"
_INVISIBLE = r"[\x00-\x1f\x7f-\x9f\xad\u200b\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]"
_REMARKS = re.compile(r"[(\[][^()\[\]]*[)\]]|[↑↓▲▼⬆⬇†‡\ufe0f]")
_NOT_TEXT = re.compile(f"{COLOUR_CODE}|{_INVISIBLE}")


def tidy(name: str) -> str:
    """The name as it looks: single spaces, composed accents, and no control characters."""
    visible = _NOT_TEXT.sub("", " ".join(name.split()))
    return unicodedata.normalize("NFC", visible).strip()


def folded(name: str) -> str:
    """What two spellings of one name have in common."""
    return tidy(name.replace("_", " ")).casefold()


def bare(name: str) -> str:
    """The folded name without its remarks and marks.

    >>> bare("Avg. ⬆️"), bare("Weights (%):")
    ('avg', 'weights')
    """
    return _REMARKS.sub("", name.replace("_", " ").casefold()).strip(" .:*%")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 50 else text[:47] + "...")


def refusal(*parts: str | Remedy) -> InputError:
    """An error whose message names options."""
    return InputError(Message(*parts))


def choice(fact: str, keyword: str) -> Message:
    """A note of what the reader decided."""
    return Message(f"{fact}; ", Option(keyword), " changes that.")


def both(first: str, second: str) -> Message:
    """Two options, by their keywords."""
    return Message(Option(first), " and ", Option(second))


def named(names: Iterable[str], most: int = 6) -> str:
    return listed([quoted(name) for name in names], most)


def spans(rows: Iterable[int]) -> list[str]:
    """Increasing row numbers as runs.

    >>> spans([1, 2, 3, 7])
    ['1-3', '7']
    """
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]
