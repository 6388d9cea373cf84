"""Tables that go with a profile: joint draws of its values, and weight vectors."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence

import numpy as np

from arrangement.errors import InputError
from arrangement.io.read.formats.decoding import decode
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.loading import InputFile, load
from arrangement.io.read.infer.body import cut_table
from arrangement.io.read.infer.header import first_full_row
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.layout import Layout
from arrangement.io.read.tables import MAX_CELLS, Column, Table, require_at_most
from arrangement.io.read.vocabulary import VALUE_HEADING
from arrangement.io.read.wording import folded, named
from arrangement.profile import Name, Profile, raw_values
from arrangement.support.exact import Array

_DRAW_HEADING = re.compile(r"\.?(draw|sample|iter(ation)?|sim(ulation)?|replicate|run)( id)?")
_CHAIN_HEADING = re.compile(r"\.?chain")
_SHAPES = (
    "A table of draws has a header, a column 'draw' and a column of items. Then it has either a "
    "column for each criterion, or a column of criteria and a column 'value'."
)


class _Columns:
    """The columns under a file's first full row."""

    def __init__(self, source: InputFile):
        layout = Layout({})
        data = decode(load(source)[0], layout)
        if not isinstance(data, Table):
            grid = delimited_grid(data, layout) if isinstance(data, str) else data
            if not grid.rows:
                raise InputError("Every cell is empty. Give a header, and rows under it.")
            data = cut_table(grid, first_full_row(grid), layout)
        self.all = data.filled
        self.draw_labels = self.headed(_DRAW_HEADING) + self.headed(_CHAIN_HEADING)
        self._notations = Notations(self.all, layout)

    def headed(self, heading: re.Pattern[str]) -> list[Column]:
        return [column for column in self.all if column.is_called(heading)]

    def of_criteria(self, criteria: Sequence[Name]) -> dict[Name, Column]:
        found = {}
        for criterion in criteria:
            own = [c for c in self.all if c.folded_name == folded(str(criterion))]
            if len(own) > 1:
                raise InputError(f"Two columns are named {criterion!r}. Remove one.")
            if own:
                found[criterion] = own[0]
        return found

    def numbers(self, column: Column) -> Array:
        values = np.array(self._notations.numbers(column), float)
        if not np.isfinite(values).all():
            raise InputError(f"{column.cell(int(np.isfinite(values).argmin()))}. Give a number.")
        return values


def read_weights(source: InputFile, criteria: Sequence[Name]) -> dict[Name, Array]:
    """Return the weights in each criterion's column. Other columns are skipped."""
    columns = _Columns(source)
    found = columns.of_criteria(criteria)
    if not found:
        raise InputError(
            f"A table of weights needs a column for each of: {named(map(str, criteria), 24)}."
        )
    return {criterion: columns.numbers(column) for criterion, column in found.items()}


def draw_means(source: InputFile) -> io.StringIO:
    """Return the table of a file's mean draws, as CSV text that `read` takes."""
    columns = _Columns(source)
    rest = [column for column in columns.all if column not in columns.draw_labels]
    values = columns.headed(VALUE_HEADING)[:1] or rest[1:]
    keys = [column for column in rest if column not in values]
    if not columns.draw_labels or not values or not keys:
        raise InputError(_SHAPES)
    rows = list(zip(*(column.cells for column in keys)))
    indexes = {key: index for index, key in enumerate(dict.fromkeys(rows))}
    group = np.array([indexes[key] for key in rows])
    means = [np.bincount(group, columns.numbers(column)) / np.bincount(group) for column in values]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.name for column in (*keys, *values))
    # Twelve digits leave out the float noise of the sums.
    writer.writerows([*key, *(f"{x:.12g}" for x in own)] for key, *own in zip(indexes, *means))
    text.seek(0)
    return text


def read_draws(source: InputFile, profile: Profile, notes: list[str]) -> Array:
    """Return the draws, with shape (draws, items, criteria). Undrawn values are the profile's."""
    columns = _Columns(source)
    wide = columns.of_criteria(profile.criteria)
    values = list(wide.values()) or columns.headed(VALUE_HEADING)[:1]
    if not columns.draw_labels or not values:
        raise InputError(_SHAPES)
    keys = list(zip(*(column.cells for column in columns.draw_labels)))
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    require_at_most(MAX_CELLS, len(numbers) * len(profile.items) * len(profile.criteria), "values")
    draw = np.array([numbers[key] for key in keys])
    rest = [column for column in columns.all if column not in (*columns.draw_labels, *values)]
    item = _indexes(rest, profile.items, "items", notes)
    if wide:
        criterion = np.array([[profile.criteria.index(name)] for name in wide])
    else:
        criterion = _indexes(rest, profile.criteria, "criteria", notes)
    *cells, drawn = np.broadcast_arrays(draw, item, criterion, list(map(columns.numbers, values)))
    is_known = (cells[1] >= 0) & (cells[2] >= 0)
    index = tuple(part[is_known] for part in cells)

    raw = [raw_values(profile, j) for j in range(len(profile.criteria))]
    draws = np.tile(np.array(raw, float).T, (len(numbers), 1, 1))
    draws[index] = drawn[is_known]
    times = np.zeros(draws.shape, np.int32)
    np.add.at(times, index, 1)
    if (is_wrong := times != times.any(axis=0)).any():
        number, row, column = np.unravel_index(is_wrong.argmax(), draws.shape)
        raise InputError(
            f"Draw {', '.join(list(numbers)[number])} has {times[number, row, column]} values of "
            f"{profile.criteria[column]!r} for {profile.items[row]!r}. Give each draw one."
        )
    return draws


def _indexes(columns: list[Column], known: Sequence[Name], what: str, notes: list[str]) -> Array:
    """Return each row's index in `known`, or -1, from the column that holds most of those names."""
    indexes = {folded(str(name)): index for index, name in enumerate(known)}
    indexes |= {str(name): index for index, name in enumerate(known)}

    def look_up(column: Column) -> dict[str, int]:
        distinct = dict.fromkeys(column.cells)
        return {cell: indexes.get(cell, indexes.get(folded(cell), -1)) for cell in distinct}

    def merit(column: Column) -> tuple[int, int]:
        found = look_up(column)
        return len(set(found.values()) - {-1}), -len(found)

    best = max(columns, key=merit, default=None)
    if best is None or not merit(best)[0]:
        raise InputError(
            f"No column of the draws names the {what} {named(map(str, known))}. {_SHAPES}"
        )
    found = look_up(best)
    if others := [cell for cell, index in found.items() if index < 0]:
        notes.append(f"Skipped the draws of {named(others)}: not among the {what} that were read.")
    return np.array([found[cell] for cell in best.cells])
