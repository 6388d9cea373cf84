"""Sets as the bits of an integer."""

from __future__ import annotations

from collections.abc import Iterator


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def maximal_sets(sets: set[int]) -> list[int]:
    kept: list[int] = []
    for candidate in sorted(sets, key=int.bit_count, reverse=True):
        for larger in kept:
            if candidate & larger == candidate:
                break
        else:
            kept.append(candidate)
    return kept
