"""The data that the page's scripts read, as `DATA`.

Whatever decides a ranking is sent as exact integers, in hexadecimal text because JSON's numbers
are floats. The regions' outlines are rounded, since they are only painted.
"""

from __future__ import annotations

import math
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

import arrangement as ar
from arrangement.analysis import UncertainValues, stated_score_draws
from arrangement.io import by_criterion
from arrangement.profile import (
    FROM_0_TO_1,
    CriterionDescription,
    Name,
    ScoreTable,
    describe_criteria,
    is_fixed,
    raw_values,
    score_direction,
    with_unit,
)
from arrangement.regions import leader_shares, region_facts, samples_of, traits_of
from arrangement.remedies import without_remedies
from arrangement.support import exact
from arrangement.support.facade import internal_of
from arrangement.support.words import counted, letters, number, percent
from arrangement.weights import Domain, identical_groups
from viz.canvas.colors import PALETTE, item_colors, region_colors
from viz.explorer.contents import Contents

BARS = 10
GRID = 100_000
"""Painted corners are multiples of 1 / GRID, which is far finer than a pixel."""

MOST_DRAWS, FEWEST_DRAWS = 10_000, 400
MOST_VALUES = 600_000
"""The limit on draws times items times criteria. So many values take 3.2 MB of the page."""

_LEFT_OUT = "The values are uncertain, but this page does not say how sure the winner is."


def page_data(contents: Contents) -> dict[str, Any]:
    """Return the items, the criteria, the sliders and the maps."""
    domain, sliders = contents.domain, contents.slider_domain
    profile = domain.profile
    table = internal_of(profile).table

    def slider_weights(local: Sequence[Fraction | int]) -> list[str]:
        return _hex(exact.direction(sliders.totals(domain.lift(local))))

    return {
        "items": [str(item) for item in profile.items],
        "assumptions": _assumptions(profile),
        "source": _source_text(profile),
        "method": _method_text(profile),
        **_criteria_data(profile, table),
        "score": _score_format(profile, table),
        "weighsRanges": all(one.scaling == "minmax" or is_fixed(one) for one in profile.readings),
        "sliders": _sliders(sliders),
        "forms": [_hex(form) for form in sliders.forms],
        "constraints": domain.constraints,
        "axes": [sliders.groups.index(group) for group in domain.groups],
        "center": slider_weights([1] * len(domain.axes)),
        "start": None if contents.start is None else slider_weights(contents.start),
        "view": contents.view,
        "k": contents.k,
        "grid": GRID,
        "letters": _region_tags(profile),
        "palette": [f"#{color.tobytes().hex()}" for color in PALETTE],
        "hues": item_colors(profile).tobytes().hex(),
        "full": None if contents.full is None else _region_map(contents.full),
        "tops": [_region_map(d) for d in contents.tops.values()],
        "overall": _winners_data(contents.overall_winners()),
    }


def _hex(integers: Iterable[int]) -> list[str]:
    return [f"{integer:x}" for integer in integers]


def _assumptions(profile: ar.Profile) -> list[str]:
    """Return the assumptions without their remedies, which the page's reader cannot use."""
    advice = "If any of this is wrong, ask the page's author for a new one."
    return [*map(without_remedies, profile.assumptions), advice] if profile.assumptions else []


def _source_text(profile: ar.Profile) -> str:
    """Return a sentence with the table's size and its file's name. The folder stays private."""
    size = f"{counted(len(profile.items), 'item')} by {len(profile.criteria)} criteria"
    return f"Data: {profile.source.name}, {size}." if profile.source else f"Data: {size}."


def _method_text(profile: ar.Profile) -> str:
    scalings = {criterion.name: criterion.scaling for criterion in describe_criteria(profile)}
    return f"A score is a weighted sum of the criteria. Scales {_per_criterion(scalings)}."


def _per_criterion(texts: Mapping[Name, str]) -> str:
    """Join a text for each criterion, as in "for a, b: ranks; for c: as given"."""
    return "; ".join(f"for {criteria}: {text}" for criteria, text in by_criterion(texts))


def _region_tags(profile: ar.Profile) -> list[str]:
    """Return tags for the largest regions: letters, or numbers if an item is like "Drug A"."""
    is_taken = any(re.search(r"(?<!\S)[A-J]\b(?![.'])", str(item)) for item in profile.items)
    return [f"#{n}" if is_taken else letters(n) for n in range(1, BARS + 1)]


def _criteria_data(profile: ar.Profile, table: ScoreTable) -> dict[str, Any]:
    """Describe the criteria. An item's score on one is `(offset + scale * values[item]) / unit`."""
    unit = math.lcm(*(x.denominator for x in (*table.scales, *table.offsets)))
    criteria = [
        {
            "name": str(criterion.name),
            "description": str(criterion),
            "about": f"{criterion.preference}; {_span_text(criterion)}",
            "preference": criterion.preference,
            "texts": [
                _input_text(criterion, *cell) for cell in zip(profile.items, raw_values(profile, j))
            ],
            "offset": f"{int(table.offsets[j] * unit):x}",
            "scale": f"{int(table.scales[j] * unit):x}",
            "values": _hex(table.integers[:, j].tolist()),
        }
        for j, criterion in enumerate(describe_criteria(profile))
    ]
    return {"criteria": criteria, "unit": f"{unit:x}"}


def _span_text(criterion: CriterionDescription) -> str:
    """Return a criterion's range: in percent, if its cells are counts of events or percentages."""
    stated = criterion.stated
    per = next((cell.counts_per for cell in stated.uncertainty.values() if cell.counts), None)
    if not stated.unit and any(re.match(r"[\d., ]+%", text) for text in stated.texts.values()):
        per = per or 1
    ends = [percent(end / per, 3) for end in criterion.ends] if per else []
    return " to ".join(ends) if len(set(ends)) == 2 else criterion.span


