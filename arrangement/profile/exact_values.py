"""What lies behind a profile: its numbers, where they came from, and how they were scaled."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from arrangement.profile.columns import Reading, is_fixed
from arrangement.profile.originals import RawScale, Stated
from arrangement.profile.rounding import ColumnRounding
from arrangement.profile.scores import ScoreTable
from arrangement.profile.value_functions import ValueFunction
from arrangement.support.words import listed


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
    criteria: Sequence[Hashable]
    readings: Sequence[Reading]
    rules: Sequence[ValueFunction | None]

    def raw_values(self, criterion: int, count: int | None = None) -> list[Fraction | None]:
        """The first `count` values, or all, before direction and scaling. None is a missing one."""
        return self.raw_scales[criterion].values(self.table.integers[:, criterion], count)

    def scale_notes(self, items: Sequence[Hashable]) -> Iterator[str]:
        """A sentence for each fixed scale that some item lies outside."""
        for j, (rule, raw) in enumerate(zip(self.rules, self.raw_scales)):
            if not rule or not is_fixed(self.readings[j]):
                continue
            if rule.covers(raw.best) and rule.covers(raw.worst):
                continue
            values = zip(items, self.raw_values(j))
            outside = [item for item, x in values if x is not None and not rule.covers(x)]
            yield (
                f"Outside the scale of {self.criteria[j]!r} ({rule.span(self.stated[j].unit)}), "
                f"which goes on in a straight line to reach them: {listed(outside)}."
            )
