"""One spelling for a name that is typed many times."""

from __future__ import annotations

from collections.abc import Iterable

from arrangement.io.read.naming import quoted
from arrangement.support.words import listed


def one_spelling(lists: Iterable[Iterable[str]], notes: list[str]) -> dict[str, str]:
    """For each name, the first that differs from it in letter case at most.

    Two spellings in one list are two things, and stay apart.
    """
    first: dict[str, str] = {}
    names: dict[str, None] = {}
    apart = set()
    for entries in lists:
        in_list: dict[str, str] = {}
        for name in entries:
            key = name.casefold()
            first.setdefault(key, name)
            names[name] = None
            if in_list.setdefault(key, name) != name:
                apart.add(key)
    usual = {name: name if name.casefold() in apart else first[name.casefold()] for name in names}
    if changed := [f"{quoted(a)} as {quoted(b)}" for a, b in usual.items() if a != b]:
        notes.append(f"Letter case is ignored in names: {listed(changed)}.")
    return usual
