"""The errors that users see. Each message names the cause and the way out.

If the way out is an option, which the command spells as a flag, the text is a `remedies.Message`.
"""

from __future__ import annotations

import difflib
from collections.abc import Hashable, Iterable
from fractions import Fraction


class ArrangementError(ValueError):
    """Base class of every error that this package raises on purpose."""


class InputError(ArrangementError):
    """The data, the weights or an option cannot be used as given."""


class TooLargeError(ArrangementError):
    """The work would pass a stated limit, and was refused.

    Attributes:
        estimate, limit: The work's expected size and the most allowed, in the unit that the
            message names. Either may be None.
    """

    def __init__(self, message: str, estimate: int | None = None, limit: int | None = None):
        super().__init__(message)
        self.estimate = estimate
        self.limit = limit


class NotProvedError(TooLargeError):
    """Time ran out before any order was proved optimal.

    Attributes:
        order, value: The best order found, and its sum.
        bound: No order has a greater sum than this.
    """

    def __init__(
        self,
        message: str,
        order: tuple[Hashable, ...] = (),
        value: Fraction | int = 0,
        bound: Fraction | int = 0,
    ):
        super().__init__(message)
        self.order = order
        self.value = value
        self.bound = bound


class UnsupportedError(ArrangementError):
    """This kind of result cannot answer the question."""


class NoPathError(ArrangementError):
    """No path meets the conditions."""


class InvalidArrangementError(ArrangementError):
    """An arrangement breaks one of its invariants."""


def quoted(value: object) -> str:
    """Name a wrong argument in a message: by its repr if that is short, otherwise by its type."""
    is_result = hasattr(value, "_repr_html_") and not isinstance(value, type)
    text = "" if is_result else repr(value)
    if isinstance(value, str) or (0 < len(text) <= 60 and "\n" not in text):
        return text
    kind = type(value).__name__
    return f"an {kind}" if kind[0] in "AEIOUaeiou" else f"a {kind}"


def unknown_name(what: str, name: object, known: Iterable[object]) -> InputError:
    """Return the error for a name that is not among `known`, with the likeliest correction."""
    if quoted(name) != repr(name):
        return InputError(f"Give the {what} by its name, not as {quoted(name)}.")
    names = [str(candidate) for candidate in known]
    folded = {candidate.casefold(): candidate for candidate in names}
    close = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    if close:
        return InputError(f"There is no {what} {name!r}. Did you mean {folded[close[0]]!r}?")
    listed = ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
    return InputError(f"There is no {what} {name!r}. Choose from: {listed}.")
