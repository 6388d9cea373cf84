"""Messages that name a way out, which Python and the command each word for their own users."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import takewhile


@dataclass(frozen=True)
class Option:
    """An argument to give, perhaps with its value: `top=3` in Python, `--top 3` on the command."""

    keyword: str
    value: object = None

    def __str__(self) -> str:
        return f"{self.keyword}=" if self.value is None else f"{self.keyword}={self.value!r}"


@dataclass(frozen=True)
class Call:
    """A function to use. The command names its own option for the same job instead."""

    function: str

    def __str__(self) -> str:
        return f"{self.function}()"


@dataclass(frozen=True)
class Retry:
    """The same call again, with these options in place of any that it had for them."""

    options: tuple[Option, ...]

    def __str__(self) -> str:
        return ", ".join(map(str, self.options))


Remedy = Option | Call | Retry


class Message(str):
    """The text of an error or a note, in Python's words. It keeps its `parts` for the command.

    >>> Message("Drop them with ", Option("missing", "drop"), ".")
    "Drop them with missing='drop'."
    """

    parts: tuple[str | Remedy, ...]

    def __new__(cls, *parts: str | Remedy) -> Message:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(inner for part in parts for inner in parts_of(part))
        return message


def parts_of(text: str | Remedy) -> tuple[str | Remedy, ...]:
    """Return the parts of a `Message`. Anything else is its own only part."""
    return text.parts if isinstance(text, Message) else (text,)


def without_remedies(text: str) -> str:
    """Cut a text before its first clause with a remedy, for a reader who can give no options.

    >>> without_remedies(Message("B2 is empty. Give ", Option("missing", "drop"), "."))
    'B2 is empty.'
    """
    plain = tuple(takewhile(lambda part: isinstance(part, str), parts_of(text)))
    if plain == parts_of(text):
        return text
    clauses = re.match(r"(.*)[.;] ", "".join(map(str, plain)), re.DOTALL)
    return f"{clauses[1]}." if clauses else text


def message_of(error: BaseException) -> str:
    """Return the error's text, which unlike `str(error)` keeps any remedies."""
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)
