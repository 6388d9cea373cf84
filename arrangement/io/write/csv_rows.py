"""Results as rows, for CSV files and DataFrames."""

from __future__ import annotations

import csv
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from fractions import Fraction
from itertools import chain, starmap
from typing import TYPE_CHECKING, Any, TextIO

from arrangement.analysis import Measures, OptimalRankings, Smaa
from arrangement.errors import UnsupportedError
from arrangement.io.display.catalogue import described
from arrangement.io.display.cell_texts import whole_text
from arrangement.io.display.parts import Members, Table
from arrangement.io.write.json_documents import ORDERS_BY_DEFAULT, chosen_regions
from arrangement.io.write.smaa_output import smaa_rows
from arrangement.regions import Decomposition, Region
from arrangement.support.exact import fraction_text, whole_number
from arrangement.support.facade import internal_of
from arrangement.support.progress import tracked
from arrangement.support.short_rankings import Ranked

if TYPE_CHECKING:
    import pandas as pd

Row = dict[Any, Any]

_SAMPLED_OR_NOT = "pairwise_shares", "position_shares", "position_ranges", "central_weights"


def rows(result: object, limit: int | None) -> Iterator[Row]:
    if isinstance(result, Decomposition):
        return starmap(_region_row, chosen_regions(result, limit))
    if isinstance(result, Region):
        return iter([_region_row(result, result.letter)])
    if isinstance(result, Smaa):
        return smaa_rows(result)
    if isinstance(result, Measures):
        return (_measure_row(result, *entry) for entry in _measure_entries(result))
    if isinstance(result, OptimalRankings) and limit is None:
        limit = ORDERS_BY_DEFAULT
    return _table_rows(described(result).table, limit)


def _table_rows(table: Table, limit: int | None) -> Iterator[Row]:
    count = table.count if limit is None else min(table.count, whole_number(limit, "limit", 0))
    for cells in tracked(table.rows(count), "Writing rows", count):
        yield {column.heading: _plain_cell(cell) for column, cell in zip(table.columns, cells)}


def _plain_cell(cell: Any) -> Any:
    if isinstance(cell, Ranked | Members):
        return whole_text(cell)
    return float(cell) if isinstance(cell, Fraction) and abs(cell) < sys.float_info.max else cell


def _exact_parts(value: object) -> Row:
    """Two columns, because a spreadsheet would read 1/4 as a date."""
    parts = value.as_integer_ratio() if isinstance(value, Fraction) else (None, None)
    return dict(zip(("numerator", "denominator"), parts))


def _region_row(region: Region, letter: str) -> Row:
    d = region.decomposition
    share, facts = region.share, internal_of(d).facts(region.id)
    row: Row = {"id": region.id, "ranking": str(region)}
    row["estimated share" if d.is_estimate else "share"] = float(share)
    row |= _exact_parts(share) if d.exact else {}
    row |= dict(zip(("share at least", "share at most"), facts.get("interval", ())))
    row |= {f"weight of {name}": float(w) for name, w in zip(d.criteria, region.weights)}
    row |= {f"position of {item}": p for item, p in zip(d.items, facts.get("positions", ()))}
    row |= {"position": facts["position"]} if "position" in facts else {}
    return row | {"letter": letter}  # last, as programs may count on the places of the others


def _measure_row(found: Measures, measure: str, item: object, other: object, value: Any) -> Row:
    row = {"measure": measure, "item": item, "other": other}
    number = value if isinstance(value, int) else float(value)
    group = "rankability" if item is None and measure != "most_possible" else measure
    is_sampled = group in found.estimated
    # A table of estimates alone says so in its heading, and a mixed one row by row.
    if found.is_estimate and all(
        name in found.estimated for name in _SAMPLED_OR_NOT if getattr(found, name) is not None
    ):
        return row | {"estimate": number} | _exact_parts(value)
    return (
        row
        | {"value": number}
        | _exact_parts(value)
        | ({"is_estimate": is_sampled} if found.is_estimate else {})
    )


def _measure_entries(found: Measures) -> Iterator[tuple[str, object, object, Any]]:
    for name, value in asdict(found.rankability).items() if found.rankability else ():
        if value is not None and name not in ("is_estimate", "notes", "terms"):
            yield name, None, None, value
    places = range(1, len(found.weight_set.profile.items) + 1)
    ranks = found.expected_ranking.positions if found.expected_ranking else ()
    yield from (("expected_ranking", item, None, rank) for item, rank in zip(found.items, ranks))
    columns: dict[str, Iterable[object]] = {
        "expected_positions": [None],
        "top_shares": [None],
        "position_ranges": ["best", "worst"],
        "position_shares": places,
        "pairwise_shares": found.items,
        "pairwise_frequencies": found.items,
    }
    for name, others in columns.items():
        if (values := getattr(found, name)) is not None:
            for item, row in zip(found.items, values.reshape(len(values), -1).tolist()):
                yield from ((name, item, other, value) for other, value in zip(others, row))
    for item, weights in (found.central_weights or {}).items():
        for criterion, weight in zip(found.weight_set.profile.criteria, weights):
            yield "central_weights", item, criterion, weight
    for name in ("settled_pairs", "open_pairs"):
        if (holds := getattr(found, name)) is not None:
            yield from ((name, found.items[a], found.items[b], 1) for a, b in zip(*holds.nonzero()))
    if found.best_question:
        yield "best_question", *found.best_question, found.question_share


def write_csv(result: object, stream: TextIO, limit: int | None) -> None:
    writer, remaining = csv.writer(stream), rows(result, limit)
    for first in remaining:
        writer.writerow(map(_cell, first))
        writer.writerows(map(_cell, row.values()) for row in chain([first], remaining))


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return fraction_text(value)
    if value is None or isinstance(value, float):
        return value
    text = str(value)
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if is_formula else text


def to_dataframe(result: object, *, limit: int | None = None) -> pd.DataFrame:
    """A result as a pandas table.

    Args:
        result: A profile, a weight set, a decomposition, a region, or a result of their analysis.
        limit: The most rows; of regions, the largest. By default, all, but only 1,000 optimal
            orders. `measures` and `smaa` always give every value.

    Returns:
        A row for each region, or for each value of `measures` or `smaa`. Any other result gives
        the whole of the table that it shows.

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
    frame = pd.DataFrame(list(rows(result, limit)), dtype=object)
    kept = "numerator", "denominator", "item", "other"  # floats would round them
    for name in frame.columns.difference(kept, sort=False):
        with suppress(OverflowError):  # pandas 2, at an integer past the range of floats
            frame[name] = frame[name].infer_objects()
    return frame
