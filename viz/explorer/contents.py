"""Choosing what a page shows: its first map's weights, its regions and its starting point."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.profile import Weights
from arrangement.regions import quick_winners, traits_of
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Point, whole_number
from arrangement.support.words import listed, percent
from arrangement.weights import Domain, WeightSet, Within, weight_arguments
from viz.canvas.colors import MOST_COLORED_REGIONS
from viz.inputs import file_weights, regions_of

MAX_ITEMS = 200_000

MAX_REGIONS, MAX_RANKED_ITEMS = 50_000, 1_000
"""Past either of these, a page has no map of the full ranking."""

USUAL_TOPS, MAX_USUAL_REGIONS = (1, 2, 3, 5, 10), 5_000
"""The top k that a page offers unasked, if they have at most this many regions."""

WINNERS_SECONDS = 5
"""Past this estimated time, the winners over all the weights are sampled."""

MOST_SAMPLES, MOST_SAMPLED_SCORES = 40_000, 20_000_000


@dataclass(frozen=True)
class Contents:
    """What a page shows.

    Attributes:
        domain: The weights of the first map, which has two or three axes.
        full: The regions of the full ranking, unless they are too many.
        tops: The regions of the top k, for each k on offer.
        k: The k that is selected at first.
        view: The tab that is open at first.
        start: The local weights at which the point starts, if any were given.
    """

    domain: Domain
    full: ar.Decomposition | None
    tops: dict[int, ar.Decomposition]
    k: int
    view: str
    start: Point | None

    @cached_property
    def slider_domain(self) -> Domain:
        """The weights that the sliders reach, with one axis for each slider."""
        return Domain(self.domain.profile, self.domain.statements)

    def overall_winners(self) -> ar.Decomposition | None:
        """Find who is first at all the sliders' weights: exactly if that is quick, or by samples.

        Returns None if the map covers all those weights, or if they cannot even be sampled.
        """
        sliders = self.slider_domain
        if len(sliders.axes) == len(self.domain.axes):
            return None
        if exact := quick_winners(sliders, WINNERS_SECONDS):
            return exact
        samples = min(MOST_SAMPLES, MOST_SAMPLED_SCORES // len(sliders.items))
        with suppress(ar.TooLargeError):
            return ar.estimate(sliders.profile, samples=samples, within=sliders.statements)
        return None

    def page_notes(self) -> list[str]:
        """Return the notes that are written on the page."""
        notes = []
        if self.full is None:
            notes.append(
                "The map shows which items lead. Whole rankings are mapped only up to "
                f"{MAX_REGIONS:,} rankings and {MAX_RANKED_ITEMS:,} items."
            )
        if constraints := self.domain.constraints:
            notes.append(f"The map covers only the weights with {' and '.join(constraints)}.")
        if self.domain.fixed:  # a constraint that is idle in the first map still binds a slider
            return [*notes, *self.slider_domain.notes]
        return [*notes, *(self.full or self.domain).notes]

    def opening_notes(self) -> list[str]:
        """Return notes on the first map for the page's author. Moving a slider outdates them."""
        if not self.domain.fixed:
            return []
        fixed = ", ".join(f"{name} {percent(weight)}" for name, weight in self.domain.fixed.items())
        return [f"The first map varies {listed(self.domain.axes)}, and holds fixed: {fixed}."]


def choose_contents(
    source: Source, weights: Weights | None, top: int | None, within: Within, slice: ar.Slice | None
) -> Contents:
    """Decide what a page shows for the arguments of `explore`, and compute those regions."""
    domain = _first_map_domain(source, weights, within, slice)
    allowed = WeightSet(domain)
    start = _starting_point(domain, weights, slice)
    count = len(domain.items)
    if count > MAX_ITEMS:
        cause = f"A page holds up to {MAX_ITEMS:,} items, and there are {count:,}. "
        remedy = "Draw the top k instead: use ", Call("overview"), " with ", Call("decompose_top")
        raise ar.TooLargeError(Message(cause, *remedy, "."), count, MAX_ITEMS)
    given = regions_of(source)
    given_top = traits_of(given).top if given else None
    # A decomposition of the same weights is shown as it is, so that its colours stay the same.
    reused = given if given and given.weight_set == allowed else None
    tops = {given_top.k: reused} if reused and given_top else {}
    if top is None and given_top:
        top = given_top.k
    if top is not None:
        top = min(whole_number(top, "top"), count)
        if top not in tops or len(tops[top]) > MAX_REGIONS:
            is_ordered = given_top is not None and given_top.ordered
            tops[top] = _top_regions(allowed, top, MAX_REGIONS, is_ordered)
    with suppress(ar.TooLargeError):
        for k in USUAL_TOPS:
            if k not in tops and k < count:
                tops[k] = _top_regions(allowed, k, MAX_USUAL_REGIONS)
    if 1 not in tops:
        tops[1] = _top_regions(allowed, 1, MAX_REGIONS)
    full = _full_regions(allowed, reused)
    view = "top"
    if top is None:
        top = max(k for k in tops if full is None or k <= 3)
        has_few = full is not None and len(full) <= MOST_COLORED_REGIONS
        view = "rankings" if has_few and not allowed.fixed else "winners"
    return Contents(domain, full, dict(sorted(tops.items())), top, view, start)


