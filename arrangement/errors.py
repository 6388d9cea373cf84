"""The errors that users see. Each message names the cause and the way out.

A way out that the command spells differently is a part of a `Message`.
"""

from __future__ import annotations

import difflib
from collections.abc import Iterable


class ArrangementError(ValueError):
    """Base class of every error that this package raises on purpose."""


class InputError(ArrangementError):
    """The data, the weights or an option cannot be used as given."""


class TooLargeError(ArrangementError):
    """The work would pass a stated limit, and was refused."""

    def __init__(self, message: str, estimate: int | None = None, limit: int | None = None):
        super().__init__(message)
        self.estimate = estimate
        self.limit = limit


class UnsupportedError(ArrangementError):
    """This kind of result cannot answer the question."""


class NoPathError(ArrangementError):
    """No path meets the conditions."""


class InvalidArrangementError(ArrangementError):
    """An arrangement breaks one of its invariants."""


def unknown_name(what: str, name: object, known: Iterable[object]) -> InputError:
    """The error for a name that is not among `known`, with the likeliest correction."""
    names = [str(candidate) for candidate in known]
    folded = {candidate.casefold(): candidate for candidate in names}
    close = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    if close:
        return InputError(f"There is no {what} {name!r}. Did you mean {folded[close[0]]!r}?")
    listed = ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
    return InputError(f"There is no {what} {name!r}. Choose from: {listed}.")
