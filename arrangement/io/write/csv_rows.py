"""Results as rows, for CSV files and DataFrames."""

from __future__ import annotations

import csv
import math
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain, islice, repeat, starmap
from typing import TYPE_CHECKING, Any, TextIO, cast

import numpy as np

from arrangement import analysis
from arrangement.errors import UnsupportedError
from arrangement.io.display.catalogue import describe
from arrangement.io.display.description import Listing, View
from arrangement.io.write.json_documents import ORDERS_BY_DEFAULT, attributes, lettered_regions
from arrangement.regions import Decomposition, Region, region_facts
from arrangement.support.exact import fraction_text, whole_number
from arrangement.support.progress import tracked
from arrangement.support.short_rankings import Ranked

if TYPE_CHECKING:
    import pandas as pd

Row = dict[Any, Any]

_LEVELS = "5%", "50%", "95%"
_MAY_BE_SAMPLED = "pairwise_shares", "position_shares", "position_ranges", "central_weights"


def to_dataframe(result: object, *, limit: int | None = None) -> pd.DataFrame:
    """Return a result as a pandas table.

    Args:
        result: A profile, a weight set, a decomposition, a region, or a result of their analysis.
        limit: The most rows; of regions, the largest. By default, all, but only 1,000 optimal
            orders. `measures` and `smaa` always give every value.

    Returns:
        A row for each region, or for each value of `measures` or `smaa`. Any other result gives
        a row for each row of the table that it shows.

    Raises:
        InputError: If the result has no table.
        UnsupportedError: If pandas is not installed.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> ar.to_dataframe(d, limit=2)["share"].tolist()
        [0.25, 0.2]
    """
    try:
        import pandas as pd
    except ImportError:
        raise UnsupportedError("A DataFrame needs pandas. Install it: pip install pandas") from None
    frame = pd.DataFrame(list(_rows(result, limit)), dtype=object)
    kept = "numerator", "denominator", "item", "other"  # floats would round them
    for name in frame.columns.difference(kept, sort=False):
        with suppress(OverflowError):  # pandas 2, at an integer past the range of floats
            frame[name] = frame[name].infer_objects()
    return frame


def write_csv(result: object, stream: TextIO, limit: int | None) -> None:
    """Write the headings and the rows, or nothing if there are no rows."""
    writer = csv.writer(stream)
    remaining = _rows(result, limit)
    for first in remaining:
        writer.writerow(map(_csv_cell, first))
        writer.writerows(map(_csv_cell, row.values()) for row in chain([first], remaining))