def _first_map_domain(
    source: Source, weights: Weights | None, within: Within, slice: ar.Slice | None
) -> Domain:
    """Return the allowed weights, or past three criteria a slice that varies the first three."""
    if isinstance(source, ar.Decomposition):
        traits = traits_of(source)
        if not traits.has_convex_cells or traits.item is not None:
            raise ar.UnsupportedError(
                f"The explorer shows full and top-k regions, not the kind {source.kind!r}. "
                "Pass the profile to explore its plain weighted sums, or draw a figure."
            )
    elif isinstance(slice, ar.Slice) and slice.weights is None:
        slice = replace(slice, weights=weights)
    domain = domain_of(source, within, slice).varying()
    count = len(domain.axes)
    if count <= 3:
        return domain
    if slice is not None:
        cause = f"The explorer's map takes two or three varying criteria, not {count}. "
        choose = "Choose three with ", Option("criteria"), " or ", Option("slice")
        draw = ", or draw a figure with ", Call("overview")
        raise ar.UnsupportedError(Message(cause, *choose, *draw, "."))
    allowed = WeightSet(domain)
    local = file_weights(allowed) if weights is None else allowed.local(weights)
    allows_equal_weights = all(sum(form) > 0 for form in domain.forms)
    current = allowed.lift(local or ([1] * count if allows_equal_weights else domain.interior))
    try:
        return Domain(domain.profile, domain.constraints, ar.Slice(domain.axes[:3], current))
    except ar.InputError:
        cause = (
            f"The first map would vary {listed(domain.axes[:3])} and fix the other "
            "weights, which leaves these three no room. "
        )
        remedy = "Give other ", Option("weights"), ", or choose the three with ", Option("slice")
        raise ar.InputError(Message(cause, *remedy, ".")) from None


def _starting_point(
    domain: Domain, weights: Weights | None, slice: ar.Slice | None
) -> Point | None:
    """Return `weights` as local ones, or failing that the slice's, or else the profile's."""

    def onto_map(current: Weights) -> Point:
        return domain.local(domain.totals(domain.profile.weights(current)))

    if weights is not None:
        # p1 rescales the fixed weights, so the given ones need not lie in the slice.
        is_rescaled = slice is not None and slice.p1 is not None
        return onto_map(weights) if is_rescaled else domain.local(weights)
    if slice is not None and slice.weights is not None:
        with suppress(ar.InputError):  # they may name only the fixed criteria
            return onto_map(slice.weights)
    return file_weights(WeightSet(domain))


def _top_regions(allowed: WeightSet, k: int, limit: int, ordered: bool = False) -> ar.Decomposition:
    options = weight_arguments(allowed)
    try:
        return ar.decompose_top(allowed.profile, k, ordered=ordered, max_regions=limit, **options)
    except ar.TooLargeError as error:
        cause = f"The top {k} has more regions than the {limit:,} that a page holds. "
        remedy = "Choose a smaller k, or narrower weights with ", Option("within"), "."
        raise ar.TooLargeError(Message(cause, *remedy), error.estimate, limit) from None


def _full_regions(allowed: WeightSet, d: ar.Decomposition | None) -> ar.Decomposition | None:
    """Return the regions of the full ranking, reusing `d` if it has them, or None if too many."""
    if len(allowed.profile.items) > MAX_RANKED_ITEMS:
        return None
    if d is None or not traits_of(d).has_rankings:
        try:  # `decompose` may refuse on an estimate, so give it slack and then count
            d = ar.decompose(
                allowed.profile, max_regions=4 * MAX_REGIONS, **weight_arguments(allowed)
            )
        except ar.TooLargeError:
            return None
    return d if len(d) <= MAX_REGIONS else None
