"""Running the compiled loops: loading them, and giving each thread a large enough workspace."""

from __future__ import annotations

import threading
from typing import Any

from arrangement.errors import TooLargeError
from arrangement.geometry.compiled.encoding import Encoding
from arrangement.geometry.compiled.workspace import Workspace
from arrangement.geometry.polytope import Polytope
from arrangement.support.exact import Array
from arrangement.support.progress import waiting

FIRST_ROOM, MOST_ROOM = 1 << 10, 1 << 19
"""In vertices of one polytope."""


class Workspaces:
    """One workspace for each thread. They all grow when one is found too small."""

    def __init__(self, encoding: Encoding, planes: Array, domain: Polytope):
        self._encoding, self._planes, self._own = encoding, planes, threading.local()
        self._room = max(FIRST_ROOM, 4 << len(domain.vertices).bit_length())

    def mine(self) -> Workspace:
        space = getattr(self._own, "space", None)
        if space is None or len(space.side) < self._room:
            space = self._own.space = self._encoding.workspace(self._planes.copy(), self._room)
        return space

    def outgrow(self, space: Workspace) -> None:
        if len(space.side) >= MOST_ROOM:
            raise TooLargeError(f"One region has too many corners: the limit is {MOST_ROOM:,}.")
        self._room = max(self._room, 8 * len(space.side))


def prepared(loop: Any, *arguments: Any) -> Any:
    """Call a compiled loop. The first call ever compiles it, which a terminal is told."""
    if loop.signatures:
        return loop(*arguments)
    with waiting("Compiling, once only"):
        return loop(*arguments)
