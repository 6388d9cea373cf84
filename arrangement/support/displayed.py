"""The hooks by which Python and notebooks show a result."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType


def displays() -> ModuleType:
    """Import `arrangement.io`. It is in a higher layer, so it loads only when a result is shown."""
    return import_module("arrangement.io")


class Displayed:
    """A base class that gives a result its repr and its notebook HTML, from `io/display/`."""

    def __repr__(self) -> str:
        return displays().as_text(self)

    def _repr_html_(self) -> str:
        return displays().as_html(self)
