"""Check the paper's claims, and the corrected theorems, on regions or on tie lines alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from arrangement.analysis.sources import Source, domain_of
from arrangement.analysis.theorems.checks import Checks, Witness
from arrangement.analysis.theorems.tie_lines import TieLineChecks
from arrangement.errors import UnsupportedError, unknown_name
from arrangement.profile import Profile, is_list
from arrangement.regions import Decomposition, FullArrangement, partition_of
from arrangement.remedies import Call, Message
from arrangement.support import exact
from arrangement.support.records import Displayed
from arrangement.weights import Domain, Slice, WeightSet, Within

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

RESTS_ON_THEOREM = (
    "No region was checked. The verdicts count tie lines, and rest on the corrected theorem "
    "(edge_swaps) that regions sharing an edge differ by exactly the pairs that tie along it."
)


@dataclass(frozen=True)
class Claim:
    """The verdict on one claim.

    Attributes:
        name, statement: Its key, such as "one_swap", and the claim in words.
        holds: True or False, or None if the arrangement is too broken to check it.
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
    """The verdicts, by the name of the claim.

    Attributes:
        is_from_tie_lines: Whether no region was checked, as when `verify` is given a profile.
    """

    is_from_tie_lines = False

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


class TieLineVerification(Verification):
    """The verdicts that the tie lines alone give. Their first note says what they rest on."""

    is_from_tie_lines = True

    def __init__(self, claims: Iterable[Claim], domain: Domain):
        super().__init__(claims, domain.profile, (RESTS_ON_THEOREM, *domain.notes))
        self.weight_set = WeightSet(domain)


def verify(
    decomposition: Source,
    claims: str | Iterable[str] | None = None,
    *,
    witnesses: int = 5,
    within: Within = None,
    slice: Slice | None = None,
) -> Verification:
    """Check the paper's claims, and the corrected theorems, on every region.

    Given a profile, it builds no regions, and so takes thousands of items. It then settles only
    "one_swap" and "line_bound", from the tie lines, and takes the theorem "edge_swaps" as proved.

    Args:
        decomposition: A full decomposition, a `Profile`, or a table in which smaller is better.
        claims: Some of "one_swap", "line_bound", "edge_swaps", "point_neighbors", "convex" and
            "cover". By default, all that can be checked.
        witnesses: The most failures to keep of each claim.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        A mapping from the name of each claim to its verdict.

    Raises:
        InputError: If a claim is unknown.
        UnsupportedError: If the decomposition is of another kind, or a claim needs one.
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
        >>> ar.verify([[1, 1, 3], [2, 2, 2], [3, 3, 1]]).refuted
        ('one_swap',)
    """
    domain = domain_of(decomposition, within, slice)
    wanted = exact.whole_number(witnesses, "witnesses", 0)
    if not isinstance(decomposition, Decomposition):
        return _from_tie_lines(domain.varying(), _claim_names(claims, REFUTABLE), wanted)
    d = partition_of(decomposition).require(FullArrangement, "theorems to verify")
    names, checks = _claim_names(claims, STATEMENTS), Checks(d)

    def verdict(name: str) -> Claim:
        if checks.structural_fault and name != "cover":
            return Claim(name, STATEMENTS[name], None, 0, 0, ())
        return _verdict(checks, name, wanted)

    if checks.structural_fault:
        names.append("cover")
    return Verification(map(verdict, names), domain.profile, d.notes)


def _from_tie_lines(domain: Domain, names: list[str], witnesses: int) -> Verification:
    for name in names:
        if name not in REFUTABLE:
            cause = f"Checking {name!r} needs the regions. Pass the result of "
            raise UnsupportedError(Message(cause, Call("decompose"), "."))
    checks = TieLineChecks(domain)
    return TieLineVerification((_verdict(checks, name, witnesses) for name in names), domain)


def _claim_names(claims: Any, default: Iterable[str]) -> list[str]:
    if claims is None:
        return list(default)
    names = list(claims) if is_list(claims) else [claims]
    for name in names:
        if not isinstance(name, str) or name not in STATEMENTS:
            raise unknown_name("claim", name, STATEMENTS)
    return names


def _verdict(checks: Checks | TieLineChecks, name: str, witnesses: int) -> Claim:
    checked, failures, explain = getattr(checks, name)()
    shown = tuple(map(explain, failures[:witnesses].tolist()))
    return Claim(name, STATEMENTS[name], not len(failures), checked, len(failures), shown)
