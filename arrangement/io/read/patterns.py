"""Regular expressions that wait until they are used, as a plain file needs few of them."""

from __future__ import annotations

import re
from typing import Any, cast


class _Waiting:
    def __init__(self, text: str, flags: int):
        self.pattern, self._flags = text, flags

    def __getattr__(self, name: str) -> Any:
        method = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, method)  # later calls go straight to it
        return method


def lazy_pattern(text: str, flags: int = 0) -> re.Pattern[str]:
    """Like `re.compile`."""
    return cast("re.Pattern[str]", _Waiting(text, flags))
