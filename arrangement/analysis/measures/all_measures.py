"""`measures`: all the measures that a source can give, in one result for printing or export."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, cast

import numpy as np

from arrangement.analysis.measures import pairwise, positions
from arrangement.analysis.measures.counting import count_in
from arrangement.analysis.measures.hierarchy import poth_of, quantiles, sucra_of
from arrangement.analysis.measures.rankability import Rankability, summarize
from arrangement.analysis.measures.sampling_errors import standard_errors
from arrangement.analysis.sources import Source, domain_of, inexact_rankings, origin_of
from arrangement.errors import InputError, TooLargeError
from arrangement.profile import Name
from arrangement.regions import (
    Pair,
    Partition,
    Rankings,
    SampledPartition,
    TopDecomposition,
    item_seconds,
    quick_winners,
)
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array, Point, whole_number
from arrangement.support.facade import internal_of
from arrangement.support.records import Displayed, ReadOnlyArrays, frozen
from arrangement.support.words import joined
from arrangement.weights import Domain, Slice, WeightSet, Within

AFFORDABLE_SECONDS = 30
PAIR_SECONDS = 2e-9
"""The time of the closed form for one pair of items, divided by the criteria squared."""

IDLE_PAIRS = 700
"""The fixed cost of NumPy's calls in the closed form, as a number of pairs."""

Fields = dict[str, Any]
"""Some fields of `Measures`, by name."""

MOST_PAIRED = 2_000
"""Past this many items, samples give no pairwise matrix, and only the shares of first place."""

MOST_POSITIONS = 50_000_000
MOST_COMPARISONS = 2_000_000_000
FEWEST_SAMPLES = 100
"""The samples are limited so that they hold no more positions, or pairs of items, than these."""

FIGURE_SAMPLES = 20_000


@dataclass(frozen=True, eq=False, repr=False)
class Measures(Displayed, ReadOnlyArrays):
    """All the measures of a source. Those that it cannot give are None.

    A field that is not listed here is the result of the function of the same name.

    Attributes:
        items: The items that the arrays' rows stand for.
        is_estimate, estimated: Whether any field comes from samples, and the names of those that
            do.
        top_shares: For a top-k decomposition, each item's share of being in the top k.
        range_weights: For each item, weights that give it the two ends of its `position_ranges`.
        settled_pairs, open_pairs: Shape (items, items). A pair is settled, and True in the better
            item's row, if no allowed weights reverse it. It is open, and True in both rows, if
            each item leads somewhere. They are exact, so estimates and nonlinear results have none.
        best_question, question_share: The open pair whose order divides the weights most evenly,
            the likelier first, and the share at which that one leads. It is an exact fraction for
            up to 40 varying criteria, and otherwise a float.
        sucra: For each of n items, (n - its mean position) / (n - 1): 1 if it is always first, and
            0 if it is always last.
        poth: The precision of the hierarchy: 1 if the order is certain, and 0 if all the items
            have the same mean position.
        position_intervals: Shape (items, 3): the best position that each item reaches or betters
            on at least 5%, 50% and 95% of the weights. It comes with all the `position_shares`, so
            a profile needs `samples`.
        ranking_count: The exact number of rankings, as from `count_rankings`. A profile has it,
            with `samples`, if counting takes at most a minute of one core.
        first_shares: Each item's share of first place. It is often exact where the
            `position_shares` are sampled, and then differs a little from their first column.
        samples: The number of random weights behind the estimated fields, if there are any.
        errors: By name, the standard error of each sampled figure here and in `rankability`, in
            the shape of that figure. Those of the POTH, the central weights and the expected
            distance are upper bounds. Sampled counts and ranges are themselves bounds, and have
            none. Where the samples are too few for the entropy, X* too is NaN.
    """

    weight_set: WeightSet = field(repr=False)
    items: tuple[Name, ...]
    is_estimate: bool = False
    rankability: Rankability | None = None
    pairwise_frequencies: Array | None = None
    pairwise_shares: Array | None = None
    expected_positions: Array | None = None
    expected_ranking: pairwise.Ranking | None = None
    position_shares: Array | None = None
    position_ranges: Array | None = None
    central_weights: dict[Name, Any] | None = None
    top_shares: Array | None = None
    notes: tuple[str, ...] = ()
    range_weights: dict[Name, tuple[Point, Point]] | None = None
    estimated: tuple[str, ...] = ()
    settled_pairs: Array | None = None
    open_pairs: Array | None = None
    best_question: Pair | None = None
    question_share: Fraction | float | None = None
    sucra: Array | None = None
    poth: Fraction | float | None = None
    position_intervals: Array | None = None
    ranking_count: int | None = None
    first_shares: Array | None = None
    samples: int | None = None
    errors: dict[str, Any] = field(default_factory=dict)


