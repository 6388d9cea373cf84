"""The rows of a decision matrix that hold its directions and weights, and are no items."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.naming import bare, quoted, refusal
from arrangement.io.read.stages import Column, Grid, Row, Table, cell_at
from arrangement.io.read.values.directions import (
    direction_asked,
    direction_in,
    direction_under,
    sum_to_whole,
    weight_values,
)
from arrangement.io.read.values.notation import is_gap, is_number, is_word
from arrangement.io.read.values.numerals import loose_numbers
from arrangement.io.read.vocabulary import DIRECTION_NAME, UNIT, WEIGHT_NAME
from arrangement.remedies import Message, Option

_EDGE = 8
"""How many rows at each end of a long table are looked at."""


def near_the_ends(count: int) -> list[int]:
    if count <= 200:
        return list(range(count))
    return [*range(_EDGE), *range(count - _EDGE, count)]


def are_directions(cells: Sequence[str], name: str) -> bool:
    """Whether the cells beside this name give directions, beyond doubt."""
    filled = [cell for cell in cells if cell == "-" or not is_gap(cell)]
    if direction_asked(name):
        return bool(filled) and all(direction_under(name, cell) for cell in filled)
    is_named = bool(DIRECTION_NAME.fullmatch(bare(name)))
    if not filled or not all(direction_in(cell, is_named) for cell in filled):
        return False
    # Dashes alone are gaps, and "min" in a row of units is minutes.
    are_gaps = set(filled) == {"-"} or UNIT.fullmatch(bare(name))
    return is_named or (2 * len(filled) >= len(cells) and not are_gaps)


def holds_directions(column: Column) -> bool:
    return are_directions(column.cells[:200], column.name)


def is_headed_weights(column: Column) -> bool:
    return bool(WEIGHT_NAME.fullmatch(bare(column.name)))


def _are_signs(cells: Sequence[str]) -> bool:
    """Both 1 and -1, and nothing else."""
    filled = [cell for cell in cells if not is_gap(cell)]
    directions = {is_number(cell) and direction_in(cell, is_named=True) for cell in filled}
    return directions == {"min", "max"} and 2 * len(filled) >= len(cells)


def set_terms_aside(grid: Grid, numeric: Sequence[int], options: Options) -> Grid:
    """Such rows could be taken for the header, or hide it. They join the table again later."""
    rows = grid.rows
    cells = {i: [cell_at(rows[i], j) for j in numeric] for i in near_the_ends(len(rows))}
    worded = [
        i
        for i, own in cells.items()
        if i < _EDGE and all(map(is_word, own)) and len(set(own)) == len(own)
    ]
    # A header may itself read "option, cost, benefit".
    header = min(worded, key=lambda i: all(map(direction_in, cells[i])), default=-1)
    terms: dict[int, Row] = {}
    for i, own in cells.items():
        name = next((cell for j, cell in enumerate(rows[i]) if cell and j not in numeric), "")
        filled = list(filter(None, own))
        is_weights = WEIGHT_NAME.fullmatch(bare(name)) or sum_to_whole(filled)
        is_above = i < header <= i + 3 and 2 * len(filled) > len(own)
        is_term = is_above and (_are_signs(own) or (is_weights and weight_values(filled)))
        is_header = i == header or options.header == (range(grid.numbers[i], grid.numbers[i] + 1),)
        if not is_header and (is_term or are_directions(own, name)):
            terms[grid.numbers[i]] = rows[i]
    if not terms or len(terms) == len(rows):
        return grid
    kept = [i for i, number in enumerate(grid.numbers) if number not in terms]
    numbers = [grid.numbers[i] for i in kept]
    return replace(grid, rows=[rows[i] for i in kept], numbers=numbers, terms=terms)


def without_terms(table: Table, names: Column | None, notes: list[str]) -> Table:
    """The table with its directions and weights on the columns, instead of in rows."""
    others = [column for column in table.columns if column is not names]
    valued = [column for column in others if column.holds_quantities] or others
    rows = {k: [c.cells[k] for c in valued] for k in near_the_ends(len(table.rows))}
    titles = {k: names.cells[k] if names else "" for k in rows}
    weights = [k for k in rows if _holds_weights(table, k, rows[k], names)]
    directions = [k for k in rows if are_directions(rows[k], titles[k])]
    if not directions:
        _require_known_words(table, rows, valued)
        directions = _rows_of_signs(table, rows, valued, names, weights)
    if not weights:  # whatever they are called, they keep the directions company
        beside = [k for k in rows if k - 1 in directions or k + 1 in directions]
        shares = [k for k in rows if _are_shares(rows[k])] if beside else []
        if len(shares) == 1 and shares[0] in beside and _is_at_an_end(table, shares[0]):
            weights = shares
    if not (weights or directions) or len(weights) + len(directions) == len(table.rows):
        return table

    what = "column" if table.is_turned else "row"
    columns = table.columns
    for found, kind in ((directions, "directions"), (weights, "weights")):
        if len(found) > 1:
            raise _doubt(table, found[1:], f"More than one {what} holds {kind}. Keep one: ")
        for k in found:
            title = f" ({quoted(titles[k])})" if titles[k] else ""
            notes.append(f"The {kind} are in {what} {table.rows[k]}{title}, which is no item.")
    for k in directions:
        columns = [replace(c, direction=direction_under(titles[k], c.cells[k])) for c in columns]
    for k in weights:
        columns = [replace(c, weight=c.cells[k]) for c in columns]
    kept = [k for k in range(len(table.rows)) if k not in weights and k not in directions]
    ordinals = [
        ordinal - sum(k < index for k in (*weights, *directions))
        for index, ordinal in enumerate(table.ordinals)
    ]
    return replace(table, columns=columns, ordinals=ordinals).only(kept, others_count=False)


def _require_known_words(
    table: Table, rows: dict[int, list[str]], valued: Sequence[Column]
) -> None:
    """Two words across the numbers may be directions in any language. Which is which is open."""
    for k, cells in rows.items():
        are_words = all(cell.isalpha() and is_word(cell) for cell in cells)
        are_two = len(cells) > 2 and len(set(cells)) == 2
        if are_words and are_two and _is_at_an_end(table, k) and all(c.is_numeric for c in valued):
            raise refusal(
                f"{valued[0].cell(k)}, which is not a number. Correct it, or leave it out with ",
                Option(*table.leaving_out([k])),
                ". If the words are directions, also give ",
                Option("lower"),
                ", or write them as min and max.",
            )


def _are_shares(cells: list[str]) -> bool:
    return sum_to_whole(cells) and all(value < 1 for value in weight_values(cells) or ())


def _is_at_an_end(table: Table, index: int) -> bool:
    return index < 2 or index >= len(table.rows) - 2


def _holds_weights(table: Table, index: int, cells: list[str], names: Column | None) -> bool:
    """A laptop has a weight too, so the name alone is not enough."""
    if names is None:
        return False
    name = bare(names.cells[index])
    filled = [cell for cell in cells if not is_gap(cell)]
    if names.cells[index] and not WEIGHT_NAME.fullmatch(name):
        return names.cells[index] == "w" and _are_shares(filled)
    if sum_to_whole(filled):
        return bool(name) or _is_at_an_end(table, index)
    values = weight_values(filled)
    if not name or not values:
        return False
    are_points = max(values) <= 1 or all(value.denominator == 1 for value in values)
    is_ordinary_word = name in ("weight", "gewicht", "poids", "peso")
    return not is_ordinary_word or (are_points and _is_at_an_end(table, index))


def _rows_of_signs(
    table: Table,
    rows: dict[int, list[str]],
    valued: Sequence[Column],
    names: Column | None,
    weights: Sequence[int],
) -> list[int]:
    """A row of 1 and -1 under any name, if no item could well have those values."""
    for k, cells in rows.items():
        is_named = names and DIRECTION_NAME.fullmatch(bare(names.cells[k]))
        # Either 0 or 1 may be the cost.
        if is_named and set(cells) == {"0", "1"} and table.may_hold_totals:
            raise _may_be_directions(table, k, valued, names)
    signs = [k for k, cells in rows.items() if _are_signs(cells)]
    if len(signs) != 1 or not _is_at_an_end(table, signs[0]):
        return []
    (index,) = signs
    if names and not names.cells[index]:
        return signs
    items = [k for k in rows if k != index and k not in weights]
    values = [
        v for c in valued for v in loose_numbers([c.cells[k] for k in items]) if v is not None
    ]
    if values and min(values) >= 0 and (max(values) > 10 or any(v != int(v) for v in values)):
        return signs
    are_like_it = all(value == int(value) for value in values) and min(values, default=0) < 0
    if are_like_it or not table.may_hold_totals:
        return []
    raise _may_be_directions(table, index, valued, names)


def _may_be_directions(
    table: Table, index: int, valued: Sequence[Column], names: Column | None
) -> Doubt:
    lower = ",".join(c.name for c in valued if c.cells[index].startswith(("0", "-", "−")))
    problem = f"{(names or valued[0]).cell(index)}, which may hold directions. If so, give "
    return _doubt(table, [index], Message(problem, Option("lower"), " and "), lower=lower)


def _doubt(table: Table, indexes: Sequence[int], problem: str, **more: str) -> Doubt:
    keyword, value = table.leaving_out(indexes)
    return Doubt(problem, Option(keyword, value), ".", **{keyword: value}, **more)
