"""What every kind of result can do, and the one place that refuses what it cannot."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import Any, ClassVar, TypeVar

from arrangement.errors import UnsupportedError
from arrangement.remedies import Call, Message
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.progress import tracked
from arrangement.support.records import ReadOnlyArrays
from arrangement.support.words import counted
from arrangement.weights import Domain

Share = Fraction | float
Capability = TypeVar("Capability", bound="Partition")


class Partition(ReadOnlyArrays, ABC):
    """The weights divided into numbered regions: what lies behind a `Decomposition`.

    A kind subclasses the capabilities that it has. Items are rows here, and `local` weights list
    the domain's axes alone.

    Attributes:
        shares: Each region's share, as floats.
        lacking: Capabilities of its class that this one result lacks, each with the way out.
        own_notes: What its kind has to tell a reader.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    offers: ClassVar[str]
    """For a capability: what it gives, in the words of a refusal."""
    way_out: ClassVar[str] = Message("Use ", Call("decompose"), " for that.")
    label_heading: ClassVar[str] = "order, best first"
    noun: ClassVar[str] = "region"

    shares: Array
    is_estimate = False
    has_utilities = False
    own_notes: tuple[str, ...] = ()

    def __init__(self, domain: Domain):
        self.domain, self.items = domain, domain.items
        self.lacking: dict[type[Partition], str] = {}

    def __len__(self) -> int:
        return len(self.shares)

    def offering(self, capability: type[Capability]) -> Capability | None:
        """Itself, if it has the capability."""
        return self if isinstance(self, capability) and capability not in self.lacking else None

    def require(self, capability: type[Capability], what: str = "") -> Capability:
        """Itself, once it is known to have the capability, which is needed for `what`."""
        if capable := self.offering(capability):
            return capable
        raise self.refusal(what or capability.offers, self.lacking.get(capability, ""))

    def refusal(self, what: str, way_out: str = "") -> UnsupportedError:
        cause = f"This {self.title.lower()} has no {what}. "
        return UnsupportedError(Message(cause, way_out or self.way_out))

    @abstractmethod
    def label(self, region: int) -> Any:
        """What is constant in the region."""

    def labels(self) -> Iterator[Any]:
        return tracked(map(self.label, range(len(self))), "Labelling regions", len(self))

    @abstractmethod
    def describe(self, region: int) -> str: ...

    @abstractmethod
    def facts(self, region: int) -> dict[str, Any]:
        """What a graph's node, or an exported row, says of the region besides its geometry."""

    def share(self, region: int) -> Share:
        return float(self.shares[region])

    @abstractmethod
    def weights(self, region: int) -> Point:
        """The weights of all criteria, strictly inside the region."""

    @abstractmethod
    def centroid(self, region: int) -> Point: ...

    @abstractmethod
    def centers(self, regions: Array) -> Array:
        """Local float weights inside each region."""

    @abstractmethod
    def locate(self, local: Point) -> list[int]:
        """The regions that touch these weights."""

    def union(self, regions: Array) -> tuple[Share, Point]:
        """The share and the centroid of these regions together."""
        ids = regions.tolist()
        shares = [self.share(region) for region in ids]
        axes = zip(*map(self.centroid, tracked(ids, "Adding up regions", len(ids))))
        if not any(shares):  # they are too small for floats
            shares = [1.0] * len(ids)
        return self.shares[regions].sum(), tuple(exact.dot(shares, a) / sum(shares) for a in axes)

    @property
    def origin(self) -> Partition:
        """The regions as they were before any grouping."""
        return self

    def originals(self, region: int) -> list[int]:
        """The regions of `origin` that make up this one."""
        return [region]

    def size(self) -> str:
        """The number of regions, in words."""
        size = counted(len(self), self.noun)
        return f"at least {size}" if self.is_estimate else size

    def details(self) -> dict[str, Any]:
        """The kind's own fields in a written document."""
        return {}

    @cached_property
    def notes(self) -> tuple[str, ...]:
        notes, noise = (*self.own_notes, *self.domain.notes), self.domain.noise.note
        return (*notes, noise) if noise not in notes and self.has_noise() else notes

    def has_noise(self) -> bool:
        """Whether its own smallest regions show float noise."""
        return False

    def chain(self, rows: list[int]) -> str:
        """The items joined by ">", or by "=" where they are identical."""
        runs = groupby(rows, self.domain.table.group_of.item)
        return " > ".join(" = ".join(str(self.items[row]) for row in run) for _, run in runs)