def is_estimated(found: Measures, name: str) -> bool:
    """Tell whether the named field of `found`, or of its rankability, comes from samples."""
    if name in ("contested_pairs", "expected_distance"):
        name = "pairwise_shares"
    elif name == "rankings" and found.ranking_count:
        return False
    elif name != "most_possible" and name in Rankability.__dataclass_fields__:
        name = "rankability"
    return name in found.estimated


def measures(
    source: Source,
    *,
    exact: bool = False,
    within: Within = None,
    slice: Slice | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> Measures:
    """Compute every measure of a decomposition; of a profile, those that have a closed form.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats. With `samples`, the position shares and the central
            weights stay floats.
        within, slice: With a profile, the weights to study, as for `decompose`.
        samples, seed: With a profile too large to decompose, give the other measures too: exactly
            where that takes seconds, and otherwise from up to this many random weights.

    Returns:
        The measures, each under the name of its function.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> found = ar.measures(d)
        >>> found.rankability.rankings, found.expected_ranking.order
        (7, (0, 1, 2, 4, 3))
    """
    domain, origin = domain_of(source, within, slice), origin_of(source)
    if origin is None and samples is None:
        found = _pairwise(domain, None, exact)
    elif origin is None:
        winners = quick_winners(domain, AFFORDABLE_SECONDS)
        return _noting_samples(measures_without_map(domain, winners, samples, seed, exact), seed)
    elif samples is not None:
        raise InputError(
            Message(
                "A decomposition has its own regions. Pass ", Option("samples"), " with a profile."
            )
        )
    else:
        found = _of_regions(internal_of(source), exact)
    return _result(domain, found, (internal_of(source) if origin else domain).notes)


def measures_without_map(
    domain: Domain, winners: TopDecomposition | None, samples: Any, seed: int, as_fractions: bool
) -> Measures:
    """Compute each measure exactly if that takes only seconds, and otherwise from samples.

    `winners` has the regions of first place, if those could be found.
    """
    known = _affordable(domain, winners, as_fractions)
    return _result(domain, _with_samples(domain, known, samples, seed), domain.notes)


def _noting_samples(found: Measures, seed: int) -> Measures:
    """Add a note that names the estimated fields, if there are any."""
    if not found.estimated:
        return found
    names = joined(name.replace("_", " ") for name in found.estimated if name != "range_weights")
    note = f"These are estimates from {found.samples:,} random weights (seed {seed}): {names}."
    return replace(found, notes=(note, *found.notes))


def position_measures(source: Source, within: Within, slice: Slice | None) -> Measures:
    """Compute only the position shares, SUCRA and intervals; by sampling if exact ones are slow."""
    domain, origin = domain_of(source, within, slice), origin_of(source)
    items = len(domain.items)
    if items > MOST_PAIRED and (origin is None or origin.item_row is None):
        cause = f"There are {items:,} items, and the limit is {MOST_PAIRED:,}. For one item, use "
        raise TooLargeError(Message(cause, Call("decompose_item"), "."), items, MOST_PAIRED)
    notes: tuple[str, ...] = ()
    if origin is None or origin.top:  # a top k knows only the first positions
        origin = None
        if not _has_quick_positions(domain):
            origin = SampledPartition(domain, FIGURE_SAMPLES)
            notes = (f"Estimated from {FIGURE_SAMPLES:,} random weights: shares and intervals.",)
    found = _positions(domain, origin, False)
    estimated = tuple(found) if origin and origin.is_estimate else ()
    return _result(domain, found | {"estimated": estimated}, notes)


def counted_measures(
    source: Source, with_pairs: bool, as_fractions: bool, executor: Any, **weights: Any
) -> Measures:
    """Count the rankings without building any region. If `with_pairs`, compute X* too."""
    domain = domain_of(source, **weights)
    return _result(domain, _counted(domain, with_pairs, as_fractions, executor), domain.notes)


def _counted(
    domain: Domain,
    with_pairs: bool,
    as_fractions: bool,
    executor: Any = None,
    limit: float | None = None,
) -> Fields:
    count = count_in(domain, with_pairs, executor, limit)
    found: Fields = {"ranking_count": count.rankings}
    if with_pairs:
        found["pairwise_frequencies"] = pairwise.counted_frequencies(domain, count, as_fractions)
    return found


def _result(domain: Domain, found: Fields, notes: tuple[str, ...]) -> Measures:
    notes = (*found.pop("notes", ()), *notes)
    items = found.pop("items", domain.items)
    return Measures(WeightSet(domain), items, bool(found.get("estimated")), notes=notes, **found)


def _pairwise(domain: Domain, origin: Partition | None, as_fractions: bool) -> Fields:
    inexact = inexact_rankings(origin, as_fractions)
    above = pairwise.shares_above(domain, inexact, as_fractions)
    means = frozen(1 + above.sum(axis=0))
    ranking = pairwise.ranking_by_mean(domain, means.astype(float), is_exact=not inexact)
    found = {"pairwise_shares": above, **_of_means(means), "expected_ranking": ranking}
    return found if inexact else found | pairwise.open_pairs(domain, above)._asdict()


def _of_means(means: Array) -> Fields:
    sucra, poth = sucra_of(means, len(means)), poth_of(means)
    return {"expected_positions": means, "sucra": sucra, "poth": poth}


def _positions(
    domain: Domain, origin: Partition | None, as_fractions: bool, with_ranges: bool = False
) -> Fields:
    """Compute the shares of all positions, with the SUCRA and the intervals that they give."""
    by_position = positions.shares_of_positions(domain, origin, as_fractions, with_ranges)
    intervals, notes = positions.position_intervals(domain, origin, by_position)
    shares, items = by_position.shares, len(domain.items)
    sucra = sucra_of(shares @ np.arange(1, items + 1), items)
    found: Fields = {"position_shares": shares, "position_intervals": intervals, "sucra": sucra}
    found["first_shares"] = shares[:, 0]
    if origin and origin.item_row is not None:
        found["items"] = domain.names([origin.item_row])
    if with_ranges:
        found |= _ranges(domain, origin, by_position.ends)
    return found | {"notes": notes} if notes else found


def _ranges(domain: Domain, origin: Partition | None, ends: positions.Ends = ()) -> Fields:
    ranges, weights = positions.ranges_with_weights(domain, origin, True, ends)
    return {"position_ranges": ranges, "range_weights": weights}


def _of_regions(partition: Partition, as_fractions: bool) -> Fields:
    domain, origin = partition.domain, partition.origin
    if origin.item_row is not None:
        found = _positions(domain, origin, as_fractions, with_ranges=True)
        return found | {"rankability": summarize(partition, None)}
    if summary := origin.position_summary(as_fractions):
        found = {"items": domain.names(summary.rows)}
        for name in ("position_shares", "top_shares"):
            if (shares := getattr(summary, name)) is not None:
                found[name] = frozen(shares)
        if origin.has_leaders:
            firsts = cast(Array, origin.position_shares(as_fractions))[summary.rows, 0]
            found["first_shares"] = frozen(firsts)
        return found | {"rankability": summarize(partition, None)}
    found = _pairwise(domain, origin, as_fractions)
    # These two need scratch matrices, so they come before the results fill the memory.
    rankability = summarize(partition, found["pairwise_shares"])
    frequencies = pairwise.frequencies_above(origin.require(Rankings), as_fractions)
    found = _positions(domain, origin, as_fractions, with_ranges=True) | found
    found |= {
        "rankability": rankability,
        "pairwise_frequencies": frozen(frequencies),
        "central_weights": positions.leader_weights(domain, origin, as_fractions),
    }
    if partition.is_estimate:
        return _with_errors(found | {"estimated": tuple(found)}, partition)
    return found | {"ranking_count": None if origin.has_utilities else len(origin)}


def _has_quick_positions(domain: Domain) -> bool:
    with suppress(TooLargeError):
        return item_seconds(domain) <= AFFORDABLE_SECONDS
    return False


def _affordable(domain: Domain, winners: TopDecomposition | None, as_fractions: bool) -> Fields:
    """Compute the exact measures that need no full arrangement and take only seconds."""
    found: Fields = {}
    size, items = len(domain.axes), len(domain.items)
    with suppress(TooLargeError):
        if (items**2 + IDLE_PAIRS) * size**2 * PAIR_SECONDS <= AFFORDABLE_SECONDS:
            found |= _pairwise(domain, None, as_fractions)
    with suppress(TooLargeError):
        if _has_quick_positions(domain):
            found = _positions(domain, None, False, with_ranges=size <= 3) | found
    with suppress(TooLargeError):
        if size > 3 and positions.ExtremeSearch(domain).seconds <= 2 * AFFORDABLE_SECONDS:
            found |= _ranges(domain, None)
    with suppress(TooLargeError):
        if winners:
            found["central_weights"] = positions.leader_weights(domain, internal_of(winners), False)
            found["first_shares"] = winners.top_shares(exact=as_fractions and winners.exact)
    with suppress(TooLargeError):
        if items <= MOST_PAIRED:
            found |= _affordable_count(domain, as_fractions)
    return found


def _affordable_count(domain: Domain, as_fractions: bool) -> Fields:
    """Count with X* if that is quick, or else without it, which is several times quicker."""
    try:
        return _counted(domain, True, as_fractions, limit=AFFORDABLE_SECONDS)
    except TooLargeError as refusal:
        if (refusal.estimate or 0) > 20 * AFFORDABLE_SECONDS:
            raise
    return _counted(domain, False, as_fractions, limit=2 * AFFORDABLE_SECONDS)


def affordable_samples(domain: Domain, samples: Any, jobs: int = 1) -> int:
    """Cap `samples`, so that `jobs` runs of that many take only seconds in all."""
    items = len(domain.items)
    most = MOST_POSITIONS // items
    if items <= MOST_PAIRED:
        most = min(most, MOST_COMPARISONS // items**2)
    return min(whole_number(samples, "samples"), max(most // jobs, FEWEST_SAMPLES))


def _with_samples(domain: Domain, known: Fields, samples: Any, seed: int) -> Fields:
    """Estimate the fields that are not `known`, from as many of the samples as take seconds."""
    items = len(domain.items)
    is_paired = items <= MOST_PAIRED
    seen = SampledPartition(domain, affordable_samples(domain, samples), seed=seed)
    by_item = positions.SeenPositions(seen, items if is_paired else 1)
    sampled: Fields = {
        **_of_means(by_item.means),
        "expected_ranking": pairwise.ranking_by_mean(domain, by_item.means, is_exact=False),
        "first_shares": by_item.shares[:, 0],
        "position_shares": by_item.shares,
        "position_ranges": by_item.ranges,
        "range_weights": by_item.range_weights(),
    }
    if is_paired:
        sampled["position_intervals"] = quantiles(by_item.shares)
        sampled |= _sampled_pairs(seen, known)
    if "central_weights" not in known:
        sampled["central_weights"] = positions.leader_weights(domain, seen, False)
    estimated = tuple(name for name in sampled if name not in known)
    return _with_errors(sampled | known | {"estimated": estimated}, seen) if estimated else known


def _sampled_pairs(seen: SampledPartition, known: Fields) -> Fields:
    """Estimate X*, A* and the rankability from samples, keeping any exact value that is `known`."""
    found: Fields = {}
    if "pairwise_shares" not in known:
        found["pairwise_shares"] = pairwise.shares_above(seen.domain, seen, False)
    if "pairwise_frequencies" not in known:
        found["pairwise_frequencies"] = frozen(pairwise.frequencies_above(seen, False))
    summary = summarize(seen, (found | known)["pairwise_shares"])
    if "open_pairs" in known:
        summary = replace(summary, contested_pairs=int(known["open_pairs"].sum()) // 2)
    rankings = known.get("ranking_count", summary.rankings)
    return found | {"rankability": replace(summary, rankings=rankings)}


def _with_errors(found: Fields, seen: Partition) -> Fields:
    """Add the standard errors of the sampled fields. X* is NaN if too many rankings were missed."""
    origin = cast(SampledPartition, seen.origin)
    if "pairwise_frequencies" in found["estimated"] and math.isnan(found["rankability"].entropy):
        # Where most rankings are missed, those that were seen are the large ones.
        found["pairwise_frequencies"] = frozen(found["pairwise_frequencies"] * math.nan)
    if origin.grid:  # its points are not random
        return found
    samples = len(origin.points)
    errors = standard_errors(found | {"items": seen.items}, seen.shares, samples)
    return found | {"samples": samples, "errors": errors}