def _input_text(criterion: CriterionDescription, item: Name, value: Fraction | None) -> str:
    """Return a cell as it was written, if that was kept. Counts of events get their rate."""
    text, cell = criterion.stated.texts.get(item, ""), criterion.stated.uncertainty.get(item)
    if cell and cell.counts and "%" not in text:
        events, total = cell.counts
        return f"{percent(Fraction(events, total), 3)} ({events}/{total})"
    if value is None:
        return text or "missing"
    return text or with_unit(number(value, 10), criterion.stated.unit)


def _score_format(profile: ar.Profile, table: ScoreTable) -> dict[str, Any]:
    """Say how to show a score: as `factor * (weights @ best - score)`, to `decimals` decimals."""
    sign, best = score_direction(profile.readings)
    words = "lower is better" if sign < 0 else "higher is better"
    if all(reading.scaling in FROM_0_TO_1 for reading in profile.readings):
        words += f"; {100 * best[0]} is the best on every scale"
        return {"best": best, "factor": 100 * sign, "decimals": 1, "words": words}
    spread = max(scale * int(top) for scale, top in zip(table.scales, table.integers.max(axis=0)))
    decimals = max(0, 2 - math.floor(math.log10(spread))) if 1e-6 < spread < 1e9 else None
    return {"best": best, "factor": sign, "decimals": decimals, "words": words}


def _sliders(domain: Domain) -> list[dict[str, Any]]:
    """Describe the sliders. Each one's `parts` divide its weight among all the criteria."""
    total = math.lcm(*(part.denominator for corner in domain.corners for part in corner))
    return [
        {"name": str(name), "criteria": list(group), "parts": _hex(int(p * total) for p in corner)}
        for name, group, corner in zip(domain.axes, domain.groups, domain.corners)
    ]


def _winners_data(d: ar.Decomposition | None) -> dict[str, Any] | None:
    """Return the shares of first place, largest first. Identical items share one entry."""
    if d is None or (shares := leader_shares(d)) is None:
        return None
    groups, rows = identical_groups(d.weight_set), np.argsort(-shares, kind="stable")
    winners = [
        {"items": np.flatnonzero(groups == groups[row]).tolist(), "share": shares[row]}
        for row in rows[: np.count_nonzero(shares)]
    ]
    estimate = samples_of(d)
    return {"winners": winners, "samples": None if estimate is None else len(estimate.points)}


def _region_map(d: ar.Decomposition) -> dict[str, Any]:
    """Describe regions for the scripts' `RegionMap`. Its `contenders` can reach the top k."""
    top = traits_of(d).top
    k, ordered = top or (len(d.items), True)
    contenders = set(d.items)
    if top:
        facts = map(region_facts, d)
        contenders = {item for own in facts for item in own["items"] + own["tied_at_cut"]}
    rows = sorted(map(d.profile.index, contenders))
    corners, starts = d.polygons()
    largest = d.largest(BARS)
    return {
        "k": k,
        "ordered": ordered,
        "corners": np.rint(corners[:, :2] * GRID).astype(int).ravel().tolist(),
        "starts": starts.tolist(),
        "colors": region_colors(d).tobytes().hex(),
        "largest": [{"id": int(region.id), "inside": _point_inside(region)} for region in largest],
        "otherShare": float(np.delete(d.shares, [region.id for region in largest]).sum()),
        "contenders": rows,
        "positionShares": [_position_shares(d, d.items[row]) for row in rows],
    }


def _point_inside(region: ar.Region) -> list[str]:
    """Return exact local weights in the region. Those of two axes get a third that is 0."""
    local = region.decomposition.weight_set.local(region.weights)
    return _hex([*exact.direction(local), 0][:3])


def _position_shares(d: ar.Decomposition, item: Name) -> list[tuple[int, float]]:
    """Return each position that the item takes in some region, with its share."""
    positions, of_region = np.unique(d.item_positions(item), return_inverse=True)
    return list(zip(positions.tolist(), np.bincount(of_region, d.shares).tolist()))


class Draws(NamedTuple):
    """Random draws of the uncertain values, from which the page estimates how sure the winner is.

    Attributes:
        data: The draws for the scripts, or None if the page has none.
        page_notes: What the page tells its reader about them.
        author_notes: What only the maker of the page can act on.
    """

    data: dict[str, Any] | None = None
    page_notes: tuple[str, ...] = ()
    author_notes: tuple[str, ...] = ()


def sample_uncertain_values(profile: ar.Profile) -> Draws:
    """Sample the values that the file states as uncertain, if a page can hold enough draws."""
    if not any(criterion.stated.uncertainty for criterion in describe_criteria(profile)):
        return Draws()
    count = min(MOST_DRAWS, MOST_VALUES // (len(profile.items) * len(profile.criteria)))
    if count < FEWEST_DRAWS:
        cause = f"A page holds draws of up to {MOST_VALUES // FEWEST_DRAWS:,} values."
        return Draws(None, (_LEFT_OUT,), (cause,))
    try:
        draws = stated_score_draws(profile, count)
    except ar.ArrangementError as error:
        return Draws(None, (_LEFT_OUT,), (error.args[0],))
    if draws is None:
        return Draws()
    # Shifting a criterion changes no ranking, and saves digits that 32-bit floats would lose.
    shifted = draws - np.median(draws, axis=(0, 1))
    values = UncertainValues(profile)
    data = {
        "count": count,
        "draws": b64encode(shifted.astype("<f4").tobytes()).decode(),
        "assumptions": f"Distributions assumed {_per_criterion(values.assumptions)}.",
    }
    return Draws(data, (), values.notes)
