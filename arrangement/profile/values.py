"""What a profile holds inside: its scores, the way back to its values, and what its file said."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from arrangement.profile.rounding import ColumnRounding
from arrangement.profile.scales import ValueFunction
from arrangement.profile.scores import ScoreTable
from arrangement.support.exact import Array


@dataclass(frozen=True)
class Uncertainty:
    """How sure one value is, as its file gave it, in the units of the raw values.

    Attributes:
        spread: A size such as the 0.4 of 81.2 ± 0.4.
        spread_kind: "se" or "sd" where the file says so. Otherwise how it was written:
            "plus-minus", "brackets", or "percent" for the 5 of 80 ± 5%, which may be points or a
            part of the value.
        interval: The low and the high end.
        interval_kind: "ci", "iqr" or "range" where the file says so.
        level: The interval's level, such as 19/20, where the file says so.
        counts: Events and their total, such as (20, 136).
        counts_per: What a rate of 1 is in the raw values: 100 where those are percentages.
    """

    spread: Fraction | None = None
    spread_kind: str | None = None
    interval: tuple[Fraction, Fraction] | None = None
    interval_kind: str | None = None
    level: Fraction | None = None
    counts: tuple[int, int] | None = None
    counts_per: int = 1


@dataclass(frozen=True)
class Stated:
    """What a file says of one criterion, beside its numbers.

    Attributes:
        column: Its number in the file, from 1.
        heading: All the text above it.
        unit: That of the raw values. The cell 12.5% is 0.125, and has none.
        texts: By item, the cell as it was written. Empty for a column of plain numbers.
        uncertainty: By item, for the cells that state any.
        voters: How many voters gave this order, where a file's equal ballots are one criterion.
    """

    column: int
    heading: str = ""
    unit: str = ""
    texts: Mapping[Hashable, str] = field(default_factory=dict)
    uncertainty: Mapping[Hashable, Uncertainty] = field(default_factory=dict)
    voters: int = 1


@dataclass(frozen=True)
class RawScale:
    """Recovers a criterion's values from its scores, so that they need not be stored twice.

    Attributes:
        best, worst: The raw values at the two ends.
        gaps: The rows whose rating is missing.
        steps: Each row's distance from the best, if the scaling does not keep proportions.
    """

    best: Fraction
    worst: Fraction
    gaps: frozenset[int]
    steps: Array | None

    def values(self, score_steps: Array, count: int | None) -> list[Fraction | None]:
        steps = score_steps if self.steps is None else self.steps
        size = (self.worst - self.best) / (int(steps.max()) or 1)
        first = enumerate(steps[:count].tolist())
        return [None if row in self.gaps else self.best + size * n for row, n in first]


@dataclass(frozen=True)
class ExactValues:
    """The scores, and for each criterion the way from its raw values to them and back.

    Attributes:
        rules: None where the scores follow from the items alone: for values that are turned into
            ranks, and for values that are all the same and are scaled by their spread.
    """

    table: ScoreTable
    roundings: list[ColumnRounding | None]
    is_snapped: bool
    magnifies_noise: bool
    raw_scales: list[RawScale]
    stated: Sequence[Stated]
    rules: Sequence[ValueFunction | None]

    def raw_values(self, criterion: int, count: int | None = None) -> list[Fraction | None]:
        """Return the first `count` values, or all, as they were given. A missing one is None."""
        return self.raw_scales[criterion].values(self.table.integers[:, criterion], count)
