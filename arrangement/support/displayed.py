"""The hooks by which Python and notebooks show a result."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType


def displays() -> ModuleType:
    """They lie above every result, so they are only named here, and load when one is shown."""
    return import_module("arrangement.io")


class Displayed:
    """A result that `io/display/` describes."""

    def __repr__(self) -> str:
        return displays().as_text(self)

    def _repr_html_(self) -> str:
        return displays().as_html(self)
