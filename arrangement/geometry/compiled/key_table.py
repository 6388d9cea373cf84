"""A hash table from random 64-bit keys to their places. Its length is a power of 2."""

from __future__ import annotations

from arrangement.geometry.compiled.compiler import entry
from arrangement.support.exact import Array


@entry
def index_keys(keys: Array, table: Array) -> bool:
    """Fill the table, which holds -1 throughout. False if a key is repeated."""
    for number in range(len(keys)):
        place = keys[number] & len(table) - 1
        while table[place] >= 0:
            if keys[table[place]] == keys[number]:
                return False
            place = place + 1 & len(table) - 1
        table[place] = number
    return True


@entry
def look_up(wanted: Array, keys: Array, table: Array, found: Array) -> None:
    """Write the place of each wanted key among `keys`, or -1."""
    for number in range(len(wanted)):
        place = wanted[number] & len(table) - 1
        while table[place] >= 0 and keys[table[place]] != wanted[number]:
            place = place + 1 & len(table) - 1
        found[number] = table[place]