def _csv_cell(value: object) -> object:
    """Return a value for a spreadsheet, with a quote before text that would run as a formula."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return fraction_text(value)
    if value is None or isinstance(value, float):
        return value
    text = str(value)
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if is_formula else text


def _rows(result: object, limit: int | None) -> Iterator[Row]:
    if isinstance(result, Decomposition):
        return starmap(_region_row, lettered_regions(result, limit))
    if isinstance(result, Region):
        return iter([_region_row(result, result.letter)])
    if isinstance(result, analysis.Smaa):
        return _smaa_rows(result)
    if isinstance(result, analysis.Measures):
        return _measure_rows(result)
    if limit is None:
        limit = ORDERS_BY_DEFAULT if isinstance(result, analysis.OptimalRankings) else sys.maxsize
    limit = min(whole_number(limit, "limit", 0), sys.maxsize)
    table = cast(Listing, describe(result, View(limit, is_brief=True)).body[0])
    return _table_rows(table, min(limit, len(table.rows)))


def _table_rows(table: Listing, count: int) -> Iterator[Row]:
    for cells in tracked(islice(table.rows, count), "Writing rows", count):
        yield {f.heading: _plain_cell(cell) for f, cell in zip(table.fields, cells) if f.is_written}


def _plain_cell(cell: Any) -> Any:
    if isinstance(cell, Ranked | Region):
        return str(cell)
    return float(cell) if isinstance(cell, Fraction) and abs(cell) < sys.float_info.max else cell


def _exact_parts(value: object) -> Row:
    """Return a fraction as two columns, because a spreadsheet would read 1/4 as a date."""
    parts = value.as_integer_ratio() if isinstance(value, Fraction) else (None, None)
    return dict(zip(("numerator", "denominator"), parts))


def _region_row(region: Region, letter: str) -> Row:
    d = region.decomposition
    share, facts = region.share, region_facts(region)
    row: Row = {"id": region.id, "ranking": str(region)}
    row["estimated share" if d.is_estimate else "share"] = float(share)
    row |= _exact_parts(share) if d.exact else {}
    row |= dict(zip(("share at least", "share at most"), facts.get("interval", ())))
    row |= {f"weight of {name}": float(w) for name, w in zip(d.criteria, region.weights)}
    row |= {f"position of {item}": p for item, p in zip(d.items, facts.get("positions", ()))}
    row |= {"position": facts["position"]} if "position" in facts else {}
    return row | {"letter": letter}  # last, as programs may count on the order of the columns


def _measure_rows(found: analysis.Measures) -> Iterator[Row]:
    """Yield a row for each value. Only if some are exact and some sampled does each say which."""
    present = (name for name in _MAY_BE_SAMPLED if getattr(found, name) is not None)
    all_sampled = found.is_estimate and all(name in found.estimated for name in present)
    for measure, item, other, value, error in _measure_entries(found):
        if isinstance(value, float) and math.isnan(value):
            continue
        row = {"measure": measure, "item": item, "other": other}
        number = value if isinstance(value, int) else float(value)
        row["estimate" if all_sampled else "value"] = number
        row |= _exact_parts(value)
        if found.is_estimate and not all_sampled:
            row["is_estimate"] = analysis.is_estimated(found, measure)
        yield row | {"standard error": error} if found.errors else row


def _measure_entries(found: analysis.Measures) -> Iterator[tuple[str, object, object, Any, Any]]:
    """Yield (measure, item, other, value, error). "Other" names a matrix's column."""
    errors = found.errors
    for name, value in attributes(found.rankability).items() if found.rankability else ():
        if value is not None and name not in ("is_estimate", "notes"):
            yield name, None, None, value, errors.get(name)
    ranks = found.expected_ranking.positions if found.expected_ranking else ()
    for item, rank in zip(found.items, ranks):
        yield "expected_ranking", item, None, rank, None
    columns: dict[str, Iterable[object]] = {
        "expected_positions": [None],
        "first_shares": [None],
        "top_shares": [None],
        "sucra": [None],
        "position_intervals": _LEVELS,
        "position_ranges": ["best", "worst"],
        "position_shares": range(1, len(found.weight_set.profile.items) + 1),
        "pairwise_shares": found.items,
        "pairwise_frequencies": found.items,
    }
    for name, others in columns.items():
        if (values := getattr(found, name)) is not None:
            for row, item in enumerate(found.items):
                own = np.ravel(errors[name][row]).tolist() if name in errors else repeat(None)
                entries = zip(others, np.ravel(values[row]).tolist(), own)
                yield from ((name, item, *entry) for entry in entries)
    if found.poth is not None:
        yield "poth", None, None, found.poth, errors.get("poth")
    for item, weights in (found.central_weights or {}).items():
        own = errors["central_weights"][item] if "central_weights" in errors else repeat(None)
        for entry in zip(found.weight_set.profile.criteria, weights, own):
            yield "central_weights", item, *entry
    for name in ("settled_pairs", "open_pairs"):
        if (holds := getattr(found, name)) is not None:
            for a, b in zip(*holds.nonzero()):
                yield name, found.items[a], found.items[b], 1, None
    if found.best_question:
        yield "best_question", *found.best_question, found.question_share, None
    if found.ranking_count:
        yield "ranking_count", None, None, found.ranking_count, None


def _smaa_rows(found: analysis.Smaa) -> Iterator[Row]:
    """Yield a row for each estimate, then rows that say in their last column what was assumed."""
    criteria = found.weight_set.profile.criteria
    matrices = (
        ("position_shares", range(1, len(found.items) + 1), found.position_errors),
        ("pairwise_shares", found.items, found.pairwise_errors),
    )
    for measure, others, errors in matrices:
        for item, shares, own in zip(found.items, getattr(found, measure), errors):
            for entry in zip(others, shares.tolist(), own.tolist()):
                yield _smaa_row(measure, item, *entry)
    for item, weights in found.central_weights.items():
        for entry in zip(criteria, weights, found.central_weight_errors[item]):
            yield _smaa_row("central_weights", item, *entry)
    for item, factor in found.confidence_factors.items():
        yield _smaa_row("confidence_factors", item, None, factor, found.confidence_errors[item])
    for item, sucra, error in zip(found.items, found.sucra.tolist(), found.sucra_errors.tolist()):
        yield _smaa_row("sucra", item, None, sucra, error)
    for item, interval in zip(found.items, found.position_intervals.tolist()):
        yield from (_smaa_row("position_intervals", item, *end) for end in zip(_LEVELS, interval))
    yield _smaa_row("poth", None, None, found.poth, found.poth_error)
    for criterion in criteria:
        yield _smaa_row("scales", None, criterion) | {"assumed": found.scales[criterion]}
        yield _smaa_row("assumptions", None, criterion) | {"assumed": found.assumptions[criterion]}
    yield _smaa_row("prior", None, None) | {"assumed": found.prior}
    for constraint in found.weight_set.constraints:
        yield _smaa_row("within", None, None) | {"assumed": constraint}


def _smaa_row(
    measure: str, item: object, other: object, value: float | None = None, error: float = math.nan
) -> Row:
    row = {"measure": measure, "item": item, "other": other, "estimate": value}
    return row | {"standard error": None if math.isnan(error) else error, "assumed": None}
