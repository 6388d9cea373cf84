"""Check the paper's claims, and the corrected theorems, on a decomposition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from arrangement.analysis.theorems.checks import Checks, Witness
from arrangement.errors import unknown_name
from arrangement.profile import Profile, is_list
from arrangement.regions import (
    Decomposition,
    FullArrangement,
    partition_of,
)
from arrangement.support import exact
from arrangement.support.records import Displayed

STATEMENTS = {
    "one_swap": "Regions that share an edge are one swap apart.",
    "line_bound": "At most C(n,2)/2 tie lines are needed.",
    "edge_swaps": "Regions that share an edge differ by exactly the pairs that tie along it.",
    "point_neighbors": "Regions that touch but share no edge are two or more swaps apart.",
    "convex": "The weights of each ranking form one convex region.",
    "cover": "The regions cover the weight set and do not overlap.",
}

REFUTABLE = ("one_swap", "line_bound")
"""The claims that the paper makes and that are false in general. The others are theorems."""


@dataclass(frozen=True)
class Claim:
    """The verdict on one claim.

    Attributes:
        holds: None if the arrangement is too broken for the claim to be checked.
        checked, failures: The number of cases examined, and of those that fail.
        witnesses: The first few failures.
    """

    name: str
    statement: str
    holds: bool | None
    checked: int
    failures: int
    witnesses: tuple[Witness, ...]


class Verification(Displayed, Mapping[str, Claim]):
    """The verdicts, by the name of the claim."""

    def __init__(self, claims: Iterable[Claim], profile: Profile, notes: tuple[str, ...]):
        self.profile, self.notes = profile, notes
        self._claims = {claim.name: claim for claim in claims}

    def __getitem__(self, name: str) -> Claim:
        return self._claims[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._claims)

    def __len__(self) -> int:
        return len(self._claims)

    @property
    def refuted(self) -> tuple[str, ...]:
        """The paper's claims to which this profile is a counterexample."""
        return tuple(name for name in REFUTABLE if name in self and self[name].holds is False)

    @property
    def broken(self) -> tuple[str, ...]:
        """The theorems that fail, which can only mean that the arrangement is wrong."""
        return tuple(n for n, claim in self.items() if claim.holds is False and n not in REFUTABLE)


def verify(
    decomposition: Decomposition, claims: str | Iterable[str] | None = None, *, witnesses: int = 5
) -> Verification:
    """Check the paper's claims, and the corrected theorems, on every region.

    Args:
        decomposition: A full decomposition.
        claims: Some of "one_swap", "line_bound", "edge_swaps", "point_neighbors", "convex" and
            "cover". By default, all.
        witnesses: The most failures to keep of each claim.

    Returns:
        A mapping from the name of each claim to its verdict.

    Raises:
        InputError: If a claim is unknown.
        UnsupportedError: If the decomposition is of another kind.
        TooLargeError: If the work would pass the limit.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> verdicts = ar.verify(ar.decompose([[1, 1, 3], [2, 2, 2], [3, 3, 1]]))
        >>> verdicts["one_swap"].witnesses[0].cause
        '3 pairs swap at once, because they share a tie line'
        >>> verdicts.refuted, verdicts.broken
        (('one_swap',), ())
    """
    d = partition_of(decomposition).require(FullArrangement, "theorems to verify")
    wanted = exact.whole_number(witnesses, "witnesses", 0)
    asked: Any = STATEMENTS if claims is None else claims
    names = list(asked) if is_list(asked) else [asked]
    for name in names:
        if not isinstance(name, str) or name not in STATEMENTS:
            raise unknown_name("claim", name, STATEMENTS)
    checks = Checks(d)

    def verdict(name: str) -> Claim:
        if checks.structural_fault and name != "cover":
            return Claim(name, STATEMENTS[name], None, 0, 0, ())
        checked, failures, explain = getattr(checks, name)()
        shown = tuple(map(explain, failures[:wanted].tolist()))
        return Claim(name, STATEMENTS[name], not len(failures), checked, len(failures), shown)

    if checks.structural_fault:
        names.append("cover")
    return Verification(map(verdict, names), d.domain.profile, d.notes)
